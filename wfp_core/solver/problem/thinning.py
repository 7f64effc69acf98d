"""Take food out of a plan, all the way back from the points to its sources."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from wfp_core.arrays import Floats, totals
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.flows import Flows

# Keeps the equations solvable if some food only goes round in a circle.
_LEAK = 1e-13


def thinned(problem: FlowProblem, flows: Flows, grams: Floats) -> Flows:
    """The flows for fewer `grams`.

    Each node keeps one share of all that enters it:  what leaves * share == what the nodes after it keep.
    """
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
    return Flows(foods, arcs, mt * shares[head], flows.decided)
