"""For the hubs together and for each camp, each food, and the end of each period t, a soft limit:

    reserve days / days of u  *  what is issued in u  -  what is kept at the end of t  <=  0

where u is the next period, or t itself for the last. A closing reserve is kept in a point of its own, whose demand is
the same share of the last period's rations. Where cash buys part of those, a hard limit keeps it to the part in kind.
"""

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.scenario.reserves import camp_reserve_days, hub_reserve_days, missing_tonne_weights
from wfp_core.solver.compiling.labels import THE_HUBS, Step
from wfp_core.solver.compiling.limits.listing import LimitList


def add_reserves(listed: LimitList) -> None:
    scenario = listed.scenario
    labels = listed.labels
    first_camp = scenario.size("suppliers", "hubs")
    start = labels.site[listed.network.tail]
    end = labels.site[listed.network.head]
    is_kept = listed.is_step(Step.KEEP)

    everywhere = np.zeros(len(end), np.int64)
    in_hubs = np.where(is_kept & (start < first_camp), 0, -1)
    _add(listed, np.array([THE_HUBS]), hub_reserve_days(scenario)[None, :], everywhere, in_hubs)

    days = camp_reserve_days(scenario)
    camps = first_camp + np.flatnonzero(days)
    camps = camps[np.argsort(listed.site_rank[camps])]
    place = np.full(len(labels.sites) + 1, -1)
    place[camps] = np.arange(len(camps))
    by_period = np.tile(days[camps - first_camp, None], len(labels.periods))
    _add(listed, camps, by_period, place[end], np.where(is_kept, place[start], -1))


def _add(listed: LimitList, sites: Ints, days: Floats, serves: Ints, keeps: Ints) -> None:
    """`days` is by site and period. By arc: which of the sites `serves` its end, and which `keeps` its food, or -1."""
    labels = listed.labels
    periods = len(labels.periods)
    ends_in = labels.period[listed.network.head]

    def tallied(place: Ints, period: Ints) -> tuple[Ints, Ints]:
        arcs = np.flatnonzero(place >= 0)
        group = place[arcs] * periods + period[arcs]
        sizes = np.bincount(group, minlength=days.size)
        return listed.tally(arcs, group, days.size).reshape(days.shape), sizes.reshape(days.shape)

    issued, ways_to_issue = tallied(np.where(listed.is_issue, serves, -1), ends_in)
    kept, stores = tallied(keeps, labels.arc_period)
    ahead = np.minimum(np.arange(periods) + 1, periods - 1)
    foods = np.arange(listed.network.foods)

    def declare(place: Ints, period: Ints, sign: float, penalty: Floats | float) -> None:
        place, period = place[:, None], period[:, None]
        limits = listed.declare("reserves", np.zeros((len(place), len(foods))), sites[place], period, foods, penalty)
        share = days[place, period] / labels.periods.days[ahead[period]]
        listed.count_tallies(limits, issued[place, ahead[period]], foods, sign * share)
        listed.count_tallies(limits, kept[place, period], foods, -sign)

    place, period = np.nonzero(days * ways_to_issue[:, ahead])
    declare(place, period, 1.0, missing_tonne_weights(listed.scenario)[listed.food_row])
    with_cash = np.unique(serves[listed.is_step(Step.BUY_WITH_CASH) & (ends_in == periods - 1) & (serves >= 0)])
    with_cash = with_cash[days[with_cash, -1] * stores[with_cash, -1] > 0]
    declare(with_cash, np.full(len(with_cash), periods - 1), -1.0, np.inf)
