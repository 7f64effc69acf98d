"""Lay a scenario out as one network.

Each supplier, hub and camp store is a depot in every period, and each camp with people is a point. A purchase, a stock
or a market is an arc from the origin, a shipment joins two periods if it has a lead, and a store joins a site to itself
a period later. A supplier's period is that of the order. Each period has an account.

A point needs what would be issued there, losses included. So a tonne on a market's arc stands for a little less food.
"""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, pick
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import fixed_costs, lead_times, order_leads, periods_of
from wfp_core.scenario.reserves import camp_reserve_days, has_reserve, hub_reserve_days
from wfp_core.solver.compiling.by_period import by_period, by_site, routes_named
from wfp_core.solver.compiling.labels import ANY_RATION, EATEN, IN_RESERVE, THE_HUBS, Labels, Step
from wfp_core.solver.compiling.limits import with_limits
from wfp_core.solver.compiling.lots import lots_of
from wfp_core.solver.compiling.name_order import food_rows, name_order
from wfp_core.solver.compiling.payers import Payers
from wfp_core.solver.compiling.ration_points import with_points_by_ration
from wfp_core.solver.compiling.streams import in_streams
from wfp_core.solver.problem.decisions import Decisions
from wfp_core.solver.problem.limits import NO_LIMITS
from wfp_core.solver.problem.network import ORIGIN, Accounts, Network

Whole = Ints | int
# Prices fall by this share each period, so that where storage is free the cheapest path is the one that buys last.
# A token storage cost would not do: a budget of 0 could then not keep its stock.
RATHER_LATER = 1e-13


@dataclass(frozen=True, eq=False)
class _Arcs:
    """Arcs of one step. A single figure holds for all.

    `cost` is paid in the `period` in which an arc starts, and `fee` in that of its head. Those from the origin have a
    `food_cost`, by arc and food. A shipment from a supplier carries only the foods that have its `order_lead`.
    """

    step: Step
    tail: Whole
    head: Ints
    period: Whole
    cost: Floats | float = 0.0
    fee: Floats | float = 0.0
    route: Whole = -1
    order_lead: Whole = -1
    stream: Whole = 0
    food_cost: Floats | None = None


def compile_network(scenario: Scenario, caseloads: Caseloads) -> tuple[Network, Labels]:
    builder = _Builder(scenario, caseloads)
    families = [builder.purchases(), builder.shipments()]
    if scenario.version > 1:
        families += [builder.stocks(), builder.stores(), builder.handing_out(), builder.markets()]
    if len(builder.reserves):
        families += builder.closing_reserves()
    network, labels = builder.join(families)
    payers = Payers.of(scenario) if scenario.has("grants") else None
    if payers and payers.rations_apart.any():
        site = builder.first_camp + caseloads.camp
        network, labels = with_points_by_ration(network, labels, caseloads, site, payers.rations_apart)
    return with_limits(scenario, builder.tables, builder.lots, payers, *in_streams(network, labels, payers))


