"""The cheapest path to every depot and point, for every food at once."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.problem.flows import Flows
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
        network = self.network
        distance = self.distance[foods]
        weight = self.weight[foods]
        landed = self.landed[foods]
        best = np.full(landed.shape, -1)
        for points, legs in network.last_legs:
            is_best = distance.take(network.tail[legs], axis=1) + weight.take(legs, axis=1) == landed[:, points]
            best[:, points] = np.where(is_best, legs, best[:, points])
        return best

    def carrying(self, tonnes: Floats) -> Flows:
        """The flows that bring these tonnes, by food and point. Each food and arc appears once."""
        network = self.network
        foods = np.flatnonzero(tonnes.any(axis=1))
        tonnes = tonnes[foods]
        via = self.via[foods]
        is_needed = tonnes > 0
        row = np.nonzero(is_needed)[0]
        legs = self.last_legs(foods)[is_needed]

        # One place past the last stands for "above the origin". Each pass doubles the levels that a load has climbed.
        beyond = via.size
        load = np.bincount(row * network.depots + network.tail[legs], tonnes[is_needed], beyond + 1)
        parent = network.tail[via] + network.depots * np.arange(len(foods))[:, None]
        above = np.append(np.where(via >= 0, parent, beyond), beyond)
        while above.min() < beyond:
            load = load + np.bincount(above, load, beyond + 1)
            above = above[above]
        load = load[:beyond].reshape(via.shape)
        is_loaded = (load > 0) & (via >= 0)
        trunk = Flows(foods[np.nonzero(is_loaded)[0]], via[is_loaded], load[is_loaded].astype(float))
        return Flows(foods[row], legs, tonnes[is_needed]) + trunk


def shortest_paths(network: Network, weight: Floats) -> Trees:
    """Dijkstra over the depots, one copy of the graph for each food, then the best last legs.

    `weight` may have rows for only some of the foods. The trees then count those from 0.
    """
    foods = len(weight)
    depots = network.depots
    order = network.trunk_by_tail
    tail = network.tail[order].astype(np.int32)
    head = network.head[order].astype(np.int32)
    offset = depots * np.arange(foods, dtype=np.int32)[:, None]
    starts = np.concatenate([[0], np.cumsum(np.tile(np.bincount(tail, minlength=depots), foods))])
    length, per_level = _made_positive(weight.take(order, axis=1), network.level[head] - network.level[tail])
    graph = sparse.csr_array(
        (length.ravel(), (offset + head).ravel(), starts.astype(np.int32)), shape=(foods * depots, foods * depots)
    )
    found, before, _ = dijkstra(graph, indices=offset.ravel() + ORIGIN, min_only=True, return_predecessors=True)
    distance = found.reshape(foods, depots) - per_level * network.level
    via = np.full((foods, depots), -1)
    food, arc = np.divmod(
        np.flatnonzero((before.reshape(foods, depots) - offset).take(head, axis=1) == tail), len(order)
    )
    if network.has_parallel_trunk:  # of two between the same depots, the shorter must be written last
        longest_first = np.argsort(-length[food, arc], kind="stable")
        food, arc = food[longest_first], arc[longest_first]
    via[food, head[arc]] = order[arc]

    landed = np.full((foods, network.points), np.inf)
    for points, legs in network.last_legs:
        total = distance.take(network.tail[legs], axis=1)
        total += weight.take(legs, axis=1)
        landed[:, points] = np.minimum(total, landed[:, points], out=total)
    return Trees(network, weight, distance, via, landed)


def _made_positive(weight: Floats, climb: Ints) -> tuple[Floats, Floats]:
    """Dijkstra needs lengths of 0 or more. So each level that an arc climbs adds a fixed length, as a potential.

    That changes all paths to a depot alike. Returns the lengths and, by food, what a level adds.
    """
    per_level = -weight.min(axis=1, keepdims=True, initial=0.0)
    return np.maximum(weight + per_level * climb, 0.0) if per_level.any() else weight, per_level
