"""For each capacity and period:  the tonnes that pass it, in all streams  <=  its capacity."""

import numpy as np

from wfp_core.arrays import Floats, Ints, first_of_each, positions
from wfp_core.solver.compiling.by_period import ByPeriod, by_site
from wfp_core.solver.compiling.labels import Step
from wfp_core.solver.compiling.limits.listing import LimitList
from wfp_core.solver.compiling.lots import Lots


def add_capacities(listed: LimitList, tables: ByPeriod, lots: Lots) -> None:
    labels = listed.labels
    network = listed.network
    site = labels.site[network.head]
    period = labels.period[network.head]
    bought, shipped, kept, cash = (
        np.flatnonzero(listed.is_step(step)) for step in (Step.BUY, Step.SHIP, Step.KEEP, Step.BUY_WITH_CASH)
    )
    _on_all_foods(listed, "suppliers", bought, site, period, tables.site_capacity)
    _on_all_foods(listed, "hubs", shipped, site, period, tables.site_capacity)
    _on_all_foods(listed, "routes", shipped, labels.route, labels.arc_period, tables.route_capacity)
    _on_each_food(listed, "offers", bought, tables.offer_capacity[period[bought], site[bought]])
    if len(kept):
        room = np.tile(by_site(listed.scenario, "storage_mt"), (len(labels.periods), 1))
        _on_all_foods(listed, "stores", kept, labels.site[network.tail], labels.arc_period, room)
    _on_stocks(listed, lots)
    if len(cash):
        camp = site[cash] - listed.scenario.size("suppliers", "hubs")
        _on_each_food(listed, "retail_prices", cash, tables.retail_capacity[period[cash], camp], listed.delivered)


def _on_all_foods(listed: LimitList, kind: str, arcs: Ints, subject: Ints, period: Ints, mt: Floats) -> None:
    """`subject` and `period` are by arc, and `mt` by period and subject. A blank is no limit."""
    arcs = arcs[~np.isnan(mt[period[arcs], subject[arcs]])]
    if not len(arcs):
        return
    rank = listed.site_rank
    if kind == "routes":
        start, end = rank[listed.labels.route_ends]
        rank = start * len(rank) + end
    key = period[arcs] * (rank.max() + 1) + rank[subject[arcs]]
    _, first, limit = np.unique(key, return_index=True, return_inverse=True)
    subject, period = subject[arcs[first]], period[arcs[first]]
    listed.count_arcs(listed.declare(kind, mt[period, subject], subject, period)[limit], arcs)


def _on_each_food(listed: LimitList, kind: str, arcs: Ints, mt: Floats, weight: Floats | None = None) -> None:
    """For arcs from the origin. `mt` is by those arcs and the rows of commodities, and `weight` by food."""
    if np.isnan(mt).all():
        return
    labels = listed.labels
    site = labels.site[listed.network.head[arcs]]
    period = labels.arc_period[arcs]
    lot = labels.lot[labels.stream[arcs]]
    key = (period * len(labels.sites) + listed.site_rank[site]) * len(labels.use_by) + lot
    first = first_of_each(key)
    tallies = listed.tally(arcs, np.searchsorted(key[first], key), len(first))
    mt = mt[first][:, listed.food_row]
    place, food = np.nonzero(~np.isnan(mt))
    limits = listed.declare(kind, mt[place, food], site[first[place]], period[first[place]], food)
    listed.count_tallies(limits, tallies[place], food, 1.0 if weight is None else weight[food])


def _on_stocks(listed: LimitList, lots: Lots) -> None:
    labels = listed.labels
    arcs = np.flatnonzero(listed.is_step(Step.TAKE_STOCK))
    if not len(arcs):
        return
    shape = len(labels.sites), len(labels.periods), len(labels.use_by)
    of_lots = np.ravel_multi_index((lots.site, lots.period, lots.lot), shape)
    of_arcs = labels.site[listed.network.head[arcs]], labels.arc_period[arcs], labels.lot[labels.stream[arcs]]
    places, place = np.unique(of_lots, return_inverse=True)
    mt = np.full((len(places), listed.network.foods), np.nan)
    mt[place, lots.food] = lots.mt
    mt = mt[positions(np.ravel_multi_index(of_arcs, shape), places)]
    is_dated = labels.lot[labels.stream[arcs]] > 0
    _on_each_food(listed, "stocks", arcs[~is_dated], mt[~is_dated])
    _on_each_food(listed, "dated_stocks", arcs[is_dated], mt[is_dated])
