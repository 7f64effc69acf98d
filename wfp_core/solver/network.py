"""A scenario's supply network as arrays: only what is open, and only camps that have people."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints, pick, positions
from wfp_core.plan.proposal import GRAMS_PER_TONNE
from wfp_core.scenario.model import Scenario

LIMITED_TABLES = ("suppliers", "hubs", "routes", "offers")


@dataclass(frozen=True, eq=False)
class Capacities:
    """Every finite capacity, with the table (an index into LIMITED_TABLES) and row it comes from.

    `of_route` names the supplier's, hub's and route's own capacity that each route draws on, and
    `of_offer` the capacity for each commodity and depot. -1 means none.
    """

    mt: Floats
    table: Ints
    row: Ints
    of_route: Ints
    of_offer: Ints

    def __len__(self) -> int:
        return len(self.mt)


@dataclass(frozen=True, eq=False)
class Network:
    """Sites are numbered as in the tables: suppliers, then hubs (together, depots), then camps.

    Routes are sorted by head, so the `trunk` routes into hubs come first, and the last legs follow
    camp by camp. `cost` is by commodity and route: purchase (on leaving a supplier), transport and
    handling (on entering a hub), or infinity where the commodity cannot travel. `demand` is the
    tonnes that each of `camps` needs for each gram of the ration.
    """

    sites: pd.Index
    foods: pd.Index
    suppliers: int
    depots: int
    camps: Ints
    demand: Floats
    tail: Ints
    head: Ints
    trunk: int
    price: Floats
    handling: Floats
    cost: Floats
    capacities: Capacities

    @property
    def hubs(self) -> int:
        return self.depots - self.suppliers

    @cached_property
    def camp_of(self) -> Ints:
        """For each route, its head's position in `camps`; -1 for trunk routes."""
        return np.where(self.head >= self.depots, np.searchsorted(self.camps, self.head), -1)

    @cached_property
    def typical_cost(self) -> float:
        """The rough cost of a tonne, as a scale for penalties and tolerances."""
        parts = self.price[:, : self.suppliers], self.cost[:, :: max(1, len(self.tail) // 50)]
        known = [part[np.isfinite(part) & (part > 0)] for part in parts]
        return max((float(np.median(part)) for part in known if part.size), default=1.0)

    @property
    def typical_total(self) -> float:
        """The rough cost of a whole plan, with a ration of 500 g."""
        return 500 * self.typical_cost * (float(self.demand.sum()) or 1.0)

    def usage(self, foods: Ints, routes: Ints) -> sparse.csc_array:
        """The capacities (rows) that a tonne of each food on each route (columns) draws on."""
        limits = self.capacities
        rows = np.vstack([limits.of_route[:, routes], limits.of_offer[foods, self.tail[routes]]])
        kind, column = np.nonzero(rows >= 0)
        shape = len(limits), len(routes)
        return sparse.csc_array((np.ones(len(column)), (rows[kind, column], column)), shape=shape)

    def tolls(self, prices: Floats) -> Floats:
        """What a tonne pays, by commodity and route, when each capacity has a price."""
        limits = self.capacities
        tolls = np.tile(pick(prices, limits.of_route, 0.0).sum(axis=0), (len(self.foods), 1))
        first = np.flatnonzero(self.tail < self.suppliers)
        tolls[:, first] += pick(prices, limits.of_offer[:, self.tail[first]], 0.0)
        return tolls


def compile_network(scenario: Scenario, left_out: Flags | None = None) -> Network:
    """`left_out` marks rows of the camps table to treat as empty."""
    suppliers, hubs, camps, routes = (scenario[table] for table in ("suppliers", "hubs", "camps", "routes"))
    sites, foods = pd.Index(scenario.names()), pd.Index(scenario["commodities"]["name"])
    depots, people = len(suppliers) + len(hubs), camps["people"].to_numpy()
    fed = people > 0 if left_out is None else (people > 0) & ~left_out

    tail, head = positions(routes["from"], sites), positions(routes["to"], sites)
    is_open = np.concatenate([suppliers["open"].to_numpy(), hubs["open"].to_numpy(), fed])
    usable = routes["open"].to_numpy() & is_open[tail] & is_open[head]
    rows = np.flatnonzero(usable & (tail < depots) & (head >= len(suppliers)) & (tail != head))
    rows = rows[np.argsort(head[rows], kind="stable")]
    tail, head = tail[rows], head[rows]

    offers = scenario["offers"]
    offered = positions(offers["commodity"], foods), positions(offers["supplier"], sites)
    price = np.zeros((len(foods), depots))
    list_price = scenario["commodities"]["price_per_mt"].to_numpy()[:, None]
    price[:, : len(suppliers)] = np.where(suppliers["offers_only"].to_numpy(), np.nan, list_price)
    price[offered] = offers["price_per_mt"].to_numpy()
    price[np.isnan(price) | ~is_open[:depots]] = np.inf

    fees = np.nan_to_num(hubs["handling_cost_per_mt"].to_numpy())
    handling = np.concatenate([np.zeros(len(suppliers)), fees, np.zeros(len(camps))])[head]
    cost = price[:, tail]
    cost += handling + _transport(scenario, sites, foods, rows, tail * len(sites) + head)
    return Network(
        sites=sites,
        foods=foods,
        suppliers=len(suppliers),
        depots=depots,
        camps=depots + np.flatnonzero(fed),
        demand=people[fed] * scenario.settings.days / GRAMS_PER_TONNE,
        tail=tail,
        head=head,
        trunk=int(np.searchsorted(head, depots)),
        price=price,
        handling=handling,
        cost=cost,
        capacities=_capacities(scenario, rows, tail, head, offered, price.shape),
    )


def _transport(scenario: Scenario, sites: pd.Index, foods: pd.Index, rows: Ints, keys: Ints) -> Floats:
    flat = scenario["routes"]["cost_per_mt"].to_numpy()[rows]
    flat, own = np.where(np.isnan(flat), np.inf, flat), scenario["route_costs"]
    if own.empty:
        return flat
    route = positions(positions(own["from"], sites) * len(sites) + positions(own["to"], sites), keys)
    kept, transport = route >= 0, np.tile(flat, (len(foods), 1))
    transport[positions(own["commodity"], foods)[kept], route[kept]] = own["cost_per_mt"].to_numpy()[kept]
    return transport


def _capacities(
    scenario: Scenario, rows: Ints, tail: Ints, head: Ints, offered: tuple[Ints, Ints], shape: tuple[int, ...]
) -> Capacities:
    limits = [scenario[table]["capacity_mt"].to_numpy() for table in LIMITED_TABLES]
    sizes, every = [len(limit) for limit in limits], np.concatenate(limits)
    finite = np.isfinite(every)
    index = np.where(finite, np.cumsum(finite) - 1, -1)
    suppliers, depots, first_offer = np.cumsum(sizes)[:3]
    of_route = [np.where(tail < suppliers, tail, -1), np.where(head < depots, head, -1), depots + rows]
    of_offer = np.full(shape, -1)
    of_offer[offered] = index[first_offer:]
    return Capacities(
        mt=every[finite],
        table=np.repeat(np.arange(len(sizes)), sizes)[finite],
        row=np.concatenate([np.arange(size) for size in sizes])[finite],
        of_route=pick(index, np.array(of_route), -1),
        of_offer=of_offer,
    )
