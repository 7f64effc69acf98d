"""A plan with whole rations, cut out of one by the gram. It is for a solve that was stopped before it found any.

No food's grams rise, so no flow does, and every capacity and fund still holds. Other limits may not.
"""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.integer.choosing import RationChoice
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.rations import Rations, Specification
from wfp_core.solver.problem.thinning import thinned
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage, ration_program

COVERAGE_AGAINST_SHARE = 1e-3


def rounded_down(problem: FlowProblem, solution: Solution) -> Solution:
    """`solution` must have its flows by arc."""
    grams = baskets_within(problem.rations, solution.grams)
    shares = problem.rations.shares_given(grams)
    flows = thinned(problem, solution.flows, grams)
    return replace(solution, grams=grams, shares=shares, flows=flows, cost=float(problem.network.spent(flows).sum()))


def baskets_within(rations: Rations, grams: Floats) -> Floats:
    pairs = zip(rations.specs, grams, strict=True)
    return np.array([best_within(spec, own) if spec.portions else own for spec, own in pairs])


def best_within(spec: Specification, grams: Floats) -> Floats:
    """The whole ration with the highest share, and then the best coverage, that has at most these grams."""
    alone = Rations.alone(spec)
    stage = Stage("share", 0.0, coverage=-1.0, essentials_only=True, bounds=(np.zeros(len(grams)), grams))
    program = ration_program(alone, stage)
    program.cost[len(grams) + 1 :] = -COVERAGE_AGAINST_SHARE * alone.coverage.weight
    choice = RationChoice(alone, program, 1.0).best(Control(), work=0.0)
    if choice is None:
        return np.zeros(len(grams))
    least, most = (bounds[0] for bounds in choice.bounds)
    return np.where(np.isinf(most), np.maximum(grams, least), most)
