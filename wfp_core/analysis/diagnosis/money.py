"""A budget that is too small, and funding that is too little or comes too late."""

import math
import time

import numpy as np

from wfp_core.analysis.diagnosis.finding import CUT_SHORT, SEARCH_SECONDS, Cause, Finding
from wfp_core.arrays import Floats
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.solver.compiling import Compiled, compile_scenario
from wfp_core.solver.control import Control, Stopped, Watch
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import formulation_for
from wfp_core.wording import money, month


def examine(scenario: Scenario, choice: FormulationName, workable: Floats, watch: Watch) -> Finding:
    """`workable` is what some full plan spends in each period."""
    compiled = compile_scenario(scenario, choice)
    if (compiled.funds.drawn(workable) <= compiled.funds.limits).all():
        return Finding(scenario)
    if compiled.labels.periods.funding is not None:
        return _funding(compiled, compiled.labels.periods.funding, watch)
    control = Control(watch, deadline=time.perf_counter() + SEARCH_SECONDS)
    cost = float(workable.sum())
    bound = 0.0
    try:
        if cheapest := formulation_for(compiled, control).optimise(Stage()):
            cost = min(cost, cheapest.cost)
            bound = cheapest.cost * (1 - cheapest.gap)
    except Stopped:
        bound = control.watch.progress.bound
    return budget_shortfall(scenario, cost, bound) if cost > (scenario.settings.budget or 0.0) else Finding(scenario)


def budget_shortfall(scenario: Scenario, cost: float, bound: float) -> Finding:
    """`cost` is that of a full plan, and `bound` what none can beat."""
    budget = scenario.settings.budget or 0.0
    currency = scenario.settings.currency
    enough = math.ceil(cost * (1 - 1e-12))
    short, needed, held, least = (money(amount, currency) for amount in (cost - budget, cost, budget, bound))
    if math.isclose(cost, bound, rel_tol=1e-7):
        cause = f"A full ration costs {needed}, which is {short} more than the budget of {held}."
    else:
        cause = f"A full ration costs between {least} and {needed}, against a budget of {held}."
    mend = f"Raise the budget to {money(enough, currency)}."
    return Finding(scenario.with_settings(budget=enough), (Cause(cause),), (mend,))


def _funding(compiled: Compiled, funding: Floats, watch: Watch) -> Finding:
    """Take the full plan that overdraws least, and ask for what it overdraws."""
    scenario = compiled.scenario
    funds = compiled.funds
    formulation = formulation_for(compiled, Control(watch, settle_at=time.perf_counter() + 2 * SEARCH_SECONDS))
    plan = formulation.optimise(Stage()) and formulation.optimise(Stage("borrowing", funds=funds))
    if not plan:
        return Finding(scenario)
    spent = np.cumsum(compiled.problem.network.spent(plan.flows))
    needed = np.ceil(spent * (1 + 1e-8))
    arrived = np.cumsum(funding)
    finding = Finding(scenario)
    if (is_short := spent > arrived * (1 + 1e-9)).any():
        so_far = np.maximum.accumulate(np.where(is_short, needed, 0.0))
        finding = _funding_shortfall(scenario, arrived, np.maximum(arrived, so_far), int(is_short.argmax()))
    budget = scenario.settings.budget
    if budget is not None and spent[-1] > budget * (1 + 1e-9):
        finding = finding.then(budget_shortfall(finding.scenario, needed[-1], needed[-1]))
    return finding.then(Finding(finding.scenario, (), (CUT_SHORT,))) if plan.gap and finding.mends else finding


def _funding_shortfall(scenario: Scenario, arrived: Floats, needed: Floats, first: int) -> Finding:
    """`arrived` and `needed` are the funding so far in each period, as it is and as it must be."""
    names = periods_of(scenario).names
    currency = scenario.settings.currency
    gap = needed - arrived
    widest = int(gap.argmax())
    lack = f"by {month(names[widest])} a full ration needs {money(gap[widest], currency)} more than has arrived"
    if gap[-1] > 0:
        cause = f"The funding runs out in {month(names[first])}: {lack}."
    else:
        cause = f"The funding comes too late: it runs out in {month(names[first])}, and {lack}."
    rises = np.flatnonzero(np.diff(gap, prepend=0.0) > 0)
    first_and_last = dict.fromkeys(rises[[0, -1]].tolist())
    steps = ", rising to ".join(
        f"{money(gap[period], currency)} by {month(names[period])}" for period in first_and_last
    )
    if gap[-1] <= 0:
        mend = f"Bring funding forward: {steps}."
    else:
        mend = f"Find more funding: {steps}. In all, {money(gap[-1], currency)} must be new money."
    periods = scenario["periods"].assign(funding=np.diff(needed, prepend=0.0))
    return Finding(scenario.replace(periods=periods), (Cause(cause, first),), (mend,))
