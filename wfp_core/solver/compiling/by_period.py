"""The tables with their changes applied, as arrays with a row for each period. NaN is a blank."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, Ints, positions
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import Periods


@dataclass(frozen=True, eq=False)
class ByPeriod:
    """Sites are suppliers, hubs and camps in turn. `price` and `offer_capacity` are by period, supplier and food.

    The last two are by period, camp and food, and have no camps if there is no market.
    """

    site_open: Flags
    site_capacity: Floats
    route_open: Flags
    route_cost: Floats
    route_capacity: Floats
    price: Floats
    offer_capacity: Floats
    retail_price: Floats
    retail_capacity: Floats


def by_period(scenario: Scenario, periods: Periods) -> ByPeriod:
    def of_sites(column: str, for_camps: float) -> Floats:
        depots = (scenario.array(table, column) for table in ("suppliers", "hubs"))
        return _every(periods, np.concatenate([*depots, np.full(scenario.size("camps"), for_camps)]))

    site = {"open": of_sites("open", 1.0), "capacity_mt": of_sites("capacity_mt", np.nan)}
    if scenario.has("site_changes"):
        _apply(periods, scenario["site_changes"], scenario.rows_named("site_changes", "site"), **site)
    route = {name: _every(periods, scenario.array("routes", name)) for name in ("open", "cost_per_mt", "capacity_mt")}
    if scenario.has("route_changes"):
        _apply(periods, scenario["route_changes"], routes_named(scenario, "route_changes"), **route)
    of_routes = route["open"] > 0, route["cost_per_mt"], route["capacity_mt"]
    of_foods = *_prices(scenario, periods), *_markets(scenario, periods)
    return ByPeriod(site["open"] > 0, site["capacity_mt"], *of_routes, *of_foods)


def by_site(scenario: Scenario, column: str) -> Floats:
    """A column of hubs and camps, blank for suppliers."""
    parts = (scenario.array(table, column) for table in ("hubs", "camps"))
    return np.concatenate([np.full(scenario.size("suppliers"), np.nan), *parts])


def routes_named(scenario: Scenario, table: str) -> Ints:
    """The row of the routes table that each row of this one is about."""

    def keys(name: str) -> Ints:
        return scenario.rows_named(name, "from") * len(scenario.index()) + scenario.rows_named(name, "to")

    return positions(keys(table), keys("routes"))


def _prices(scenario: Scenario, periods: Periods) -> tuple[Floats, Floats]:
    shape = len(periods), scenario.size("suppliers"), scenario.size("commodities")

    def offer_of(table: str) -> Ints:
        return scenario.rows_named(table, "supplier") * shape[2] + scenario.rows_named(table, "commodity")

    listed = _every(periods, scenario.array("commodities", "price_per_mt"))
    offered, capacity = np.full((2, shape[0], shape[1] * shape[2]), np.nan)
    offered[:, offer_of("offers")] = scenario.array("offers", "price_per_mt")
    capacity[:, offer_of("offers")] = scenario.array("offers", "capacity_mt")
    if scenario.has("price_changes"):
        changes = scenario["price_changes"]
        is_offer = scenario.rows_named("price_changes", "supplier") >= 0
        foods = scenario.rows_named("price_changes", "commodity")
        _apply(periods, changes[~is_offer], foods[~is_offer], price_per_mt=listed)
        _apply(
            periods, changes[is_offer], offer_of("price_changes")[is_offer], price_per_mt=offered, capacity_mt=capacity
        )
    otherwise = np.where(scenario.array("suppliers", "offers_only")[:, None], np.nan, listed[:, None, :])
    return np.where(np.isnan(offered.reshape(shape)), otherwise, offered.reshape(shape)), capacity.reshape(shape)


def _markets(scenario: Scenario, periods: Periods) -> tuple[Floats, Floats]:
    shape = len(periods), scenario.size("camps") * scenario.has("retail_prices"), scenario.size("commodities")
    price, capacity = np.full((2, shape[0], shape[1] * shape[2]), np.nan)
    if scenario.has("retail_prices"):
        camp, food = (scenario.rows_named("retail_prices", column) for column in ("camp", "commodity"))
        _apply(periods, scenario["retail_prices"], camp * shape[2] + food, price_per_mt=price, capacity_mt=capacity)
    return price.reshape(shape), capacity.reshape(shape)


def _every(periods: Periods, values: np.ndarray) -> Floats:
    return np.tile(values.astype(float), (len(periods), 1))


def _apply(periods: Periods, changes: pd.DataFrame, subject: Ints, **targets: Floats) -> None:
    """Write each filled cell of the changes into the array named for its column."""
    row, period = periods.in_force(changes)
    for column, target in targets.items():
        cells = changes[column].map({"yes": 1.0, "no": 0.0}) if column == "open" else changes[column]
        values = cells.to_numpy(float)[row]
        is_filled = ~np.isnan(values)
        target[period[is_filled], subject[row[is_filled]]] = values[is_filled]
