"""A network as arrays. All food starts at one origin, passes through depots and ends at a point where it is eaten."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints, pick, totals

ORIGIN = 0


@dataclass(frozen=True, eq=False)
class Flows:
    """Tonnes of each food on each arc (or listed path). A pair may appear more than once."""

    foods: Ints
    arcs: Ints
    mt: Floats

    def __len__(self) -> int:
        return len(self.mt)

    def __getitem__(self, kept: np.ndarray) -> "Flows":
        return Flows(self.foods[kept], self.arcs[kept], self.mt[kept])

    def __add__(self, other: "Flows") -> "Flows":
        parts = zip((self.foods, self.arcs, self.mt), (other.foods, other.arcs, other.mt), strict=True)
        return Flows(*(np.concatenate(part) for part in parts))

    def times(self, factor: Floats | float) -> "Flows":
        return replace(self, mt=self.mt * factor)


@dataclass(frozen=True, eq=False)
class Capacities:
    """Every finite capacity, in tonnes. -1 stands for none.

    `of_arc` has two rows: the capacities that each arc draws on for all foods together. `of_source` is by food and
    source arc: the capacity for that food alone.
    """

    mt: Floats
    of_arc: Ints
    of_source: Ints

    def __len__(self) -> int:
        return len(self.mt)


@dataclass(frozen=True, eq=False)
class Accounts:
    """Which account pays for each arc. `fee` is the part of its cost that `fee_account` pays instead."""

    count: int
    account: Ints
    fee: Floats
    fee_account: Ints


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes are the origin and the other depots, then the points.

    Arcs are sorted by head, so the `trunk` arcs into depots come first, and the last legs follow point by point.
    `cost` is for a tonne, by food and arc, and is infinite where the food cannot go.
    """

    depots: int
    points: int
    tail: Ints
    head: Ints
    cost: Floats
    capacities: Capacities
    accounts: Accounts

    @property
    def foods(self) -> int:
        return int(self.cost.shape[0])

    @property
    def arcs(self) -> int:
        return len(self.tail)

    @property
    def nodes(self) -> int:
        return self.depots + self.points

    @cached_property
    def trunk(self) -> int:
        return int(np.searchsorted(self.head, self.depots))

    @cached_property
    def trunk_by_tail(self) -> Ints:
        return np.argsort(self.tail[: self.trunk], kind="stable")

    @cached_property
    def last_legs(self) -> list[tuple[Ints | slice, Ints]]:
        """(points, legs): every point's first leg, then every point's second, and so on."""
        point = self.head[self.trunk :] - self.depots
        rank = np.arange(len(point)) - np.searchsorted(point, point)
        layers = np.split(np.argsort(rank, kind="stable"), np.cumsum(np.bincount(rank))[:-1])
        return [(slice(None) if len(own) == self.points else point[own], self.trunk + own) for own in layers]

    @cached_property
    def sources(self) -> Ints:
        """The arcs that leave the origin. Their cost is the price of the food."""
        return np.flatnonzero(self.tail == ORIGIN)

    @cached_property
    def _source_of(self) -> Ints:
        return np.where(self.tail == ORIGIN, np.cumsum(self.tail == ORIGIN) - 1, -1)

    @cached_property
    def typical_cost(self) -> float:
        """The rough cost of a tonne, as a scale for penalties and tolerances."""
        samples = self.cost[:, self.sources], self.cost[:, :: max(1, self.arcs // 50)]
        known = [sample[np.isfinite(sample) & (sample > 0)] for sample in samples]
        return max((float(np.median(sample)) for sample in known if sample.size), default=1.0)

    def with_capacities(self, mt: Floats) -> "Network":
        return replace(self, capacities=replace(self.capacities, mt=mt))

    def draws(self, foods: Ints, arcs: Ints) -> tuple[Ints, Ints]:
        """(capacity, entry) for each capacity that a tonne of each food on each arc draws on."""
        limits = self.capacities
        if not len(limits):
            return np.zeros(0, np.int64), np.zeros(0, np.int64)
        bought = np.flatnonzero(self.tail[arcs] == ORIGIN)
        own = limits.of_source[foods[bought], self._source_of[arcs[bought]]]
        shared = limits.of_arc.take(arcs, axis=1).ravel()
        drawn = np.flatnonzero(shared >= 0)
        return np.concatenate([shared[drawn], own[own >= 0]]), np.concatenate([drawn % len(arcs), bought[own >= 0]])

    def usage(self, foods: Ints, arcs: Ints) -> sparse.coo_array:
        """`draws`, as a matrix of capacities by entries."""
        drawn = self.draws(foods, arcs)
        return sparse.coo_array((np.ones(len(drawn[0])), drawn), shape=(len(self.capacities), len(arcs)))

    def used(self, flows: Flows) -> Floats:
        """The tonnes of each capacity that these flows take."""
        capacity, entry = self.draws(flows.foods, flows.arcs)
        return totals(capacity, flows.mt[entry], len(self.capacities))

    def with_tolls(self, weight: Floats, tolls: Floats) -> Floats:
        """`weight` by food and arc, plus what a tonne pays there when each capacity has a toll."""
        limits = self.capacities
        charged = weight + pick(tolls, limits.of_arc, 0.0).sum(axis=0)
        charged[:, self.sources] += pick(tolls, limits.of_source, 0.0)
        return charged

    def spending(self, flows: Flows, columns: Ints, width: int) -> Floats:
        """The cost of these flows, by account and by the column that each belongs to."""
        accounts = self.accounts
        size = self.accounts.count * width
        fee = accounts.fee[flows.arcs] * flows.mt
        rest = self.cost[flows.foods, flows.arcs] * flows.mt - fee
        spent = totals(accounts.account[flows.arcs] * width + columns, rest, size)
        spent += totals(accounts.fee_account[flows.arcs] * width + columns, fee, size)
        return spent.reshape(accounts.count, width)

    def spent(self, flows: Flows) -> Floats:
        """The cost of these flows, by account."""
        return self.spending(flows, np.zeros(len(flows), np.int64), 1)[:, 0]

    def weighted_cost(self, weights: Floats) -> Floats:
        """`cost`, with each account's money counted at its own positive weight."""
        if (weights == weights[0]).all():
            return self.cost if weights[0] == 1 else weights[0] * self.cost
        accounts = self.accounts
        return (self.cost - accounts.fee) * weights[accounts.account] + accounts.fee * weights[accounts.fee_account]
