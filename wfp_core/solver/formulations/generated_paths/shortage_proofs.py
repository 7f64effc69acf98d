"""Quick proofs that the hard limits leave no plan, by Farkas's lemma.

Put a price on each limit and make everything else free. If even the rations that pay least must pay more than the
limits could ever collect, no plan fits. The prices may come from anywhere: a bad guess only fails to prove.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from wfp_core.arrays import Floats, pick, totals
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.generated_paths.relaxation import Relaxation
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.network import ORIGIN
from wfp_core.solver.problem.shortest_paths import shortest_paths
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import Program

_MARGIN = 1e-6
_WHOLE_DEMAND = 10**9  # SciPy's maximum flow counts in 32-bit integers


def proves_shortage(relaxed: Relaxation, prices: Floats) -> bool:
    """For a stage whose rations have no objective of their own."""
    problem = relaxed.problem
    network = problem.network
    weight = network.limits.charged(np.where(np.isfinite(network.cost), 0.0, np.inf), prices)
    diet = best_diet(relaxed.program, problem.rations.per_gram(shortest_paths(network, weight).landed), relaxed.control)
    most = network.limits.most
    per_decision = network.limits.of_decision @ prices
    least = float(
        np.minimum(*(per_decision * bound for bound in network.decisions.bounds(relaxed.stage.decided))).sum()
    )
    return diet is None or diet.objective + least > float(prices @ (most + _MARGIN * np.abs(most))) + _MARGIN


def narrowest_cut(problem: FlowProblem, rations: Program, per_gram: Floats, control: Control) -> Floats:
    """A price of 1 on the capacities that choke the lightest rations, with all foods counted as one."""
    network = problem.network
    limits = problem.network.limits
    demand = problem.rations
    prices = np.zeros(len(limits))
    lightest = best_diet(rations, np.where(np.isfinite(per_gram), 1.0, np.inf), control)
    if lightest is None or not lightest.objective:
        return prices
    grams = lightest.values[: per_gram.size].reshape(per_gram.shape).sum(axis=1)
    needed = totals(demand.point, grams[demand.ration] * demand.mt_per_gram, network.points)

    # A capacity that all the arcs into one depot share is a gate before it. Any other counts for each arc alone.
    arc, limit = limits.of_arc.nonzero()
    arc, limit = arc[limits.is_capacity[limit]], limit[limits.is_capacity[limit]]
    pairs = np.unique(limit.astype(np.int64) * network.nodes + network.head[arc])
    heads = np.bincount(pairs // network.nodes, minlength=len(limits))
    is_gate = ((heads == 1) & (np.bincount(limit, minlength=len(limits)) > 1))[limit]
    own, gate_of = np.full((2, network.arcs), -1)
    widest_first = np.argsort(-limits.most[limit[~is_gate]], kind="stable")
    own[arc[~is_gate][widest_first]] = limit[~is_gate][widest_first]
    gate_of[arc[is_gate]] = limit[is_gate]
    gated, first = np.unique(gate_of[gate_of >= 0], return_index=True)

    sink = network.nodes + len(limits)
    points = network.depots + np.arange(network.points)
    tail = np.concatenate([network.tail, network.nodes + gated, points])
    head = np.where(gate_of >= 0, network.nodes + gate_of, network.head)
    head = np.concatenate([head, network.head[gate_of >= 0][first], np.full(len(points), sink)])
    limit = np.concatenate([own, gated, np.full(len(points), -1)])
    mt = pick(limits.most, limit, needed.sum())
    mt[len(mt) - len(points) :] = needed
    graph = sparse.csr_array((mt, (tail.astype(np.int32), head.astype(np.int32))), shape=(sink + 1, sink + 1))
    graph.data = (np.minimum(graph.data / needed.sum(), 1) * _WHOLE_DEMAND).astype(np.int32)
    has_room = graph - maximum_flow(graph, ORIGIN, sink).flow > 0
    is_reached = np.zeros(sink + 1, bool)
    is_reached[breadth_first_order(has_room, ORIGIN, return_predecessors=False)] = True
    prices[limit[is_reached[tail] & ~is_reached[head] & (limit >= 0)]] = 1.0
    return prices
