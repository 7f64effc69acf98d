"""Paths through a network, written out."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.solver.problem.network import ORIGIN, Network


@dataclass(frozen=True, eq=False)
class PathSet:
    """`legs` marks each path's arcs (paths by arcs), `point` is where it ends, and `cost` is by food and path."""

    legs: sparse.csr_array
    point: Ints
    cost: Floats

    @classmethod
    def of(cls, network: Network, paths: list[list[int]], cost_by_arc: Floats) -> "PathSet":
        """Each path is its arcs in order, from the origin to a point."""
        arcs = np.fromiter(chain(*paths), np.int64)
        starts = np.cumsum([0, *map(len, paths)])
        point = network.head[arcs[starts[1:] - 1]] - network.depots
        legs = sparse.csr_array((np.ones(len(arcs)), arcs, starts), shape=(len(paths), network.arcs))
        return cls(legs, point, np.asarray(legs @ cost_by_arc.T).T)

    def worth_listing(self, network: Network) -> Flags:
        """By food and path: whether it is the cheapest with its source, its end and the limits on its way."""
        arcs = self.legs.indices.tolist()
        starts = self.legs.indptr.tolist()
        of_arc = network.limits.of_arc
        drawn = [frozenset(own.tolist()) for own in np.split(of_arc.indices, of_arc.indptr[1:-1])]
        is_source = (network.tail == ORIGIN).tolist()
        kinds: dict[object, list[int]] = {}
        for path, point in enumerate(self.point.tolist()):
            own = arcs[starts[path] : starts[path + 1]]
            source = next(arc for arc in own if is_source[arc])
            kinds.setdefault((source, point, frozenset().union(*(drawn[arc] for arc in own))), []).append(path)
        is_cheapest = np.zeros(self.cost.shape, bool)
        for paths in map(np.array, kinds.values()):
            is_cheapest[np.arange(network.foods), paths[self.cost[:, paths].argmin(axis=1)]] = True
        return is_cheapest & np.isfinite(self.cost)

    def along(self, by_arc: Floats) -> Floats:
        """Sum a figure by food and arc along each path."""
        return np.asarray(self.legs @ by_arc.T).T
