"""Lay a scenario out as one network.

Each supplier, hub and camp store is a depot in every period, and each camp with people is a point. A purchase, a stock
or a market is an arc from the origin, a shipment joins two periods if it has a lead, and a store joins a site to itself
a period later. A supplier's period is that of the order. Each period is an account.
"""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, pick, positions
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import lead_times, periods_of
from wfp_core.solver.compiling.by_period import by_period, routes_named
from wfp_core.solver.compiling.labels import CAPACITY_KINDS, Labels, Step
from wfp_core.solver.compiling.name_order import food_rows, name_order
from wfp_core.solver.problem.network import ORIGIN, Accounts, Capacities, Network

Whole = Ints | int
# Prices fall by this share each period, so that where storage is free the cheapest path is the one that buys last.
# A token storage cost would not do: a budget of 0 could then not keep its stock.
RATHER_LATER = 1e-13


@dataclass(frozen=True, eq=False)
class _Arcs:
    """Arcs of one step. A single figure holds for all. Those from the origin have costs and capacities by food."""

    step: Step
    tail: Whole
    head: Ints
    account: Ints
    cost: Floats | float = 0.0
    fee: Floats | float = 0.0
    route: Whole = -1
    capacity: Whole = -1
    head_capacity: Whole = -1
    food_cost: Floats | None = None
    food_capacity: Ints | None = None


def compile_network(scenario: Scenario, caseloads: Caseloads) -> tuple[Network, Labels, Ints]:
    """The network, its labels, and the point of each caseload."""
    builder = _Builder(scenario, caseloads)
    families = [builder.purchases(), builder.shipments()]
    if scenario.version > 1:
        families += [builder.stocks(), builder.stores(), builder.handing_out(), builder.markets()]
    return *builder.join(families), builder.point[caseloads.period, builder.first_camp + caseloads.camp]


