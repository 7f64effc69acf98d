"""When a stock that is short may be borrowed, and what a loan weighs against the other changes."""

from dataclasses import replace

import numpy as np

from wfp_core.analysis.diagnosis.change import Change, applied
from wfp_core.analysis.diagnosis.elastic import KEPT, Overrun, is_of_kind, usual_penalties
from wfp_core.analysis.diagnosis.shortfalls import Shortfall, shortfalls
from wfp_core.arrays import Flags, Floats
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.by_period import by_period

# A borrowed tonne bypasses a supplier, a hub and the routes between them and the camp, so it must outweigh them all.
LOAN_PENALTY = 5.0
# As a share of that, for a loan that comes a whole plan early. It only breaks ties.
_RATHER_LATER = 0.01


def loans_in(compiled: Compiled, overrun: Overrun) -> list[Shortfall]:
    return shortfalls(compiled, np.where(is_of_kind(compiled, "stocks"), overrun.excess, 0.0))


def with_later_loans(compiled: Compiled, loans: list[Shortfall]) -> Scenario:
    """Each of these stocks gains a row of 0 tonnes in every later period in which a loan could get to its site."""
    labels = compiled.labels
    can_receive = _can_receive(compiled)
    rows = [
        {"site": labels.sites[loan.capacity.subject], "commodity": labels.foods[loan.capacity.food]}
        | {"mt": 0.0, "period": labels.periods.names[period]}
        for loan in loans
        for period in range(min(loan.lacks) + 1, len(labels.periods))
        if can_receive[period, loan.capacity.subject]
    ]
    return applied(compiled.scenario, [Change("", added={"stocks": rows})])


def penalties_with_loans(compiled: Compiled, loans: list[Shortfall]) -> Floats:
    """Only these stocks may grow. A loan also counts at its food's price, so that none is taken to spare the money."""
    network = compiled.problem.network
    *_, food, period = compiled.labels.limits
    prices = network.cost[:, network.sources]
    dearest = np.where(np.isfinite(prices), prices, 0.0).max(axis=1, initial=0.0)
    earliness = 1 - period / len(compiled.labels.periods)
    on_loans = LOAN_PENALTY * (1 + _RATHER_LATER * earliness) + dearest[food] / network.typical_cost
    is_lent = np.logical_or.reduce([replace(loan, compiled=compiled).is_own for loan in loans])
    return np.select([is_lent, is_of_kind(compiled, "stocks")], [on_loans, KEPT], usual_penalties(compiled))


def _can_receive(compiled: Compiled) -> Flags:
    """By period and site. A site is shut if it is closed, or if it has routes in and all of them are."""
    scenario = compiled.scenario
    tables = by_period(scenario, compiled.labels.periods)
    end = scenario.rows_named("routes", "to")
    has_way_in = np.ones(tables.site_open.shape, bool)
    has_way_in[:, end] = False
    period, route = np.nonzero(tables.route_open)
    has_way_in[period, end[route]] = True
    return tables.site_open & has_way_in
