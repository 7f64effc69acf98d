"""The cheapest path to every hub and camp, for every commodity at once."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.network import Network


@dataclass(frozen=True, eq=False)
class Trees:
    """Shortest-path trees under `weight` (by commodity and route).

    By commodity and depot: `distance`, and `via`, the trunk route it is reached by (-1 for none).
    By commodity and camp: `landed`, the distance with the last leg.
    """

    network: Network
    weight: Floats
    distance: Floats
    via: Ints
    landed: Floats

    @property
    def per_gram(self) -> Floats:
        """The distance of one gram a day of each commodity for everyone; infinite if it misses a camp."""
        return (self.landed * self.network.demand).sum(axis=1)

    def last_legs(self, foods: Ints) -> Ints:
        """The best last leg for each of `foods` (rows) and each camp."""
        network, first = self.network, self.network.trunk
        total = self.distance[foods][:, network.tail[first:]] + self.weight[foods, first:]
        camp = network.camp_of[first:]
        food, leg = np.nonzero(total == self.landed[foods][:, camp])
        best = np.zeros((len(foods), len(network.camps)), np.int64)
        best[food, camp[leg]] = first + leg
        return best

    def trunk_paths(self, foods: Ints, hubs: Ints) -> tuple[Ints, Ints]:
        """The shortest path to each (food, hub) pair, as entries of (pair, route)."""
        pair, site, pairs, routes = np.arange(len(foods)), hubs, [], []
        while True:
            route = self.via[foods[pair], site]
            pair, route = pair[route >= 0], route[route >= 0]
            pairs.append(pair)
            routes.append(route)
            if not len(pair):
                return np.concatenate(pairs), np.concatenate(routes)
            site = self.network.tail[route]


def shortest_paths(network: Network, weight: Floats) -> Trees:
    """Dijkstra over suppliers and hubs, one copy of the graph for each commodity, then the best last legs."""
    foods, depots, first = len(network.foods), network.depots, network.trunk
    order = np.argsort(network.tail[:first], kind="stable")
    tail, head = network.tail[order], network.head[order]
    offset = depots * np.arange(foods)[:, None]
    starts = np.concatenate([[0], np.cumsum(np.tile(np.bincount(tail, minlength=depots), foods))])
    graph = sparse.csr_array(
        (weight[:, order].ravel(), (offset + head).ravel().astype(np.int32), starts.astype(np.int32)),
        shape=(foods * depots, foods * depots),
    )
    sources = (offset + np.arange(network.suppliers)).ravel()
    found, before, _ = dijkstra(graph, indices=sources, min_only=True, return_predecessors=True)
    distance, via = found.reshape(foods, depots), np.full((foods, depots), -1)
    food, route = np.nonzero(before.reshape(foods, depots)[:, head] == offset + tail)
    via[food, head[route]] = order[route]

    landed = np.full((foods, len(network.camps)), np.inf)
    camp = network.camp_of[first:]
    if len(camp):
        total = distance[:, network.tail[first:]]
        total += weight[:, first:]
        groups = np.flatnonzero(np.diff(camp, prepend=-1))
        landed[:, camp[groups]] = np.minimum.reduceat(total, groups, axis=1)
    return Trees(network, weight, distance, via, landed)
