"""The tables with their changes applied, as arrays with a row for each period. NaN is a blank."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, Ints, positions
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import Periods


@dataclass(frozen=True, eq=False)
class ByPeriod:
    """Sites are suppliers, hubs and camps in turn. `price` and `offer_capacity` are by period, supplier and food."""

    site_open: Flags
    site_capacity: Floats
    route_open: Flags
    route_cost: Floats
    route_capacity: Floats
    price: Floats
    offer_capacity: Floats


def route_keys(table: pd.DataFrame, sites: pd.Index) -> Ints:
    return positions(table["from"], sites) * len(sites) + positions(table["to"], sites)


def by_period(scenario: Scenario, periods: Periods, sites: pd.Index) -> ByPeriod:
    suppliers, hubs, routes = scenario["suppliers"], scenario["hubs"], scenario["routes"]
    camps = len(sites) - len(suppliers) - len(hubs)
    site_open = _every(periods, np.concatenate([suppliers["open"], hubs["open"], np.ones(camps)]))
    site_capacity = _every(periods, np.concatenate([suppliers["capacity_mt"], hubs["capacity_mt"], [np.nan] * camps]))
    if scenario.has("site_changes"):
        changes = scenario["site_changes"]
        _apply(periods, changes, positions(changes["site"], sites), open=site_open, capacity_mt=site_capacity)

    route = {name: _every(periods, routes[name].to_numpy()) for name in ("open", "cost_per_mt", "capacity_mt")}
    if scenario.has("route_changes"):
        changes = scenario["route_changes"]
        _apply(periods, changes, positions(route_keys(changes, sites), route_keys(routes, sites)), **route)
    price, offer_capacity = _prices(scenario, periods, sites)
    return ByPeriod(
        site_open > 0,
        site_capacity,
        route["open"] > 0,
        route["cost_per_mt"],
        route["capacity_mt"],
        price,
        offer_capacity,
    )


def _prices(scenario: Scenario, periods: Periods, sites: pd.Index) -> tuple[Floats, Floats]:
    suppliers, foods, offers = scenario["suppliers"], scenario["commodities"], scenario["offers"]

    def offer_of(rows: pd.DataFrame) -> Ints:
        return positions(rows["supplier"], sites) * len(foods) + positions(rows["commodity"], foods["name"])

    listed = _every(periods, foods["price_per_mt"].to_numpy())
    offered, capacity = np.full((2, len(periods), len(suppliers) * len(foods)), np.nan)
    offer = offer_of(offers)
    offered[:, offer] = offers["price_per_mt"].to_numpy()
    capacity[:, offer] = offers["capacity_mt"].to_numpy()
    if scenario.has("price_changes"):
        changes = scenario["price_changes"]
        of_list, of_offers = changes[changes["supplier"] == ""], changes[changes["supplier"] != ""]
        _apply(periods, of_list, positions(of_list["commodity"], foods["name"]), price_per_mt=listed)
        _apply(periods, of_offers, offer_of(of_offers), price_per_mt=offered, capacity_mt=capacity)
    shape = len(periods), len(suppliers), len(foods)
    otherwise = np.where(suppliers["offers_only"].to_numpy()[:, None], np.nan, listed[:, None, :])
    return np.where(np.isnan(offered.reshape(shape)), otherwise, offered.reshape(shape)), capacity.reshape(shape)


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
