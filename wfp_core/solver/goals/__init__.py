"""The goals. Each takes a formulation and the funds, and says what to optimise in which order."""

from wfp_core.scenario.tables import Goal
from wfp_core.solver.control import Stopped
from wfp_core.solver.goals.fair_shares import Reached, fair_shares
from wfp_core.solver.goals.stages import best_coverage, best_so_far, full_rations, least_cost
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Formulation


def pursue(goal: Goal, formulation: Formulation, funds: Funds) -> Reached:
    if goal == "least-cost":
        return Reached(formulation, least_cost(formulation, funds))
    try:
        if full := full_rations(formulation, funds):
            return Reached(formulation, full)
    except Stopped:
        return Reached(formulation, best_so_far(formulation, funds))
    if goal == "fair-shares":
        return fair_shares(formulation, funds)
    return Reached(formulation, best_coverage(formulation, funds))
