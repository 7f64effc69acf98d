"""Changed copies of a scenario. Where a list of names is optional, leaving it out means all."""

import math
from collections.abc import Collection, Mapping
from itertools import pairwise

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags
from wfp_core.plan.nutrition import nutrient_coverage
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import route_ends, split_path
from wfp_core.wording import listing

Names = Collection[str] | None
Routes = Collection[tuple[str, str]] | None


def _require_known(wanted: Collection[object] | None, known: Collection[object], what: str) -> None:
    if isinstance(wanted, str):
        raise TypeError(f"Give a list of names, such as [{wanted!r}].")
    if unknown := set(wanted or ()) - set(known):
        raise ValueError(f"There is no {what} {listing(sorted(map(repr, unknown)))} in this scenario.")


def _require_factor(factor: float) -> None:
    if not 0 <= factor < math.inf:
        raise ValueError("The factor must be 0 or more, such as 1.2 for a rise of 20%.")


def _among(cells: pd.Series, names: Names) -> Flags:
    return np.ones(len(cells), bool) if names is None else cells.isin(names).to_numpy()


def _on(frame: pd.DataFrame, routes: Routes) -> Flags:
    wanted = set(routes or ())
    return np.array([routes is None or leg in wanted for leg in route_ends(frame)], bool)


def _times(frame: pd.DataFrame, column: str, rows: Flags, factor: float) -> pd.DataFrame:
    return frame.assign(**{column: frame[column] * np.where(rows, factor, 1.0)})


def close(scenario: Scenario, sites: Collection[str] = (), routes: Collection[tuple[str, str]] = ()) -> Scenario:
    """Close suppliers and hubs by name, and routes by (from, to)."""
    tables = {}
    if sites:
        _require_known(sites, scenario.names(("suppliers", "hubs")).tolist(), "supplier or hub")
        for table in ("suppliers", "hubs"):
            tables[table] = scenario[table].assign(open=scenario[table]["open"] & ~scenario[table]["name"].isin(sites))
    if routes:
        _require_known(routes, route_ends(scenario["routes"]), "route")
        tables["routes"] = scenario["routes"].assign(open=scenario["routes"]["open"] & ~_on(scenario["routes"], routes))
    return scenario.replace(**tables)


def scale_prices(scenario: Scenario, factor: float, commodities: Names = None, suppliers: Names = None) -> Scenario:
    """Scale list prices and offers. A named supplier that sells at the list price gets offers of its own."""
    foods, sellers, offers = scenario["commodities"], scenario["suppliers"], scenario["offers"]
    _require_factor(factor)
    _require_known(commodities, foods["name"].tolist(), "commodity")
    _require_known(suppliers, sellers["name"].tolist(), "supplier")
    if suppliers is None:
        foods = _times(foods, "price_per_mt", _among(foods["name"], commodities), factor)
    else:
        listed = foods[_among(foods["name"], commodities)].dropna(subset="price_per_mt")[["name", "price_per_mt"]]
        named = sellers["name"][_among(sellers["name"], suppliers) & ~sellers["offers_only"]].rename("supplier")
        implied = named.to_frame().merge(listed.rename(columns={"name": "commodity"}), how="cross")
        offers = pd.concat([offers, implied]).drop_duplicates(["supplier", "commodity"])
    chosen = _among(offers["commodity"], commodities) & _among(offers["supplier"], suppliers)
    return scenario.replace(commodities=foods, offers=_times(offers, "price_per_mt", chosen, factor))


def scale_transport(scenario: Scenario, factor: float, routes: Routes = None) -> Scenario:
    """Scale routes' costs, and the whole door-to-door rate of any listed path that uses one of them."""
    _require_factor(factor)
    _require_known(routes, route_ends(scenario["routes"]), "route")
    tables = {
        name: _times(scenario[name], "cost_per_mt", _on(scenario[name], routes), factor)
        for name in ("routes", "route_costs")
    }
    paths, sites = scenario["paths"], set(scenario.names().tolist())
    uses = [routes is None or not set(routes).isdisjoint(pairwise(split_path(path, sites))) for path in paths["path"]]
    return scenario.replace(**tables, paths=_times(paths, "cost_per_mt", np.array(uses, bool), factor))


def scale_people(scenario: Scenario, factor: float, camps: Names = None) -> Scenario:
    """Scale caseloads, to whole people."""
    table = scenario["camps"]
    _require_factor(factor)
    _require_known(camps, table["name"].tolist(), "camp")
    return scenario.replace(
        camps=table.assign(
            people=table["people"].mask(_among(table["name"], camps), (table["people"] * factor).round())
        )
    )


def ban(scenario: Scenario, commodities: Collection[str]) -> Scenario:
    foods = scenario["commodities"]
    _require_known(commodities, foods["name"].tolist(), "commodity")
    foods.loc[foods["name"].isin(commodities), ["min_g", "max_g"]] = [np.nan, 0.0]
    return scenario.replace(commodities=foods)


def _grams(scenario: Scenario, basket: Mapping[str, float]) -> pd.Series:
    names = scenario["commodities"]["name"]
    _require_known(basket.keys(), names.tolist(), "commodity")
    if not all(0 <= grams < math.inf for grams in basket.values()):
        raise ValueError("A basket's grams must be 0 or more.")
    return pd.Series([float(basket.get(name, 0.0)) for name in names])


def basket_nutrition(scenario: Scenario, basket: Mapping[str, float]) -> pd.DataFrame:
    """As `plan.nutrition`, for a basket in grams per person per day."""
    return nutrient_coverage(scenario, _grams(scenario, basket).to_numpy())


def hold_ration(scenario: Scenario, basket: Mapping[str, float]) -> Scenario:
    """Fix the ration at a basket, so that solving finds the cheapest way to deliver it.

    The requirements stay as they are, and the plan reports how far the basket meets them.
    """
    grams = _grams(scenario, basket)
    return scenario.replace(commodities=scenario["commodities"].assign(min_g=grams, max_g=grams)).with_settings(
        fixed_ration=True
    )
