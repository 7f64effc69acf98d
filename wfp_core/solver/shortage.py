"""Quick proofs that capacities are too small for any plan.

Put a toll on each capacity and make everything else free. If even the ration that pays least must pay more than
the capacities could ever collect, no plan fits. The tolls may come from anywhere: a bad guess only fails to prove.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from wfp_core.arrays import Floats, pick
from wfp_core.solver.control import Control
from wfp_core.solver.diet import best_diet
from wfp_core.solver.glop import Program
from wfp_core.solver.network import Network
from wfp_core.solver.pricing import shortest_paths

_MARGIN = 1e-6
_WHOLE_DEMAND = 10**9  # SciPy's maximum flow counts in 32-bit integers


def proves_shortage(network: Network, ration: Program, tolls: Floats, control: Control) -> bool:
    """`ration` must have no objective of its own."""
    weight = np.where(np.isfinite(network.cost), network.tolls(tolls), np.inf)
    diet = best_diet(ration, shortest_paths(network, weight).per_gram, control)
    return diet is None or diet.objective > float(tolls @ network.capacities.mt) * (1 + _MARGIN) + _MARGIN


def narrowest_cut(network: Network, ration: Program, per_gram: Floats, control: Control) -> Floats:
    """A toll of 1 on the capacities that choke the lightest ration, with all commodities counted as one."""
    limits, tolls = network.capacities, np.zeros(len(network.capacities))
    lightest = best_diet(ration, np.where(np.isfinite(per_gram), 1.0, np.inf), control)
    if lightest is None or not (total := lightest.objective * network.demand.sum()):
        return tolls
    # Each depot is two nodes, entry and exit, with its capacity between them.
    sites, depots = len(network.sites), np.arange(network.depots)
    source, sink = sites + network.depots, sites + network.depots + 1
    of_depot = np.full(sites, -1)
    of_depot[network.tail] = limits.of_route[0]
    of_depot[network.head] = limits.of_route[1]
    free = np.full(network.suppliers + len(network.camps), -1)
    tail = np.concatenate([depots, sites + network.tail, np.full(network.suppliers, source), network.camps])
    head = np.concatenate(
        [sites + depots, network.head, depots[: network.suppliers], np.full(len(network.camps), sink)]
    )
    limit = np.concatenate([of_depot[depots], limits.of_route[2], free])
    mt = pick(limits.mt, limit, total)
    mt[len(mt) - len(network.camps) :] = lightest.objective * network.demand
    room = (np.minimum(mt / total, 1) * _WHOLE_DEMAND).astype(np.int32)
    graph = sparse.csr_array((room, (tail.astype(np.int32), head.astype(np.int32))), shape=(sink + 1, sink + 1))
    is_reached = np.zeros(sink + 1, bool)
    is_reached[
        breadth_first_order(graph - maximum_flow(graph, source, sink).flow > 0, source, return_predecessors=False)
    ] = True
    tolls[limit[is_reached[tail] & ~is_reached[head] & (limit >= 0)]] = 1.0
    return tolls
