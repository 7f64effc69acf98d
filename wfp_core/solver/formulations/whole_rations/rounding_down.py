"""A plan with whole rations, cut out of one by the gram. It is for a solve that was stopped before it found any.

No food's grams rise, so no flow does, and every capacity and fund still holds.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from wfp_core.arrays import Floats, totals
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.whole_rations.choosing import RationChoice
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.network import Flows
from wfp_core.solver.problem.rations import Rations, Rules
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage, ration_program

# Keeps the equations solvable if some food only goes round in a circle.
_LEAK = 1e-13
COVERAGE_AGAINST_SHARE = 1e-3


def rounded_down(problem: Problem, solution: Solution) -> Solution:
    """`solution` must have its flows by arc."""
    grams = baskets_within(problem.rations, solution.grams)
    shares = problem.rations.shares_given(grams)
    flows = _thinned(problem, solution.flows, grams)
    return replace(solution, grams=grams, shares=shares, flows=flows, cost=float(problem.network.spent(flows).sum()))


def baskets_within(rations: Rations, grams: Floats) -> Floats:
    pairs = zip(rations.rules, grams, strict=True)
    return np.array([best_within(rules, own) if rules.portions else own for rules, own in pairs])


def best_within(rules: Rules, grams: Floats) -> Floats:
    """The whole ration with the highest share, and then the best coverage, that has at most these grams."""
    alone = Rations.alone(rules)
    stage = Stage("share", 0.0, coverage=-1.0, essentials_only=True, bounds=(np.zeros(len(grams)), grams))
    program = ration_program(alone, stage)
    program.cost[len(grams) + 1 :] = -COVERAGE_AGAINST_SHARE * alone.coverage_weights
    choice = RationChoice(alone, program, 1.0).best(Control(), work=0.0)
    if choice is None:
        return np.zeros(len(grams))
    least, most = (bounds[0] for bounds in choice.bounds)
    return np.where(np.isinf(most), np.maximum(grams, least), most)


def _thinned(problem: Problem, flows: Flows, grams: Floats) -> Flows:
    """Each node keeps one share of all that enters it:  what leaves * share == what the nodes after it keep."""
    network = problem.network
    pairs, pair = np.unique(flows.foods * network.arcs + flows.arcs, return_inverse=True)
    mt = totals(pair, flows.mt, len(pairs))
    foods, arcs = np.divmod(pairs[mt > 0], network.arcs)
    mt = mt[mt > 0]
    ends = foods * network.nodes + np.array([network.tail[arcs], network.head[arcs]])
    nodes, (tail, head) = np.unique(ends, return_inverse=True)
    food, node = np.divmod(nodes, network.nodes)

    is_point = node >= network.depots
    needed = np.zeros(len(nodes))
    needed[is_point] = problem.rations.tonnes(grams, network.points)[food[is_point], node[is_point] - network.depots]
    passing = np.where(is_point, totals(head, mt, len(nodes)), totals(tail, mt, len(nodes)))
    passing[passing == 0] = 1.0
    onward = sparse.csc_array((mt / passing[tail], (tail, head)), shape=(len(nodes), len(nodes)))
    shares = spsolve(sparse.eye_array(len(nodes), format="csc") * (1 + _LEAK) - onward, needed / passing)
    return Flows(foods, arcs, mt * shares[head])
