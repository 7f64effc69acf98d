"""Costs and orders that come whole or not at all: a hub's rent, and a supplier's minimum order."""

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.scenario.model import Scenario


def has_lumps(scenario: Scenario) -> bool:
    return scenario.version > 2 and bool(scenario.figures("hubs", "fixed_cost").any() or minimum_orders(scenario).any())


def minimum_orders(scenario: Scenario) -> Floats:
    """By supplier and commodity, in tonnes. An offer's own replaces the supplier's."""
    least = np.tile(scenario.figures("suppliers", "min_order_mt")[:, None], scenario.size("commodities"))
    own = scenario.figures("offers", "min_order_mt", np.nan)
    supplier, food = (scenario.rows_named("offers", column) for column in ("supplier", "commodity"))
    is_given = ~np.isnan(own) & (supplier >= 0) & (food >= 0)
    least[supplier[is_given], food[is_given]] = own[is_given]
    return least


def without_minimum_orders(scenario: Scenario) -> Scenario:
    if not minimum_orders(scenario).any():
        return scenario
    return scenario.replace(**{table: scenario[table].assign(min_order_mt=np.nan) for table in ("suppliers", "offers")})


def without_lumps(scenario: Scenario) -> Scenario:
    if not has_lumps(scenario):
        return scenario
    return without_minimum_orders(scenario).replace(hubs=scenario["hubs"].assign(fixed_cost=np.nan))
