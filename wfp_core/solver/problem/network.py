"""A network as arrays. All food starts at one origin, passes through depots and ends at a point where it is eaten."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wfp_core.arrays import Floats, Ints, totals
from wfp_core.solver.problem.decisions import Decisions
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.limits import Limits

ORIGIN = 0


@dataclass(frozen=True, eq=False)
class Accounts:
    """Which `account` pays for each arc. `fee` is the part of its cost that `fee_account` pays instead.

    `fixed` is what each account pays whatever the flows, and `weight` what its money counts for in a least cost.
    """

    account: Ints
    fee: Floats
    fee_account: Ints
    fixed: Floats
    weight: Floats

    @property
    def count(self) -> int:
        return len(self.fixed)

    @property
    def are_weighted(self) -> bool:
        return bool((self.weight != 1).any())


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes are the origin and the other depots, then the points.

    Arcs are sorted by head, so the `trunk` arcs into depots come first, and the last legs follow point by point.
    `cost` is for a tonne, by food and arc, and is infinite where the food cannot go.

    No arc leads to a depot of a lower `level`, and only one that leads to a higher one has a negative weight in a
    limit. Each of the last `optional_points` has a free arc from the origin, for the demand that it goes without.
    """

    depots: int
    points: int
    optional_points: int
    tail: Ints
    head: Ints
    level: Ints
    cost: Floats
    limits: Limits
    accounts: Accounts
    decisions: Decisions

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
        """The arcs by which food leaves the origin. Their cost is its price."""
        return np.flatnonzero((self.tail == ORIGIN) & (self.head < self.nodes - self.optional_points))

    @cached_property
    def has_parallel_trunk(self) -> bool:
        """Whether two arcs join the same two depots."""
        pairs = np.sort(self.head[: self.trunk] * self.depots + self.tail[: self.trunk])
        return bool((pairs[1:] == pairs[:-1]).any())

    @property
    def fixed_cost(self) -> float:
        return float(self.accounts.fixed.sum())

    @cached_property
    def typical_cost(self) -> float:
        """The rough cost of a tonne, as a scale for penalties and tolerances."""
        samples = self.cost[:, self.sources], self.cost[:, :: max(1, self.arcs // 50)]
        known = [sample[np.isfinite(sample) & (sample > 0)] for sample in samples]
        return max((float(np.median(sample)) for sample in known if sample.size), default=1.0)

    def with_most(self, most: Floats) -> "Network":
        return replace(self, limits=replace(self.limits, most=most))

    def barriers(self, is_closed: np.ndarray) -> Floats:
        """By food and arc: infinite where it would use one of these capacities, and otherwise 0."""
        return np.where(self.limits.drawn_on(is_closed, self.cost.shape), np.inf, 0.0)

    def spending(self, flows: Flows, columns: Ints, width: int) -> Floats:
        """The cost of these flows, by account and by the column that each belongs to."""
        accounts = self.accounts
        size = self.accounts.count * width
        fee = accounts.fee[flows.arcs] * flows.mt
        rest = self.cost[flows.foods, flows.arcs] * flows.mt - fee
        spent = totals(accounts.account[flows.arcs] * width + columns, rest, size)
        spent += totals(accounts.fee_account[flows.arcs] * width + columns, fee, size)
        return spent.reshape(accounts.count, width)

    def cost_by_account(self, flows: Flows) -> Floats:
        """Of the flows and the decisions."""
        spent = self.spending(flows, np.zeros(len(flows), np.int64), 1)[:, 0]
        return spent + self.decisions.spending @ flows.decided if len(flows.decided) else spent

    def spent(self, flows: Flows) -> Floats:
        """The same for a whole plan, with its fixed costs."""
        return self.cost_by_account(flows) + self.accounts.fixed

    def spent_regardless(self, flows: Flows) -> Floats:
        """The part of that which does not fall with the tonnes."""
        return self.spent(flows[np.zeros(0, np.int64)])

    def weighted_cost(self, weights: Floats) -> Floats:
        """`cost`, with each account's money counted at its own positive weight."""
        if (weights == weights[0]).all():
            return self.cost if weights[0] == 1 else weights[0] * self.cost
        accounts = self.accounts
        return (self.cost - accounts.fee) * weights[accounts.account] + accounts.fee * weights[accounts.fee_account]
