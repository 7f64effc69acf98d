"""Give a ration points of its own where some grant may pay for it and not for the others, or the other way round."""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Ints
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.solver.compiling.labels import ANY_RATION, EATEN, Labels
from wfp_core.solver.compiling.name_order import ranks
from wfp_core.solver.compiling.streams import with_copies
from wfp_core.solver.problem.network import Network


def with_points_by_ration(
    network: Network, labels: Labels, caseloads: Caseloads, site: Ints, is_apart: Flags
) -> tuple[Network, Labels]:
    """`site` is by caseload, and `is_apart` by ration. Each new point has a copy of every last leg."""
    ration = np.where(is_apart[caseloads.ration], caseloads.ration, ANY_RATION)
    point = labels.points_at(EATEN, site, caseloads.period)
    rank = np.append(ranks(caseloads.rations), -1)
    _, first = np.unique(point * len(rank) + rank[ration] + 1, return_index=True)
    others = np.arange(network.nodes - network.optional_points, network.nodes)
    copied = np.append(network.depots + point[first], others)

    starts, ends = (np.searchsorted(network.head, copied, side) for side in ("left", "right"))
    head = np.repeat(np.arange(len(copied)), ends - starts)
    legs = starts[head] + np.arange(len(head)) - np.searchsorted(head, head)
    arc = np.append(np.arange(network.trunk), legs)
    new_ends = np.array([network.tail[arc], np.append(network.head[: network.trunk], network.depots + head)])
    node = np.append(np.arange(network.depots), copied)
    split, labels = with_copies(network, labels, node, network.depots, arc, new_ends)
    labels.ration[network.depots : network.depots + len(first)] = ration[first]
    return replace(split, cost=network.cost.take(arc, axis=1)), labels
