"""The goals. Each takes a formulation and the funds, and says what to optimise in which order."""

from contextlib import suppress
from dataclasses import replace

from wfp_core.scenario.tables import Goal
from wfp_core.solver.control import SolverFailure, Stopped
from wfp_core.solver.formulations import forget_paths
from wfp_core.solver.goals.fair_shares import Reached, fair_shares, with_shares_of_everything
from wfp_core.solver.goals.stages import best_coverage, best_so_far, has_any_plan, least_cost, short_of_full
from wfp_core.solver.goals.ties import Weights, preferred
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Formulation

# A plan that spends all there is may pass it by this share, in rounding.
WITHIN_THE_TOTAL = 1e-9


def pursue(goal: Goal, formulation: Formulation, funds: Funds, ties: Weights | None = None) -> Reached:
    """With `ties`, the plan is the one of least weight among those that are equally good."""
    reached = _reach(goal, formulation, funds)
    problem = reached.formulation.problem
    solution = reached.solution
    if ties and solution and solution.cheapest_for and problem.rated is None:
        # The plan is as good without this step, so a solve that is stopped in it, or that GLOP fails, keeps that plan.
        with suppress(Stopped, SolverFailure):
            solution = preferred(problem, solution.cheapest_for, solution, ties, formulation.control)
    return with_shares_of_everything(replace(reached, solution=solution), formulation.problem)


def _reach(goal: Goal, formulation: Formulation, funds: Funds) -> Reached:
    if goal == "least-cost":
        return Reached(formulation, least_cost(formulation, funds), is_cheapest_full=True)
    try:
        full = least_cost(formulation, funds)
    except Stopped:
        if formulation.control.must_stop:
            return Reached(formulation, best_so_far(formulation, funds))
        full = None  # the search for full whole rations gave up, and the shortage's own may still reach them
    if full and (funds.total is None or full.cost <= funds.total * (1 + WITHIN_THE_TOTAL)):
        return Reached(formulation, full, is_cheapest_full=True)
    if not has_any_plan(formulation, funds):
        return Reached(formulation, None)
    # Who is held at each level, and who shares a basket, follow the duals. So these must not depend on an earlier plan.
    forget_paths(formulation)
    if goal == "fair-shares":
        return fair_shares(formulation, funds)
    return Reached(formulation, best_coverage(formulation, short_of_full(funds)))
