"""The sentence that sets one plan against another."""

import math

import pandas as pd

from wfp_core.analysis.comparison import Comparison
from wfp_core.plan.model import Plan
from wfp_core.reports.nourishment import gaps, what_people_get
from wfp_core.wording import count, listing, money, months, number, people, percent, tonnes


def _changes_in_people(before: Plan, after: Plan) -> list[str]:
    """Who loses all food and, of the others, how many more or fewer there are; with the months, if not all."""
    keys = ["camp", "ration", "period"]
    both = before.camp_shares.merge(after.camp_shares, "outer", keys, suffixes=("_before", ""))
    is_out, was_out = (both[name].eq(True) for name in ("is_left_out", "is_left_out_before"))
    is_cut_off = is_out & ~was_out
    fed = both["people"].fillna(0.0).mask(is_out, 0.0)
    was_fed = both["people_before"].fillna(0.0).mask(was_out, 0.0)
    gained = (fed - was_fed).mask(is_cut_off, 0.0).groupby(both["period"]).sum().round(6)
    if before.periods != after.periods:
        gained = pd.Series({"": after.people - before.people})
    cut_off = both["people"].where(is_cut_off, 0.0).groupby(both["period"]).sum()
    phrases = []
    for amounts, word in ((cut_off, ""), (gained, "more"), (-gained, "fewer")):
        if len(own := amounts[amounts > 0]):
            is_always = len(own) == len(amounts)
            when = "" if is_always else f" in {months(own.index, after.periods)}"
            size = "up to " * (own.nunique() > 1) + count(own.max(), f"{word} person".strip(), f"{word} people".strip())
            phrases.append(f"feeds {size}{when}" if word else f"leaves {size} without food{when}")
    return phrases


def changes_in_reserve(before: Plan, after: Plan) -> list[str]:
    """A plan may cost less only because it keeps less."""
    was, now = (plan.tonnage.closing_reserve for plan in (before, after))
    phrases = []
    if tonnes(was) != tonnes(now):
        phrases.append(f"ends with {tonnes(now)} in reserve instead of {number(was)}")
    was, now = (plan.reserves.groupby("period")["gap_mt"].sum().to_numpy().max(initial=0.0) for plan in (before, after))
    if tonnes(was) != tonnes(now) and len(after.reserves):
        phrases.append(
            f"misses its reserve by up to {tonnes(now)} instead of {number(was)}" if now else "meets its reserve"
        )
    return phrases


def comparison_finding(comparison: Comparison, subject: str, reference: str) -> str:
    before = comparison.before.plan
    after = comparison.after.plan
    change = comparison.cost_change
    if after is None:
        return f"{subject} has no plan."
    currency = after.scenario.settings.currency
    if before is None:
        given = f"gives {what_people_get(after).removesuffix(',')}" if after.people else "feeds nobody"
        left_out = [f"leaves {people(after.people_left_out)} without food"] if after.camps_left_out else []
        outcome = listing([f"costs {money(after.total_cost, currency)}", given, *left_out])
        return f"{subject} {outcome}, where before there was no plan."
    if change is None:
        return comparison.mismatches[0]
    extra = sum(change.values())
    if math.isclose(before.total_cost, after.total_cost, rel_tol=1e-8, abs_tol=1e-6):
        cost = f"costs the same as {reference}"
    else:
        share = f" ({percent(abs(extra) / before.total_cost)})" if before.total_cost else ""
        cost = f"costs {money(abs(extra), currency)}{share} {'more' if extra > 0 else 'less'} than {reference}"
    also = [*_changes_in_people(before, after), *changes_in_reserve(before, after)]
    if before.people and after.people and not (before.meets_minimums and after.meets_minimums):
        was, now = (what_people_get(plan).removesuffix(",") for plan in (before, after))
        if was != now:
            also.append(f"gives {now} instead of {was}")
        if before.fed_meet_targets and not after.fed_meet_targets and gaps(after):
            also.append(f"falls short on {listing(gaps(after), 3)}")
    if lost := [name for name in after.nutrients_left_out if name not in before.nutrients_left_out]:
        also.append(f"gives no {listing(lost, joint='or')}")
    if found := [name for name in before.nutrients_left_out if name not in after.nutrients_left_out]:
        also.append(f"adds {listing(found)}")
    return f"{subject} {listing([cost, *also])}."