class _Builder:
    def __init__(self, scenario: Scenario, caseloads: Caseloads) -> None:
        self.scenario = scenario
        self.periods = periods_of(scenario)
        self.sites = scenario.index()
        self.foods = scenario.index(("commodities",))
        self.site_order = name_order(self.sites.tolist())
        self.tables = by_period(scenario, self.periods)
        self.lots = lots_of(scenario, len(self.periods))
        self.order_leads = order_leads(scenario)
        self.suppliers = scenario.size("suppliers")
        self.first_camp = self.suppliers + scenario.size("hubs")
        may_keep = len(self.periods) > 1 or has_reserve(scenario)
        self.has_store = ~np.isnan(by_site(scenario, "storage_mt")) & may_keep

        # By period and site: its depot, its point, and the node at which food arrives. -1 is none.
        is_depot = (np.arange(len(self.sites)) < self.first_camp) | self.has_store
        self.depot = self._nodes(np.tile(is_depot, (len(self.periods), 1)), ORIGIN + 1)
        self.depots = ORIGIN + 1 + int((self.depot >= 0).sum())
        has_people = np.zeros(self.depot.shape, bool)
        has_people[caseloads.period, self.first_camp + caseloads.camp] = True
        self.point = self._nodes(has_people)
        self.entry = np.where(is_depot | ~has_people, self.depot, self.depots + self.point)
        self.first_reserve = self.depots + int(has_people.sum())
        self.reserves = self._closing_reserves(has_people[-1]) if has_reserve(scenario) else np.zeros(0, np.int64)

    def purchases(self) -> _Arcs:
        tables = self.tables
        period, supplier = np.nonzero(tables.site_open[:, : self.suppliers])
        price = tables.price[period, supplier] * (1 - RATHER_LATER * period[:, None])
        cost = np.nan_to_num(price, nan=np.inf) + self.scenario.settings.other_cost_per_mt
        return _Arcs(Step.BUY, ORIGIN, self.depot[period, supplier], period, food_cost=cost)

    def shipments(self) -> _Arcs:
        scenario = self.scenario
        tables = self.tables
        start = scenario.rows_named("routes", "from")
        end = scenario.rows_named("routes", "to")
        route, order_lead = self._with_order_leads(start)
        is_usable = (start < self.first_camp) & (end >= self.suppliers) & (start != end)
        leaves, way = np.nonzero((tables.route_open & is_usable)[:, route])
        route = route[way]
        ordered = leaves - order_lead[way].clip(0)
        arrives = leaves + lead_times(scenario, "routes")[route]
        kept = np.flatnonzero((ordered >= 0) & (arrives < len(self.periods)))
        sent = (ordered[kept], start[route[kept]])
        received = (arrives[kept], end[route[kept]])
        kept = kept[tables.site_open[sent] & tables.site_open[received] & (self.entry[received] >= 0)]
        leaves = leaves[kept]
        route = route[kept]

        handling = np.zeros(len(self.sites))
        handling[self.suppliers : self.first_camp] = scenario.figures("hubs", "handling_cost_per_mt")
        return _Arcs(
            Step.SHIP,
            self.depot[ordered[kept], start[route]],
            self.entry[arrives[kept], end[route]],
            leaves,
            cost=np.nan_to_num(tables.route_cost[leaves, route], nan=np.inf),
            fee=handling[end[route]],
            route=route,
            order_lead=order_lead[way[kept]],
        )

    def stocks(self) -> _Arcs:
        lots = self.lots
        kept = self.entry[lots.period, lots.site] >= 0
        shape = len(self.periods), len(self.sites), len(lots.use_by)
        keys = np.ravel_multi_index((lots.period, lots.site, lots.lot), shape)
        places, place = np.unique(keys[kept], return_inverse=True)
        cost = np.full((len(places), len(self.foods)), np.inf)
        cost[place, lots.food[kept]] = 0.0
        period, site, stream = np.unravel_index(places, shape)
        return _Arcs(Step.TAKE_STOCK, ORIGIN, self.entry[period, site], period, stream=stream, food_cost=cost)

    def stores(self) -> _Arcs:
        period, site = np.nonzero(np.tile(self.has_store, (len(self.periods) - 1, 1)))
        return self._keeping(period, site, self.depot[period + 1, site])

    def closing_reserves(self) -> list[_Arcs]:
        """Nothing else is kept past the last period, where it would feed nobody."""
        last = len(self.periods) - 1
        points = self.first_reserve + np.arange(len(self.reserves))
        point_of = np.full(len(self.sites) + 1, -1)
        point_of[self.reserves] = points
        point_of[self.suppliers : self.first_camp] = point_of[THE_HUBS]
        site = np.flatnonzero(self.has_store & (point_of[:-1] >= 0))
        free = np.zeros((len(points), len(self.foods)))
        return [self._keeping(last, site, point_of[site]), _Arcs(Step.GO_WITHOUT, ORIGIN, points, last, food_cost=free)]

    def handing_out(self) -> _Arcs:
        period, camp = np.nonzero((self.depot >= 0) & (self.point >= 0))
        return _Arcs(Step.HAND_OUT, self.depot[period, camp], self.depots + self.point[period, camp], period)

    def markets(self) -> _Arcs:
        """Straight to the point, since food bought with cash is never stored."""
        prices = self.tables.retail_price
        points = self.point[:, self.first_camp : self.first_camp + prices.shape[1]]
        period, camp = np.nonzero((points >= 0) & ~np.isnan(prices).all(axis=2))
        tonnes = 1 - self.scenario.figures("commodities", "loss")
        cost = np.nan_to_num(prices[period, camp] * (1 + self.scenario.settings.cash_fee) * tonnes, nan=np.inf)
        return _Arcs(Step.BUY_WITH_CASH, ORIGIN, self.depots + points[period, camp], period, food_cost=cost)

    def join(self, families: list[_Arcs]) -> tuple[Network, Labels]:
        def listed(field: str) -> np.ndarray:
            return np.concatenate([np.broadcast_to(getattr(arcs, field), len(arcs.head)) for arcs in families])

        key = (listed("head") * self.depots + listed("tail")) * len(Step) + listed("step")
        order = np.argsort(key * len(self.lots.use_by) + listed("stream"))

        def joined(field: str) -> np.ndarray:
            return listed(field)[order]

        scenario = self.scenario
        tail, head, step, route, arc_period = map(joined, ("tail", "head", "step", "route", "period"))
        site, period, node_stream = self._places()
        is_issue = (node_stream[head] == EATEN) & (step != Step.BUY_WITH_CASH)
        distribution = pick(scenario.figures("camps", "distribution_cost_per_mt"), self._camp(site[head]), 0.0)
        fee = joined("fee") + is_issue * distribution
        cost = np.tile(joined("cost") + fee, (len(self.foods), 1))
        self._apply_route_costs(cost, route, fee)
        self._bar_other_leads(cost, site[tail], joined("order_lead"))
        source_order = np.argsort(np.argsort(order[tail == ORIGIN]))
        cost[:, tail == ORIGIN] += np.vstack([a.food_cost for a in families if a.food_cost is not None])[source_order].T

        markup = scenario.settings.markup
        if markup != 1:
            cost *= markup
        foods = food_rows(scenario)
        network = Network(
            depots=self.depots,
            points=len(site) - self.depots,
            optional_points=len(self.reserves),
            tail=tail,
            head=head,
            level=period[: self.depots] + 1,
            cost=cost[foods],
            limits=NO_LIMITS,
            accounts=Accounts(
                arc_period, fee * markup, period[head], fixed_costs(scenario) * markup, np.ones(len(self.periods))
            ),
            decisions=Decisions.none(len(self.periods)),
        )
        return network, Labels(
            sites=self.sites,
            foods=self.foods[foods],
            periods=self.periods,
            site=site,
            period=period,
            node_stream=node_stream,
            ration=np.full(len(site), ANY_RATION),
            step=step,
            stream=joined("stream"),
            route=route,
            arc_period=arc_period,
            lot=np.arange(len(self.lots.use_by)),
            use_by=self.lots.use_by[:, foods],
            route_ends=np.array([scenario.rows_named("routes", end) for end in ("from", "to")]),
            account_period=np.arange(len(self.periods)),
        )

    def _nodes(self, flags: Flags, first: int = 0) -> Ints:
        """Number the flagged sites period by period, in the order of their names. The others are -1."""
        flags = flags[:, self.site_order]
        numbers = np.where(flags, first - 1 + np.cumsum(flags).reshape(flags.shape), -1)
        return numbers[:, np.argsort(self.site_order)]

    def _places(self) -> tuple[Ints, Ints, Ints]:
        """The site, period and stream of each node."""
        depots, points = (np.argwhere(nodes[:, self.site_order] >= 0) for nodes in (self.depot, self.point))
        period, rank = np.vstack([[-1, -1], depots, points]).T
        sizes = self.depots, len(points), len(self.reserves)
        return (
            np.concatenate([pick(self.site_order, rank, -1), self.reserves]),
            np.concatenate([period, np.full(len(self.reserves), len(self.periods) - 1)]),
            np.repeat([0, EATEN, IN_RESERVE], sizes),
        )

    def _camp(self, site: Ints) -> Ints:
        return np.maximum(site - self.first_camp, -1)

    def _closing_reserves(self, has_people: Flags) -> Ints:
        """The sites that want one and have a store for it."""
        wants_one = np.append(np.zeros(self.first_camp), camp_reserve_days(self.scenario)) > 0
        camps = self.site_order[(wants_one & has_people & self.has_store)[self.site_order]]
        in_hubs = hub_reserve_days(self.scenario)[-1] > 0 and self.has_store[: self.first_camp].any()
        return np.append(THE_HUBS, camps) if in_hubs else camps

    def _keeping(self, period: Whole, site: Ints, head: Ints) -> _Arcs:
        rate = np.nan_to_num(by_site(self.scenario, "storage_cost_per_mt"))[site]
        return _Arcs(Step.KEEP, self.depot[period, site], head, period, cost=rate)

    def _with_order_leads(self, start: Ints) -> tuple[Ints, Ints]:
        """Each route once for each lead that its supplier has, with that lead. It is -1 for a route from a hub."""
        has_lead = np.zeros((len(self.sites), len(self.periods) + 2), bool)
        has_lead[self.suppliers :, 0] = True
        has_lead[np.arange(self.suppliers)[:, None], 1 + self.order_leads.clip(max=len(self.periods))] = True
        route, column = np.nonzero(has_lead[start])
        return route, column - 1

    def _bar_other_leads(self, cost: Floats, start: Ints, order_lead: Ints) -> None:
        if (self.order_leads != self.order_leads[:, :1]).any():
            arcs = np.flatnonzero(order_lead >= 0)
            cost[:, arcs] += np.where(order_lead[arcs] == self.order_leads[start[arcs]].T, 0.0, np.inf)

    def _apply_route_costs(self, cost: Floats, route: Ints, fee: Floats) -> None:
        if not self.scenario.has("route_costs"):
            return
        scenario = self.scenario
        rates = np.full((len(self.foods), scenario.size("routes") + 1), np.nan)
        cell = scenario.rows_named("route_costs", "commodity"), routes_named(scenario, "route_costs")
        rates[cell] = scenario.array("route_costs", "cost_per_mt")
        np.copyto(cost, rates[:, route] + fee, where=~np.isnan(rates)[:, route])
