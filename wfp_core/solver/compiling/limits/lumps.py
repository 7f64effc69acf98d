"""Rents and minimum orders, each as a decision y of 0 or 1.

    a hub with a rent:  what enters in each period <= room * y,    what is taken of its stock <= that stock * y
    an order:           minimum * y <= tonnes <= most * y

Where no capacity gives the room or the most, it is all that the plan could ever use.
"""

import numpy as np

from wfp_core.arrays import Floats, Ints, totals
from wfp_core.scenario.caseloads import caseloads_of
from wfp_core.scenario.lumps import minimum_orders
from wfp_core.scenario.reserves import camp_reserve_days, hub_reserve_days
from wfp_core.scenario.tables import MOST_WHOLE_GRAMS
from wfp_core.solver.compiling.by_period import ByPeriod
from wfp_core.solver.compiling.labels import Step
from wfp_core.solver.compiling.limits.listing import LimitList
from wfp_core.solver.compiling.lots import Lots
from wfp_core.solver.compiling.rations import specification_of

MOST_FOODS_AT_THEIR_MOST = 2


def add_rents(listed: LimitList, tables: ByPeriod, lots: Lots) -> tuple[Ints, Floats]:
    """Returns the decisions, and by period and decision the rent that is due, in full cost."""
    scenario = listed.scenario
    labels = listed.labels
    rents = scenario.figures("hubs", "fixed_cost")
    sites = scenario.size("suppliers") + np.flatnonzero(rents)
    sites = sites[np.argsort(listed.site_rank[sites])]
    decisions = listed.decide("hubs", sites, -1, -1)
    place = np.full(len(labels.sites) + 1, -1)
    place[sites] = np.arange(len(sites))
    hub = place[labels.site[listed.network.head]]

    periods = np.arange(len(labels.periods))[:, None]
    room = np.fmin(tables.site_capacity[:, sites], _most_tonnes(listed)[1])
    limits = listed.declare("rents", np.zeros(room.shape), sites, periods)
    arcs = np.flatnonzero(listed.is_step(Step.SHIP) & (hub >= 0))
    listed.count_arcs(limits[labels.period[listed.network.head[arcs]], hub[arcs]], arcs)
    listed.count_decisions(limits, decisions, -room)

    limits = listed.declare("rents", np.zeros(len(sites)), sites, 0)
    arcs = np.flatnonzero(listed.is_step(Step.TAKE_STOCK) & (hub >= 0))
    listed.count_arcs(limits[hub[arcs]], arcs)
    listed.count_decisions(limits, decisions, -totals(place[lots.site], lots.mt, len(sites)))
    return decisions, tables.site_open[:, sites] * rents[sites - scenario.size("suppliers")] * scenario.settings.markup


def add_minimum_orders(listed: LimitList, tables: ByPeriod) -> None:
    labels = listed.labels
    network = listed.network
    least = minimum_orders(listed.scenario)[:, listed.food_row]
    site = labels.site[network.head]
    arcs = np.flatnonzero(listed.is_step(Step.BUY))
    arcs = arcs[least[site[arcs]].any(axis=1)]
    key = labels.arc_period[arcs] * len(labels.sites) + listed.site_rank[site[arcs]]
    _, first, place = np.unique(key, return_index=True, return_inverse=True)
    tallies = listed.tally(arcs, place, len(first))
    is_sold = np.zeros((len(first), network.foods), bool)
    np.logical_or.at(is_sold, place, np.isfinite(network.cost[:, arcs]).T)

    place, food = np.nonzero(is_sold & (least[site[arcs[first]]] > 0))
    supplier, period = site[arcs[first[place]]], labels.arc_period[arcs[first[place]]]
    on_offer = tables.offer_capacity[period, supplier, listed.food_row[food]]
    most = np.fmin(np.fmin(on_offer, tables.site_capacity[period, supplier]), _most_tonnes(listed)[0][food])
    decisions = listed.decide("orders", supplier, period, food)
    for sign, tonnes in ((1.0, most), (-1.0, least[supplier, food])):
        limits = listed.declare("minimum_orders", np.zeros(len(food)), supplier, period, food)
        listed.count_tallies(limits, tallies[place], food, sign)
        listed.count_decisions(limits, decisions, -sign * tonnes)
    listed.allow_less &= not len(decisions)


def _most_tonnes(listed: LimitList) -> tuple[Floats, float]:
    """Of each food, and of all together, that everyone could be issued and keep in a closing reserve."""
    scenario = listed.scenario
    caseloads = caseloads_of(scenario)
    kept = hub_reserve_days(scenario)[-1] + camp_reserve_days(scenario)[caseloads.camp]
    is_last = caseloads.period == len(listed.labels.periods) - 1
    per_gram = float((caseloads.person_days + caseloads.people * kept * is_last).sum()) / 1e6
    grams = np.max(
        [specification_of(scenario, name).most_grams(MOST_WHOLE_GRAMS) for name in caseloads.rations], axis=0
    )
    tonnes = per_gram * grams[listed.food_row] / listed.delivered
    return tonnes, float(
        min(tonnes.sum(), MOST_FOODS_AT_THEIR_MOST * per_gram * MOST_WHOLE_GRAMS / listed.delivered.min())
    )
