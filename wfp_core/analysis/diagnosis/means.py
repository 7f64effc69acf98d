"""Capacities and a budget that are too small."""

import math
import time

from wfp_core.analysis.diagnosis.finding import Finding, rounded, with_values
from wfp_core.analysis.naming import exact, row_names, titled
from wfp_core.arrays import rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiled import FormulationName, compile_problem
from wfp_core.solver.control import Control, SolverFailure, Stopped
from wfp_core.solver.network import LIMITED_TABLES
from wfp_core.solver.ration import Stage
from wfp_core.wording import count, money, sentence, tonnes

MOST_NAMED = 6
# On a large network the very smallest mend can take minutes, and one that works is more use sooner.
SEARCH_SECONDS = 2.0


def examine(scenario: Scenario, choice: FormulationName) -> Finding:
    finding, workable_cost = _capacities(scenario, choice)
    budget = scenario.settings.budget
    if budget is None or workable_cost <= budget:
        return finding
    control = Control(deadline=time.perf_counter() + SEARCH_SECONDS)
    bound = 0.0
    try:
        if cheapest := compile_problem(finding.scenario, choice).formulation(control).optimise(Stage()):
            workable_cost, bound = min(workable_cost, cheapest.cost), cheapest.cost * (1 - cheapest.gap)
    except Stopped:
        bound = control.watch.progress.bound
    return finding.then(budget_shortfall(finding.scenario, workable_cost, bound)) if workable_cost > budget else finding


def budget_shortfall(scenario: Scenario, cost: float, bound: float) -> Finding:
    """`cost` is that of a full plan, and `bound` what none can beat."""
    budget, currency = scenario.settings.budget or 0.0, scenario.settings.currency
    enough = math.ceil(cost * (1 - 1e-12))
    short, needed, held, least = (money(amount, currency) for amount in (cost - budget, cost, budget, bound))
    if math.isclose(cost, bound, rel_tol=1e-7):
        cause = f"A full ration costs {needed}, which is {short} more than the budget of {held}."
    else:
        cause = f"A full ration costs between {least} and {needed}, against a budget of {held}."
    return Finding(
        scenario.with_settings(budget=enough), (cause,), (f"Raise the budget to {money(enough, currency)}.",)
    )


def _capacities(scenario: Scenario, choice: FormulationName) -> tuple[Finding, float]:
    """The fewest extra tonnes of capacity that give a plan, and the cost of some plan that then fits."""
    problem = compile_problem(scenario, choice)
    network, limits = problem.network, problem.network.capacities
    control = Control(settle_at=time.perf_counter() + SEARCH_SECONDS)
    solution = problem.formulation(control).optimise(Stage("overflow"))
    if solution is None:
        raise SolverFailure("GLOP found no plan even without capacities.")
    used = network.usage(solution.flows.foods, solution.flows.routes) @ solution.flows.mt
    over = used - limits.mt
    short = sorted(rows_where(over > 1e-9 * (1 + limits.mt)), key=lambda at: -over[at])
    places = {at: (LIMITED_TABLES[limits.table[at]], int(limits.row[at])) for at in short}
    enough = {at: rounded(used[at], up=True, digits=5) for at in short}
    causes, mends = [], []
    for at in short[:MOST_NAMED]:
        table, row = places[at]
        what = titled(table, row_names(scenario, table)[row])
        causes.append(sentence(f"{what} is short by {tonnes(over[at])}."))
        mends.append(f"Raise the capacity of {what} from {exact(limits.mt[at])} to {exact(enough[at])} tonnes.")
    if rest := short[MOST_NAMED:]:
        others = count(len(rest), "other capacity", "other capacities")
        causes.append(f"A further {tonnes(over[rest].sum())} are lacking, over {others}.")
        mends.append(f"Raise {others} by {tonnes(over[rest].sum())} in all.")
    if short and solution.gap:
        mends.append("These amounts are enough, but the search was cut short and smaller ones may do.")
    mended = with_values(scenario, [(*places[at], "capacity_mt", float(enough[at])) for at in short])
    return Finding(mended, tuple(causes), tuple(mends)), solution.cost