class _Builder:
    def __init__(self, scenario: Scenario, caseloads: Caseloads) -> None:
        self.scenario = scenario
        self.periods = periods_of(scenario)
        self.sites = scenario.index()
        self.foods = scenario.index(("commodities",))
        self.site_order = name_order(self.sites.tolist())
        self.tables = by_period(scenario, self.periods)
        self.suppliers = scenario.size("suppliers")
        self.first_camp = self.suppliers + scenario.size("hubs")
        self.capacity_mt: list[Floats] = []
        self.capacity_labels: list[Ints] = []
        self.storage = self._by_site("storage_mt") if len(self.periods) > 1 else np.full(len(self.sites), np.nan)

        # By period and site: its depot, its point, and the node at which food arrives. -1 is none.
        is_depot = (np.arange(len(self.sites)) < self.first_camp) | ~np.isnan(self.storage)
        self.depot = self._nodes(np.tile(is_depot, (len(self.periods), 1)), ORIGIN + 1)
        self.depots = ORIGIN + 1 + int((self.depot >= 0).sum())
        has_people = np.zeros(self.depot.shape, bool)
        has_people[caseloads.period, self.first_camp + caseloads.camp] = True
        self.point = self._nodes(has_people)
        self.entry = np.where(is_depot | ~has_people, self.depot, self.depots + self.point)

    def purchases(self) -> _Arcs:
        tables = self.tables
        period, supplier = np.nonzero(tables.site_open[:, : self.suppliers])
        price = tables.price[period, supplier] * (1 - RATHER_LATER * period[:, None])
        return _Arcs(
            Step.BUY,
            ORIGIN,
            self.depot[period, supplier],
            account=period,
            capacity=self._limit("suppliers", tables.site_capacity[period, supplier], supplier, period),
            food_cost=np.nan_to_num(price, nan=np.inf),
            food_capacity=self._limit_foods("offers", tables.offer_capacity[period, supplier], supplier, period),
        )

    def shipments(self) -> _Arcs:
        scenario = self.scenario
        tables = self.tables
        start = scenario.rows_named("routes", "from")
        end = scenario.rows_named("routes", "to")
        leaves, route = np.nonzero(
            tables.route_open & (start < self.first_camp) & (end >= self.suppliers) & (start != end)
        )
        order_lead = np.zeros(len(self.sites), np.int64)
        order_lead[: self.suppliers] = lead_times(scenario, "suppliers")
        ordered = leaves - order_lead[start[route]]
        arrives = leaves + lead_times(scenario, "routes")[route]
        kept = np.flatnonzero((ordered >= 0) & (arrives < len(self.periods)))
        sent = (ordered[kept], start[route[kept]])
        received = (arrives[kept], end[route[kept]])
        kept = kept[tables.site_open[sent] & tables.site_open[received] & (self.entry[received] >= 0)]
        leaves = leaves[kept]
        route = route[kept]
        ordered = ordered[kept]
        arrives = arrives[kept]

        period = np.arange(len(self.periods))[:, None]
        site = np.arange(len(self.sites))
        intake = self._limit("hubs", np.where(site < self.suppliers, np.nan, tables.site_capacity), site, period)
        handling = np.zeros(len(self.sites))
        handling[self.suppliers : self.first_camp] = np.nan_to_num(scenario.array("hubs", "handling_cost_per_mt"))
        return _Arcs(
            Step.SHIP,
            self.depot[ordered, start[route]],
            self.entry[arrives, end[route]],
            account=leaves,
            cost=np.nan_to_num(tables.route_cost[leaves, route], nan=np.inf),
            fee=handling[end[route]],
            route=route,
            capacity=self._limit("routes", tables.route_capacity[leaves, route], route, leaves),
            head_capacity=intake[arrives, end[route]],
        )

    def stocks(self) -> _Arcs:
        rows = self.scenario["stocks"].sort_values("mt")  # so that they add up to the same last digit in any order
        period = self.periods.position_of(rows["period"]).clip(0)
        site = positions(rows["site"], self.sites)
        kept = self.entry[period, site] >= 0
        places, place = np.unique((period * len(self.sites) + site)[kept], return_inverse=True)
        cell = place, positions(rows["commodity"], self.foods)[kept]
        mt = np.full((len(places), len(self.foods)), np.nan)
        mt[cell] = 0.0
        np.add.at(mt, cell, rows["mt"].to_numpy()[kept])
        period, site = np.divmod(places, len(self.sites))
        return _Arcs(
            Step.TAKE_STOCK,
            ORIGIN,
            self.entry[period, site],
            account=period,
            food_cost=np.where(np.isnan(mt), np.inf, 0.0),
            food_capacity=self._limit_foods("stocks", mt, site, period),
        )

    def stores(self) -> _Arcs:
        """Nothing is kept past the last period, where it would feed nobody."""
        period, site = np.nonzero(np.tile(~np.isnan(self.storage), (len(self.periods) - 1, 1)))
        return _Arcs(
            Step.KEEP,
            self.depot[period, site],
            self.depot[period + 1, site],
            account=period,
            cost=np.nan_to_num(self._by_site("storage_cost_per_mt"))[site],
            capacity=self._limit("stores", self.storage[site], site, period),
        )

    def handing_out(self) -> _Arcs:
        period, camp = np.nonzero((self.depot >= 0) & (self.point >= 0))
        return _Arcs(Step.HAND_OUT, self.depot[period, camp], self.depots + self.point[period, camp], account=period)

    def markets(self) -> _Arcs:
        """Straight to the point, since food bought with cash is never stored."""
        scenario = self.scenario
        rows = self.scenario["retail_prices"]
        row, period = self.periods.in_force(rows)
        camp = self.first_camp + scenario.rows_named("retail_prices", "camp")[row]
        kept = self.point[period, camp] >= 0
        places, place = np.unique((period * len(self.sites) + camp)[kept], return_inverse=True)
        cell = place, scenario.rows_named("retail_prices", "commodity")[row[kept]]
        price = np.full((len(places), len(self.foods)), np.inf)
        mt = np.full((len(places), len(self.foods)), np.nan)
        price[cell] = rows["price_per_mt"].to_numpy()[row[kept]] * (1 + scenario.settings.cash_fee)
        mt[cell] = rows["capacity_mt"].to_numpy()[row[kept]]
        period, camp = np.divmod(places, len(self.sites))
        return _Arcs(
            Step.BUY_WITH_CASH,
            ORIGIN,
            self.depots + self.point[period, camp],
            account=period,
            food_cost=price,
            food_capacity=self._limit_foods("retail_prices", mt, camp, period),
        )

    def join(self, families: list[_Arcs]) -> tuple[Network, Labels]:
        def listed(field: str) -> np.ndarray:
            return np.concatenate([np.broadcast_to(getattr(arcs, field), len(arcs.head)) for arcs in families])

        order = np.argsort((listed("head") * self.depots + listed("tail")) * len(Step) + listed("step"))

        def joined(field: str) -> np.ndarray:
            return listed(field)[order]

        tail = joined("tail")
        head = joined("head")
        route = joined("route")
        fee = joined("fee")
        cost = np.tile(joined("cost") + fee, (len(self.foods), 1))
        self._apply_route_costs(cost, route, fee)
        source_order = np.argsort(np.argsort(order[tail == ORIGIN]))
        cost[:, tail == ORIGIN] = np.vstack([a.food_cost for a in families if a.food_cost is not None])[source_order].T
        of_source = np.vstack([a.food_capacity for a in families if a.food_capacity is not None])[source_order].T
        of_arc = np.array([joined("capacity"), joined("head_capacity")])

        foods = food_rows(self.scenario)
        capacities = np.hstack(self.capacity_labels)
        capacities[2] = pick(np.argsort(foods), capacities[2], -1)
        capacity_order = self._capacity_order(capacities)
        numbers = np.argsort(capacity_order)
        mt = np.concatenate(self.capacity_mt)[capacity_order]

        # The origin comes first, and stands for no site or period.
        places = np.vstack(
            [[-1, -1], *(np.argwhere(nodes[:, self.site_order] >= 0) for nodes in (self.depot, self.point))]
        )
        period = places[:, 0]
        site = pick(self.site_order, places[:, 1], -1)
        network = Network(
            depots=self.depots,
            points=len(places) - self.depots,
            tail=tail,
            head=head,
            cost=cost[foods],
            capacities=Capacities(mt, pick(numbers, of_arc, -1), pick(numbers, of_source[foods], -1)),
            accounts=Accounts(len(self.periods), joined("account"), fee, period[head]),
        )
        steps = joined("step")
        return network, Labels(
            self.sites, self.foods[foods], self.periods, site, period, steps, route, capacities[:, capacity_order]
        )

    def _nodes(self, flags: Flags, first: int = 0) -> Ints:
        """Number the flagged sites period by period, in the order of their names."""
        return _numbered(flags[:, self.site_order], first)[:, np.argsort(self.site_order)]

    def _capacity_order(self, capacities: Ints) -> Ints:
        kind, subject, food, period = capacities
        rank = np.argsort(self.site_order)
        start, end = (rank[self.scenario.rows_named("routes", each)] for each in ("from", "to"))
        is_route = kind == CAPACITY_KINDS.index("routes")
        of_route = pick(start * len(rank) + end, np.where(is_route, subject, -1), 0)
        return np.lexsort((food, of_route + pick(rank, np.where(is_route, -1, subject), 0), period, kind))

    def _apply_route_costs(self, cost: Floats, route: Ints, fee: Floats) -> None:
        if not self.scenario.has("route_costs"):
            return
        scenario = self.scenario
        rates = np.full((len(self.foods), scenario.size("routes") + 1), np.nan)
        cell = scenario.rows_named("route_costs", "commodity"), routes_named(scenario, "route_costs")
        rates[cell] = scenario.array("route_costs", "cost_per_mt")
        np.copyto(cost, rates[:, route] + fee, where=~np.isnan(rates)[:, route])

    def _by_site(self, column: str) -> Floats:
        """A column of hubs and camps, blank for suppliers."""
        parts = (self.scenario.column(table, column).to_numpy() for table in ("hubs", "camps"))
        return np.concatenate([np.full(self.suppliers, np.nan), *parts])

    def _limit(self, kind: str, mt: Floats, subject: Ints, period: Ints, food: Whole = -1) -> Ints:
        """Make a capacity of each figure that is not blank. Returns their numbers, with -1 for the blanks."""
        is_limited = ~np.isnan(mt)
        numbers = _numbered(is_limited, sum(map(len, self.capacity_mt)))
        fields = CAPACITY_KINDS.index(kind), subject, food, period
        self.capacity_mt.append(mt[is_limited])
        self.capacity_labels.append(np.array([np.broadcast_to(field, mt.shape)[is_limited] for field in fields]))
        return numbers

    def _limit_foods(self, kind: str, mt: Floats, site: Ints, period: Ints) -> Ints:
        return self._limit(kind, mt, site[:, None], period[:, None], np.arange(len(self.foods)))


def _numbered(flags: np.ndarray, first: int = 0) -> Ints:
    """Number the flagged cells in order, and give the others -1."""
    return np.where(flags, first - 1 + np.cumsum(flags).reshape(flags.shape), -1)
