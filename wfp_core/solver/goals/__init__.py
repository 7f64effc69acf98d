"""The goals. Each takes a formulation and the funds, and says what to optimise in which order."""

from wfp_core.scenario.tables import Goal
from wfp_core.solver.control import Stopped
from wfp_core.solver.formulations import forget_paths
from wfp_core.solver.goals.fair_shares import Reached, fair_shares
from wfp_core.solver.goals.stages import best_coverage, best_so_far, least_cost, short_of_full
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Formulation


def pursue(goal: Goal, formulation: Formulation, funds: Funds) -> Reached:
    if goal == "least-cost":
        return Reached(formulation, least_cost(formulation, funds), is_cheapest_full=True)
    try:
        full = least_cost(formulation, funds)
    except Stopped:
        if formulation.control.must_stop:
            return Reached(formulation, best_so_far(formulation, funds))
        full = None  # the search for full whole rations gave up, and the shortage's own may still reach them
    if full and (funds.total is None or full.cost <= funds.total):
        return Reached(formulation, full, is_cheapest_full=True)
    if goal == "fair-shares":
        if full is None:
            # Which camps share a ration follows the duals, and these must not depend on where the solve began.
            forget_paths(formulation)
        return fair_shares(formulation, funds)
    return Reached(formulation, best_coverage(formulation, short_of_full(funds)))
