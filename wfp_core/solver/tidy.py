"""Turn a solver's flows into a plan's: one entry for each route and commodity, with no cycle and no dust."""

from itertools import pairwise

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from wfp_core.arrays import Floats
from wfp_core.solver.network import Network
from wfp_core.solver.solution import Flows

# Below these, a figure is the solver's rounding: grams in the ration, and a share of the smallest delivery.
DUST_GRAMS = 1e-10
DUST_SHARE = 1e-8


def without_dust(network: Network, flows: Flows, grams: Floats) -> Flows:
    smallest = grams[flows.foods] * network.demand.min(initial=np.inf) if len(flows.mt) else 0.0
    return flows[(flows.mt > DUST_SHARE * smallest) & (grams[flows.foods] > 0)]


def merged(network: Network, flows: Flows) -> Flows:
    """Sorted by route, then commodity."""
    foods = len(network.foods)
    pairs, pair = np.unique(flows.routes * foods + flows.foods, return_inverse=True)
    return Flows(pairs % foods, pairs // foods, np.bincount(pair, flows.mt, len(pairs)).astype(float))


def without_cycles(network: Network, flows: Flows) -> Flows:
    """Cancel every cycle. No cost is negative, so this never costs more, and it only frees capacity."""
    trunk = np.flatnonzero(flows.routes < network.trunk)
    offset, size = flows.foods[trunk] * network.depots, len(network.foods) * network.depots
    tail, head = offset + network.tail[flows.routes[trunk]], offset + network.head[flows.routes[trunk]]
    links = sparse.csr_array((np.ones(len(trunk)), (tail, head)), shape=(size, size))
    component = connected_components(links, connection="strong")[1]
    looped = component[tail] == component[head]
    entry = {(a, b): flow for a, b, flow in np.column_stack([tail, head, trunk])[looped].tolist()}
    graph: nx.DiGraph[int] = nx.DiGraph(list(entry))
    mt = flows.mt.copy()
    while cycle := next(nx.simple_cycles(graph), None):
        legs = list(pairwise([*cycle, cycle[0]]))
        entries = [entry[leg] for leg in legs]
        mt[entries] -= mt[entries].min()
        graph.remove_edges_from(leg for leg in legs if mt[entry[leg]] <= 0)
    return Flows(flows.foods, flows.routes, mt)
