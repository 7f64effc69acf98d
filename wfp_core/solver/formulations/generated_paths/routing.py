"""The paths generated so far, stored as a tree for each food and the switches off it.

Each node takes each food over one usual arc, which gives it one usual path from the origin. A switch is another arc
into a node. Together they stand for every path that can be put together from them, so one new switch near a supplier
opens a new path to every camp behind it.
"""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each
from wfp_core.solver.problem.network import ORIGIN, Network
from wfp_core.solver.problem.shortest_paths import Trees
from wfp_core.solver.programs.glop import AT_LOWER, BASIC


@dataclass
class Switches:
    """Parallel arrays. `status` is the basis status, and `idle` counts the rounds spent out of the basis."""

    food: Ints
    arc: Ints
    status: Ints
    idle: Ints

    @classmethod
    def onto(cls, food: Ints, arc: Ints) -> "Switches":
        return cls(food, arc, np.full(len(food), AT_LOWER), np.zeros(len(food), np.int64))

    def __len__(self) -> int:
        return len(self.food)

    def __getitem__(self, kept: np.ndarray) -> "Switches":
        return Switches(self.food[kept], self.arc[kept], self.status[kept], self.idle[kept])

    def __add__(self, other: "Switches") -> "Switches":
        return Switches(*(np.concatenate([mine, vars(other)[name]]) for name, mine in vars(self).items()))


class Routing:
    """By food and node: the `usual` arc (-1 for none yet), and the basis status of the flow on it."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.usual = np.full((network.foods, network.nodes), -1)
        self.usual_status = np.full(self.usual.shape, BASIC)
        self.switches = Switches.onto(np.zeros(0, np.int64), np.zeros(0, np.int64))

    @property
    def switch_heads(self) -> Ints:
        return self.network.head[self.switches.arc]

    def follow(self, trees: Trees, foods: Ints, is_in_use: Flags | None = None) -> Ints:
        """Make the shortest paths of `foods` the usual ones, except at nodes in use. Returns the shortest arcs."""
        shortest = np.hstack([trees.via[foods], trees.last_legs(foods)])
        self.usual[foods] = shortest if is_in_use is None else np.where(is_in_use[foods], self.usual[foods], shortest)
        return shortest

    def mend(self, trees: Trees, foods: Ints) -> None:
        """After the network has changed: keep only `foods`, and replace broken paths with the shortest."""
        network = self.network
        usual = self.usual[foods]
        is_broken = (usual < 0) | np.isinf(network.cost[foods[:, None], usual])
        is_whole = np.zeros(self.usual.shape, bool)
        is_whole[foods] = self.sums_along(foods, is_broken.astype(float)) == 0
        self.follow(trees, foods, is_whole)

        switches = self.switches
        can_start = np.isfinite(trees.distance[switches.food, network.tail[switches.arc]])
        is_open = can_start & np.isfinite(network.cost[switches.food, switches.arc])
        is_other = self.usual[switches.food, self.switch_heads] != switches.arc
        self.switches = switches[is_open & is_other & np.isin(switches.food, foods)]
        is_contested = np.zeros(self.usual.shape, bool)
        is_contested[self.switches.food, self.switch_heads] = True
        self.usual_status[~is_contested] = BASIC

    def paths_to(self, foods: Ints, nodes: Ints) -> tuple[Ints, Ints]:
        """The usual path to each (food, node) pair, as entries of (pair, arc)."""
        pair = np.arange(len(foods))
        pairs = []
        arcs = []
        while True:
            arc = self.usual[foods[pair], nodes]
            pair = pair[arc >= 0]
            arc = arc[arc >= 0]
            pairs.append(pair)
            arcs.append(arc)
            if not len(pair):
                return np.concatenate(pairs), np.concatenate(arcs)
            nodes = self.network.tail[arc]

    def sums_along(self, foods: Ints, last_step: Floats) -> Floats:
        """For each of `foods` (rows) and each node, `last_step` summed over the nodes of its usual path."""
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
        """Whether each arc is neither the usual one nor a switch for its food."""
        width = self.network.arcs
        switches = self.switches
        is_switch = np.isin(foods * width + arcs, switches.food * width + switches.arc)
        return ~is_switch & (self.usual[foods, self.network.head[arcs]] != arcs)

    def open(self, foods: Ints, arcs: Ints) -> None:
        """Add a switch for each of these arcs that its food lacks."""
        width = self.network.arcs
        wanted = np.unique((foods * width + arcs)[self.lacks(foods, arcs)])
        self.switches += Switches.onto(wanted // width, wanted % width)

    def make_usual(self, candidates: Ints) -> None:
        """Swap each node's usual arc with the first of these switches into it, unless that would close a cycle.

        The switches must be in the basis. It then stays the same, and only its wording changes.
        """
        switches = self.switches
        heads = self.switch_heads
        chosen = candidates[first_of_each(switches.food[candidates] * self.network.nodes + heads[candidates])]
        former = self.usual[switches.food[chosen], heads[chosen]]
        self.usual[switches.food[chosen], heads[chosen]] = switches.arc[chosen]
        is_looped = self._is_looped(switches.food[chosen], heads[chosen])
        self.usual[switches.food[chosen[is_looped]], heads[chosen[is_looped]]] = former[is_looped]

        chosen = chosen[~is_looped]
        node = switches.food[chosen], heads[chosen]
        switches.arc[chosen] = former[~is_looped]
        switches.status[chosen] = np.where(self.usual_status[node] == BASIC, BASIC, AT_LOWER)
        self.usual_status[node] = BASIC

    def forget_idle(self, rounds: int) -> None:
        """Drop the switches that have long been out of the basis, but none whose row the basis rests on."""
        switches = self.switches
        is_tight = self.usual_status[switches.food, self.switch_heads] != BASIC
        self.switches = switches[(switches.idle < rounds) | is_tight]

    def _parents(self, foods: Ints, nodes: slice = slice(None)) -> Ints:
        return np.append(self.network.tail, ORIGIN)[self.usual[foods, nodes]]

    def _is_looped(self, foods: Ints, nodes: Ints) -> Flags:
        """Whether the usual path to each depot fails to start at the origin. No path leads on from a point."""
        depots = self.network.depots
        distinct, food = np.unique(foods, return_inverse=True)
        above = self._parents(distinct, slice(depots))
        for _ in range(depots.bit_length()):
            above = np.take_along_axis(above, above, axis=1)
        return above[food, np.where(nodes < depots, nodes, ORIGIN)] != ORIGIN
