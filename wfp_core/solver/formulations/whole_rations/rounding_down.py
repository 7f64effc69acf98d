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


def rounded_down(problem: Problem, solution: Solution) -> Solution:
    """`solution` must have its flows by arc."""
    grams = solution.grams.copy()
    shares = solution.shares.copy()
    for at, rules in enumerate(problem.rations.rules):
        if rules.portions:
            grams[at], shares[at] = best_within(rules, grams[at])
    flows = _thinned(problem, solution.flows, grams)
    return replace(solution, grams=grams, shares=shares, flows=flows, cost=float(problem.network.spent(flows).sum()))


def best_within(rules: Rules, grams: Floats) -> tuple[Floats, float]:
    """The whole ration with the highest share that has at most these grams, and that share."""
    alone = Rations.alone(rules)
    stage = Stage("share", 0.0, essentials_only=True, bounds=(np.zeros(len(grams)), grams))
    choice = RationChoice(alone, ration_program(alone, stage), 1.0).best(Control(), work=0.0)
    whole = np.zeros(len(grams))
    if choice:
        least, most = (bounds[0] for bounds in choice.bounds)
        whole = np.where(np.isinf(most), np.maximum(grams, least), most)
    return whole, rules.share_given(whole)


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
