"""The cheapest path to every depot and point, for every food at once."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.problem.network import ORIGIN, Network


@dataclass(frozen=True, eq=False)
class Trees:
    """Shortest-path trees under `weight` (by food and arc).

    By food and depot: `distance`, and `via`, the arc it is reached by (-1 for none).
    By food and point: `landed`, the distance with the last leg.
    """

    network: Network
    weight: Floats
    distance: Floats
    via: Ints
    landed: Floats

    def last_legs(self, foods: Ints) -> Ints:
        """The best last leg for each of `foods` (rows) and each point."""
        network, first = self.network, self.network.trunk
        total = self.distance[foods][:, network.tail[first:]] + self.weight[foods, first:]
        point = network.head[first:] - network.depots
        food, leg = np.nonzero(total == self.landed[foods][:, point])
        best = np.full((len(foods), network.points), -1)
        best[food, point[leg]] = first + leg
        return best


def shortest_paths(network: Network, weight: Floats) -> Trees:
    """Dijkstra over the depots, one copy of the graph for each food, then the best last legs."""
    foods, depots, first = network.foods, network.depots, network.trunk
    order = np.argsort(network.tail[:first], kind="stable")
    tail, head = network.tail[order], network.head[order]
    offset = depots * np.arange(foods)[:, None]
    starts = np.concatenate([[0], np.cumsum(np.tile(np.bincount(tail, minlength=depots), foods))])
    graph = sparse.csr_array(
        (weight[:, order].ravel(), (offset + head).ravel().astype(np.int32), starts.astype(np.int32)),
        shape=(foods * depots, foods * depots),
    )
    found, before, _ = dijkstra(graph, indices=offset.ravel() + ORIGIN, min_only=True, return_predecessors=True)
    distance = found.reshape(foods, depots)
    via = np.full((foods, depots), -1)
    food, arc = np.nonzero(before.reshape(foods, depots)[:, head] == offset + tail)
    via[food, head[arc]] = order[arc]

    landed = np.full((foods, network.points), np.inf)
    point = network.head[first:] - depots
    if len(point):
        total = distance[:, network.tail[first:]]
        total += weight[:, first:]
        groups = np.flatnonzero(np.diff(point, prepend=-1))
        landed[:, point[groups]] = np.minimum.reduceat(total, groups, axis=1)
    return Trees(network, weight, distance, via, landed)
