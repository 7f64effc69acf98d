"""The paths generated so far, stored as a tree of key arcs for each food, and the non-key arcs beside it.

Each node takes each food over one key arc, which gives it one key path from the origin. A non-key arc is another arc
into a node. Together they stand for every path that can be put together from them, so one new arc near a supplier
opens a new path to every camp behind it.
"""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each
from wfp_core.solver.problem.network import ORIGIN, Network
from wfp_core.solver.problem.shortest_paths import Trees
from wfp_core.solver.programs.glop import AT_LOWER, BASIC


@dataclass
class NonKeyArcs:
    """Parallel arrays. `status` is the basis status, and `idle` counts the rounds spent out of the basis."""

    food: Ints
    arc: Ints
    status: Ints
    idle: Ints

    @classmethod
    def onto(cls, food: Ints, arc: Ints) -> "NonKeyArcs":
        return cls(food, arc, np.full(len(food), AT_LOWER), np.zeros(len(food), np.int64))

    def __len__(self) -> int:
        return len(self.food)

    def __getitem__(self, kept: np.ndarray) -> "NonKeyArcs":
        return NonKeyArcs(self.food[kept], self.arc[kept], self.status[kept], self.idle[kept])

    def __add__(self, other: "NonKeyArcs") -> "NonKeyArcs":
        return NonKeyArcs(*(np.concatenate([mine, vars(other)[name]]) for name, mine in vars(self).items()))


class Routing:
    """By food and node: its `key_arc` (-1 for none yet), and the basis status of the flow on it."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.key_arc = np.full((network.foods, network.nodes), -1)
        self.key_status = np.full(self.key_arc.shape, BASIC)
        self.non_key = NonKeyArcs.onto(np.zeros(0, np.int64), np.zeros(0, np.int64))

    @property
    def non_key_heads(self) -> Ints:
        return self.network.head[self.non_key.arc]

    def follow(self, trees: Trees, foods: Ints, is_in_use: Flags | None = None) -> Ints:
        """Make the shortest paths of `foods` the key ones, except at nodes in use. Returns the shortest arcs."""
        shortest = np.hstack([trees.via[foods], trees.last_legs(foods)])
        self.key_arc[foods] = (
            shortest if is_in_use is None else np.where(is_in_use[foods], self.key_arc[foods], shortest)
        )
        return shortest

    def mend(self, trees: Trees, foods: Ints) -> None:
        """After the network has changed: keep only `foods`, and replace broken paths with the shortest."""
        network = self.network
        key_arc = self.key_arc[foods]
        is_broken = (key_arc < 0) | np.isinf(network.cost[foods[:, None], key_arc])
        is_intact = np.zeros(self.key_arc.shape, bool)
        is_intact[foods] = self.sums_along(foods, is_broken.astype(float)) == 0
        self.follow(trees, foods, is_intact)

        non_key = self.non_key
        can_start = np.isfinite(trees.distance[non_key.food, network.tail[non_key.arc]])
        is_open = can_start & np.isfinite(network.cost[non_key.food, non_key.arc])
        is_other = self.key_arc[non_key.food, self.non_key_heads] != non_key.arc
        self.non_key = non_key[is_open & is_other & np.isin(non_key.food, foods)]
        is_contested = np.zeros(self.key_arc.shape, bool)
        is_contested[self.non_key.food, self.non_key_heads] = True
        self.key_status[~is_contested] = BASIC

    def paths_to(self, foods: Ints, nodes: Ints) -> tuple[Ints, Ints]:
        """The key path to each (food, node) pair, as entries of (pair, arc)."""
        pair = np.arange(len(foods))
        pairs = []
        arcs = []
        while True:
            arc = self.key_arc[foods[pair], nodes]
            pair = pair[arc >= 0]
            arc = arc[arc >= 0]
            pairs.append(pair)
            arcs.append(arc)
            if not len(pair):
                return np.concatenate(pairs), np.concatenate(arcs)
            nodes = self.network.tail[arc]

    def sums_along(self, foods: Ints, last_step: Floats) -> Floats:
        """For each of `foods` (rows) and each node, `last_step` summed over the nodes of its key path."""
        depots = self.network.depots
        parent = self._parents(foods)
        summed = last_step[:, :depots].copy()
        above = parent[:, :depots]
        summed[:, ORIGIN] = 0.0
        while above.any():
            summed += np.take_along_axis(summed, above, axis=1)
            above = np.take_along_axis(above, above, axis=1)
        return np.hstack([summed, last_step[:, depots:] + np.take_along_axis(summed, parent[:, depots:], axis=1)])

    def lacks(self, foods: Ints, arcs: Ints) -> Flags:
        """Whether each arc is neither the key one nor a non-key one for its food."""
        width = self.network.arcs
        non_key = self.non_key
        is_non_key = np.isin(foods * width + arcs, non_key.food * width + non_key.arc)
        return ~is_non_key & (self.key_arc[foods, self.network.head[arcs]] != arcs)

    def open(self, foods: Ints, arcs: Ints) -> None:
        """Add those of these arcs that their food lacks, as non-key arcs."""
        width = self.network.arcs
        wanted = np.unique((foods * width + arcs)[self.lacks(foods, arcs)])
        self.non_key += NonKeyArcs.onto(wanted // width, wanted % width)

    def make_key(self, candidates: Ints) -> None:
        """Swap each node's key arc with the first of these candidates into it, unless that would close a cycle.

        They must be basic. The swap is then a change of variables, which leaves the solution and the basis as they are.
        """
        non_key = self.non_key
        heads = self.non_key_heads
        chosen = candidates[first_of_each(non_key.food[candidates] * self.network.nodes + heads[candidates])]
        former = self.key_arc[non_key.food[chosen], heads[chosen]]
        self.key_arc[non_key.food[chosen], heads[chosen]] = non_key.arc[chosen]
        is_looped = self._is_looped(non_key.food[chosen], heads[chosen])
        self.key_arc[non_key.food[chosen[is_looped]], heads[chosen[is_looped]]] = former[is_looped]

        chosen = chosen[~is_looped]
        node = non_key.food[chosen], heads[chosen]
        non_key.arc[chosen] = former[~is_looped]
        non_key.status[chosen] = np.where(self.key_status[node] == BASIC, BASIC, AT_LOWER)
        self.key_status[node] = BASIC

    def forget_idle(self, rounds: int) -> None:
        """Drop the non-key arcs that have long been out of the basis, but none whose row the basis rests on."""
        non_key = self.non_key
        is_tight = self.key_status[non_key.food, self.non_key_heads] != BASIC
        self.non_key = non_key[(non_key.idle < rounds) | is_tight]

    def _parents(self, foods: Ints, nodes: slice = slice(None)) -> Ints:
        return np.append(self.network.tail, ORIGIN)[self.key_arc[foods, nodes]]

    def _is_looped(self, foods: Ints, nodes: Ints) -> Flags:
        """Whether the key path to each depot fails to start at the origin. No path leads on from a point."""
        depots = self.network.depots
        distinct, food = np.unique(foods, return_inverse=True)
        above = self._parents(distinct, slice(depots))
        for _ in range(depots.bit_length()):
            above = np.take_along_axis(above, above, axis=1)
        return above[food, np.where(nodes < depots, nodes, ORIGIN)] != ORIGIN
