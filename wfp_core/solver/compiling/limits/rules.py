"""For each rule, over its periods together or in each one:

    in tonnes:    min <= counted <= max
    as a share:   min * whole <= counted <= max * whole

`bought` counts orders, and its whole is all orders. `cash` counts what cash buys, and its whole is all that is eaten.
"""

from typing import Any

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.solver.compiling.labels import Step
from wfp_core.solver.compiling.limits.listing import LimitList


def add_rules(listed: LimitList) -> None:
    table = listed.scenario["rules"]
    first, last = listed.labels.periods.spans(table)
    rules = table.to_dict("records")
    for row in sorted(range(len(rules)), key=lambda row: (rules[row]["name"], first[row])):
        _add(listed, row, rules[row], np.arange(first[row], last[row] + 1))


def _add(listed: LimitList, row: int, rule: dict[Any, Any], periods: Ints) -> None:
    period = listed.labels.period[listed.network.head]
    starts = periods if rule["each_period"] else periods[:1]
    is_counted, is_in_whole, tonnes = _measured(listed, rule)

    def tallied(is_chosen: Flags) -> Ints:
        arcs = np.flatnonzero(is_chosen & (period >= periods[0]) & (period <= periods[-1]))
        return listed.tally(arcs, (period[arcs] - periods[0]) * rule["each_period"], len(starts))[:, None]

    is_share = rule["unit"] == "share"
    counted = tallied(is_counted)
    others = tallied(is_in_whole & ~is_counted & is_share)
    foods = _foods(listed, rule)
    for sign, bound in ((-1.0, rule["min"]), (1.0, rule["max"])):
        if np.isnan(bound) or (sign < 0 and bound == 0):
            continue
        share = bound * is_share
        limits = listed.declare("rules", np.full(len(starts), sign * (bound - share)), row, starts)[:, None]
        listed.count_tallies(limits, counted, foods, sign * (1 - share) * tonnes[foods])
        listed.count_tallies(limits, others, foods, -sign * share * tonnes[foods])
        listed.allow_less &= sign > 0 and not is_share


def _measured(listed: LimitList, rule: dict[Any, Any]) -> tuple[Flags, Flags, Floats]:
    """By arc, what is counted and what is in the whole; and by food, the real tonnes for each one there."""
    scenario = listed.scenario
    labels = listed.labels
    site = labels.site[listed.network.head]
    is_named = np.ones(len(labels.sites), bool)
    if name := rule["supplier"] or rule["camp"]:
        is_named = np.asarray(labels.sites == name)
    if rule["measure"] == "cash":
        is_cash = listed.is_step(Step.BUY_WITH_CASH)
        return is_cash & is_named[site], (is_cash | listed.is_issue) & is_named[site], listed.delivered
    if rule["origin"]:
        is_named[: scenario.size("suppliers")] &= scenario.array("suppliers", "origin") == rule["origin"]
    is_bought = listed.is_step(Step.BUY)
    return is_bought & is_named[site], is_bought, np.ones(listed.network.foods)


def _foods(listed: LimitList, rule: dict[Any, Any]) -> Ints:
    is_chosen = np.ones(listed.network.foods, bool)
    for cell, column in ((rule["commodity"], "name"), (rule["food_group"], "group")):
        if cell:
            is_chosen &= listed.scenario.array("commodities", column)[listed.food_row] == cell
    return np.flatnonzero(is_chosen)
