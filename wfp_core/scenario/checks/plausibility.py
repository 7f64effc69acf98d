"""Warnings about figures that are allowed but probably not meant."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from wfp_core.arrays import rows_where
from wfp_core.scenario.cells import numbers, text_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem, at
from wfp_core.scenario.tables import SITES
from wfp_core.scenario.units import grams_in, kcal_in
from wfp_core.wording import number

KCAL_IN_PURE_FAT = 902
ODD_PRICE_RATIO = 50
# No food costs under 20 a tonne in any currency, but most cost less than that per kg in dollars or euros.
LOWEST_PRICE_PER_TONNE = 20
_PRICED = ("commodities", "offers", "price_changes", "retail_prices")
_COSTED = ("routes", "route_costs", "paths", "route_changes")


def check(scenario: Scenario) -> Iterator[Problem]:
    yield from _nutrition(scenario)
    yield from _prices(scenario)
    yield from _unsold(scenario)
    for table in SITES:
        sites = scenario[table]
        for row in rows_where(numbers(sites["latitude"]).isna() != numbers(sites["longitude"]).isna()):
            message = "Only one of latitude and longitude is given, so the site is not on the map."
            yield at(row, table, "latitude", message, "Enter both.", "warning")
        for row in rows_where((numbers(sites["latitude"]) == 0) & (numbers(sites["longitude"]) == 0)):
            message = f"{sites['name'].iat[row]} is at 0, 0, which is in the sea and probably stands for a blank."
            yield at(row, table, "latitude", message, "Enter its position, or clear both cells.", "warning")


def _nutrition(scenario: Scenario) -> Iterator[Problem]:
    nutrition = scenario["nutrition"]
    nutrients = scenario["nutrients"]
    foods = nutrition["commodity"].tolist()
    for name, unit in zip(nutrients["name"], nutrients["unit"], strict=True):
        if name not in nutrition.columns[1:]:
            continue
        values = numbers(nutrition[name])
        for row in rows_where(nutrition[name].isna()):
            message = f"{name} in {foods[row]} is blank and is read as 0."
            yield at(row, "nutrition", name, message, "Enter the value, or 0 if there is none.", "warning")
        too_much = (values * (grams_in(unit) or 0) > 100) | (values * (kcal_in(unit) or 0) > KCAL_IN_PURE_FAT)
        for row in rows_where(too_much & np.isfinite(values)):
            message = f"100 g of {foods[row]} cannot hold {number(values[row])} {unit} of {name}."
            yield at(row, "nutrition", name, message, "Check the figure, and that it is per 100 g.", "warning")


def _is_stand_in(value: float, typical: float) -> bool:
    """All nines, or a round power of ten far above the rest: how spreadsheets say “never choose this”."""
    digits = text_of(value).replace(".", "")
    nines = re.fullmatch(r"9{4,}0*", digits) and (value > 4 * typical or digits.count("9") > 4)
    return bool(nines or (re.fullmatch(r"10{4,}", digits) and value > ODD_PRICE_RATIO * typical))


def _prices(scenario: Scenario) -> Iterator[Problem]:
    prices = {table: numbers(scenario[table]["price_per_mt"]) for table in _PRICED}
    costs = {table: numbers(scenario[table]["cost_per_mt"]) for table in _COSTED}
    for column, tables in (("price_per_mt", prices), ("cost_per_mt", costs)):
        every = pd.concat(tables.values())
        typical = every[every > 0].quantile(0.4, interpolation="lower")
        for table, values in tables.items():
            stand_ins = [value for value in values[values >= 9999].unique() if _is_stand_in(value, typical)]
            for row in rows_where(values.isin(stand_ins)):
                message = f"{values[row]:,.15g} looks like a stand-in for “not sold” or “not possible”."
                remedy = "If it is, clear the cell or delete the row. Until then it counts as a real amount."
                yield at(row, table, column, message, remedy, "warning")
            if tables is prices:
                yield from _odd_prices(table, values.mask(values.isin(stand_ins)), typical)


def _odd_prices(table: str, prices: pd.Series, typical: float) -> Iterator[Problem]:
    low = prices < max(LOWEST_PRICE_PER_TONNE, np.nan_to_num(typical) / ODD_PRICE_RATIO)
    high = (prices > typical * ODD_PRICE_RATIO) & (typical >= LOWEST_PRICE_PER_TONNE) & np.isfinite(prices)
    for row in rows_where((low & (prices >= 0)) | high):
        if prices[row] == 0:
            message = "A price of 0 makes this food free."
            remedy = "If it is not sold, clear the cell or delete the row."
        else:
            message = f"{number(prices[row])} a tonne is very {'low' if low[row] else 'high'} for a food price."
            remedy = "Check the currency, and that the unit is per tonne and not per kg or per bag."
        yield at(row, table, "price_per_mt", message, remedy, "warning")


def _unsold(scenario: Scenario) -> Iterator[Problem]:
    foods = scenario["commodities"]
    available = pd.concat([scenario[table]["commodity"] for table in (*_PRICED[1:], "stocks")])
    unsold = foods["price_per_mt"].isna() & ~foods["name"].isin(available) & (foods["name"] != "")
    for row in rows_where(unsold):
        message = f"Nobody sells {foods['name'].iat[row]}, so it cannot be in the ration."
        yield at(row, "commodities", "price_per_mt", message, "Give it a list price or an offer.", "warning")
