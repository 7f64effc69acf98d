"""Turn a solver's flows into a plan's: one entry for each arc and food, with no cycle and no dust."""

from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from wfp_core.arrays import Floats, totals
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.network import Network
from wfp_core.solver.problem.rations import Rations

# Below these, a figure is the solver's rounding: grams in the ration, and a share of the smallest delivery.
DUST_GRAMS = 1e-10
DUST_SHARE = 1e-8
TRACE_GRAMS = 1e-3
TRACE_OF_A_REQUIREMENT = 1e-7
# A flow that is the difference of large ones keeps this share of them as rounding.
DUST_OF_LARGEST = 1e-14


def without_traces(rations: Rations, grams: Floats) -> Floats:
    """What one stage gives up to rounding, the next spends on a trace of some food. It would be a bag on a list."""
    adds = (
        rations.shares_of_requirements.max(axis=0).toarray().reshape(grams.shape) * grams
        if len(rations.requirements)
        else 0
    )
    return np.where((grams < TRACE_GRAMS) & (adds < TRACE_OF_A_REQUIREMENT), 0.0, grams)


def without_dust(rations: Rations, flows: Flows, grams: Floats) -> Flows:
    smallest_need = np.full(len(rations), np.inf)
    np.minimum.at(smallest_need, rations.ration, rations.mt_per_gram)
    smallest_delivery = np.where(grams > 0, grams * smallest_need[:, None], np.inf).min(axis=0, initial=np.inf)
    dust = np.maximum(DUST_SHARE * smallest_delivery, DUST_OF_LARGEST * (rations.size @ grams))
    return flows[flows.mt > dust[flows.foods]]


def merged(network: Network, flows: Flows) -> Flows:
    """Sorted by arc, then food, and only where some food goes."""
    mt = totals(flows.arcs * network.foods + flows.foods, flows.mt, network.arcs * network.foods)
    pairs = np.flatnonzero(mt > 0)
    return Flows(pairs % network.foods, pairs // network.foods, mt[pairs], flows.decided)


def without_cycles(network: Network, flows: Flows) -> Flows:
    """Cancel every cycle. No cost is negative, so this never costs more, and it only frees capacity."""
    trunk = np.flatnonzero(flows.arcs < network.trunk)
    offset = flows.foods[trunk] * network.depots
    size = network.foods * network.depots
    tail = offset + network.tail[flows.arcs[trunk]]
    head = offset + network.head[flows.arcs[trunk]]
    links = sparse.csr_array((np.ones(len(trunk)), (tail, head)), shape=(size, size))
    component = connected_components(links, connection="strong")[1]
    looped = component[tail] == component[head]
    if not looped.any():
        return flows
    entry = {(a, b): flow for a, b, flow in np.column_stack([tail, head, trunk])[looped].tolist()}
    graph: nx.DiGraph[int] = nx.DiGraph(list(entry))
    mt = flows.mt.copy()
    while cycle := next(nx.simple_cycles(graph), None):
        legs = list(pairwise([*cycle, cycle[0]]))
        entries = [entry[leg] for leg in legs]
        mt[entries] -= mt[entries].min()
        graph.remove_edges_from(leg for leg in legs if mt[entry[leg]] <= 0)
    return replace(flows, mt=mt)
