"""Quick proofs that capacities are too small for any plan.

Put a toll on each capacity and make everything else free. If even the rations that pay least must pay more than
the capacities could ever collect, no plan fits. The tolls may come from anywhere: a bad guess only fails to prove.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from wfp_core.arrays import Floats, pick, totals
from wfp_core.solver.control import Control
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.network import ORIGIN
from wfp_core.solver.problem.shortest_paths import shortest_paths
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import Program

_MARGIN = 1e-6
_WHOLE_DEMAND = 10**9  # SciPy's maximum flow counts in 32-bit integers


def proves_shortage(problem: Problem, rations: Program, tolls: Floats, control: Control) -> bool:
    """`rations` must have no objective of its own."""
    network = problem.network
    weight = network.with_tolls(np.where(np.isfinite(network.cost), 0.0, np.inf), tolls)
    diet = best_diet(rations, problem.rations.per_gram(shortest_paths(network, weight).landed), control)
    return diet is None or diet.objective > float(tolls @ network.capacities.mt) * (1 + _MARGIN) + _MARGIN


def narrowest_cut(problem: Problem, rations: Program, per_gram: Floats, control: Control) -> Floats:
    """A toll of 1 on the capacities that choke the lightest rations, with all foods counted as one."""
    network = problem.network
    limits = problem.network.capacities
    demand = problem.rations
    tolls = np.zeros(len(limits))
    lightest = best_diet(rations, np.where(np.isfinite(per_gram), 1.0, np.inf), control)
    if lightest is None or not lightest.objective:
        return tolls
    grams = lightest.values[: per_gram.size].reshape(per_gram.shape).sum(axis=1)
    needed = totals(demand.point, grams[demand.ration] * demand.mt_per_gram, network.points)

    # An arc's second capacity is shared by arcs into one depot, so they pass a gate of their own before it.
    gate = network.nodes + np.arange(len(limits))
    sink = network.nodes + len(limits)
    is_gated = limits.of_arc[1] >= 0
    gated, first = np.unique(limits.of_arc[1][is_gated], return_index=True)
    points = network.depots + np.arange(network.points)
    tail = np.concatenate([network.tail, gate[gated], points])
    head = np.where(is_gated, pick(gate, limits.of_arc[1], -1), network.head)
    head = np.concatenate([head, network.head[is_gated][first], np.full(len(points), sink)])
    limit = np.concatenate([limits.of_arc[0], gated, np.full(len(points), -1)])
    mt = pick(limits.mt, limit, needed.sum())
    mt[len(mt) - len(points) :] = needed
    room = (np.minimum(mt / needed.sum(), 1) * _WHOLE_DEMAND).astype(np.int32)
    graph = sparse.csr_array((room, (tail.astype(np.int32), head.astype(np.int32))), shape=(sink + 1, sink + 1))
    has_room = graph - maximum_flow(graph, ORIGIN, sink).flow > 0
    is_reached = np.zeros(sink + 1, bool)
    is_reached[breadth_first_order(has_room, ORIGIN, return_predecessors=False)] = True
    tolls[limit[is_reached[tail] & ~is_reached[head] & (limit >= 0)]] = 1.0
    return tolls
