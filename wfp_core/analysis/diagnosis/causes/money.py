"""A budget that is too small, and funding that is too little or comes too late."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from wfp_core.analysis.diagnosis.causes.cause import Cause
from wfp_core.analysis.diagnosis.elastic import KEPT, Elastic, excess_over, funding_and_budget, without_limits
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.rounding import rounded
from wfp_core.arrays import Flags, Floats, rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import fixed_costs, periods_of
from wfp_core.scenario.priorities import ration_aimed_at
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.funds import accounts_up_to
from wfp_core.solver.control import Control
from wfp_core.solver.formulations import by_the_gram
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import formulation_for
from wfp_core.wording import money, month, sentence

SETTLE_AFTER = 3.0
MOST_WORK = 6.0
_SAME = 1e-7


class FullCost(NamedTuple):
    """No full plan costs less than `least`, and there is one that costs `most`, unless that is infinite."""

    least: float
    most: float


def money_causes(compiled: Compiled, lifted: Flags, inquiry: Inquiry, *, is_relaxed: bool) -> list[Cause]:
    """What is still lacking without the `lifted` capacities. With `is_relaxed`, more than that is set aside."""
    is_relaxed = is_relaxed or bool(lifted.any())
    compiled = without_limits(compiled, lifted)
    causes = []
    if (funding := compiled.labels.periods.funding) is not None:
        elastic = Elastic(compiled, inquiry.control(SETTLE_AFTER, MOST_WORK))
        is_exact = not is_relaxed and not compiled.problem.rations.are_whole
        with suppress(*UNDECIDED):
            causes += _funding_causes(elastic, np.cumsum(funding), is_exact=is_exact)
    if compiled.scenario.settings.budget is not None:
        cost = _full_cost(compiled, inquiry.control(SETTLE_AFTER, MOST_WORK), is_relaxed=is_relaxed)
        causes += budget_causes(compiled.scenario, cost)
    return causes


def fixed_cost_causes(scenario: Scenario) -> list[Cause]:
    """Money that does not even pay for the costs that no plan can avoid."""
    settings = scenario.settings
    periods = periods_of(scenario)
    owed = np.cumsum(fixed_costs(scenario)) * settings.markup
    alone = "The fixed costs alone" + (", with their support costs," if settings.markup > 1 else "")
    no_plan = "so there is no plan under any goal"
    if settings.budget is not None and excess_over(np.array([settings.budget]), owed[-1:]).any():
        total, budget = (money(amount, settings.currency) for amount in (owed[-1], settings.budget))
        return [Cause(f"{alone} come to {total} against a budget of {budget}, {no_plan}.", is_money=True)]
    if periods.funding is not None and (short := rows_where(excess_over(np.cumsum(periods.funding), owed) > 0)):
        first = short[0]
        total, arrived = (money(each[first], settings.currency) for each in (owed, np.cumsum(periods.funding)))
        text = f"{alone} come to {total} by {month(periods.names[first])} against funding of {arrived}, {no_plan}."
        return [Cause(text, first, is_money=True)]
    return []


def budget_causes(scenario: Scenario, cost: FullCost) -> list[Cause]:
    budget = scenario.settings.budget
    if budget is None or cost.least <= budget * (1 + 1e-9):
        return []
    currency = scenario.settings.currency
    least, most, held = (money(amount, currency) for amount in (*cost, budget))
    ration = sentence(ration_aimed_at(scenario))
    if cost.least >= cost.most * (1 - _SAME):
        text = f"{ration} costs {most}, which is {money(cost.most - budget, currency)} more than the budget of"
    elif np.isfinite(cost.most):
        text = f"{ration} costs between {least} and {most}, against a budget of"
    else:
        text = f"{ration} costs at least {_at_least(cost.least - budget, currency)} more than the budget of"
    return [Cause(f"{text} {held}.", is_money=True)]


def _full_cost(compiled: Compiled, control: Control, *, is_relaxed: bool) -> FullCost:
    formulation = formulation_for(compiled, control)
    with suppress(*UNDECIDED):
        if cheapest := (by_the_gram(formulation) if is_relaxed else formulation).optimise(
            Stage(counts_only_money=True)
        ):
            return FullCost(cheapest.cost * (1 - cheapest.gap), np.inf if is_relaxed else cheapest.cost)
    return FullCost(0.0, np.inf)


def _funding_causes(elastic: Elastic, arrived: Floats, *, is_exact: bool) -> list[Cause]:
    """The plan that overdraws least shows where to look. Each figure is then proved for its own period alone.

    `arrived` is the funding so far in each period.
    """
    compiled = elastic.compiled
    network = compiled.problem.network
    kept = np.full(len(network.limits), KEPT)

    def lacks_by(period: int) -> float:
        """Every full plan has overdrawn at least this much by the end of the period."""
        funds = Funds(None, arrived[[period]], accounts_up_to(compiled.labels, np.array([period])))
        found = elastic.least(kept, funds, on_money=1.0)
        return found.bound * network.typical_cost if found else 0.0

    overrun = elastic.least(kept, funding_and_budget(compiled, None), on_money=1.0)
    if overrun is None or not overrun.bound:
        return []
    overdrawn = excess_over(arrived, overrun.spent)
    short = rows_where(overdrawn > 0)
    widest = int(overdrawn.argmax())
    first = widest
    lacking = 0.0
    with suppress(*UNDECIDED):
        lacking = lacks_by(widest)
        first = next((period for period in short if period < widest and lacks_by(period)), widest)
    ration = ration_aimed_at(compiled.scenario)
    if not lacking:
        return [Cause(f"The funding does not keep pace with the cost of {ration}.", short[0], is_money=True)]

    names = compiled.labels.periods.names
    currency = compiled.scenario.settings.currency
    when = month(names[first]) + ("" if first == 0 or (is_exact and first == short[0]) else " at the latest")
    is_least = is_exact and lacking >= overdrawn[widest] * (1 - _SAME)
    amount = money(lacking, currency) if is_least else f"at least {_at_least(lacking, currency)}"
    lack = f"by {month(names[widest])} {ration} needs {amount} more than has arrived"
    if is_exact and not overdrawn[-1]:
        return [Cause(f"The funding comes too late: it runs out in {when}, and {lack}.", first, is_money=True)]
    return [Cause(f"The funding runs out in {when}: {lack}.", first, is_money=True)]


def _at_least(amount: float, currency: str) -> str:
    return money(rounded(amount, up=False), currency)
