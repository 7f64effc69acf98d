"""Suppliers' and markets' own prices, from the full costs on a network's arcs."""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.labels import Step
from wfp_core.solver.compiling.name_order import food_rows


@dataclass(frozen=True, eq=False)
class Prices:
    """By food and arc, and 0 where nothing is bought.

    A unit on the arc buys `tonnes` at the `quoted` price. Each unit of that price adds `passed_on` to its full cost.
    """

    quoted: Floats
    tonnes: Floats
    passed_on: Floats


def prices_on(compiled: Compiled) -> Prices:
    """From a supplier:  cost = markup * (price + other cost).

    From a market:    cost = markup * price * (1 + fee) * (1 - loss)
    """
    scenario = compiled.scenario
    settings = scenario.settings
    cost = compiled.problem.network.cost
    is_order, is_cash = (np.isfinite(cost) & (compiled.labels.step == step) for step in (Step.BUY, Step.BUY_WITH_CASH))
    after_loss = 1 - scenario.figures("commodities", "loss")[food_rows(scenario), None]
    passed_on = settings.markup * (is_order + is_cash * after_loss * (1 + settings.cash_fee))
    quoted = np.divide(cost, passed_on, out=np.zeros(cost.shape), where=passed_on > 0)
    return Prices((quoted - is_order * settings.other_cost_per_mt).clip(0), is_order + is_cash * after_loss, passed_on)
