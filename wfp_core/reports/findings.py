"""The sentence that each analysis leads with."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from wfp_core.analysis.comparison import Comparison
from wfp_core.analysis.diagnosis import diagnose
from wfp_core.analysis.funding import is_late
from wfp_core.analysis.marginals.capacities import bottlenecks
from wfp_core.analysis.marginals.optimum import has_marginals
from wfp_core.analysis.naming import exact, titled
from wfp_core.plan.model import Plan
from wfp_core.reports.nourishment import gaps, what_people_get
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, money, month, months, number, people, percent, sentence

MOST_CAUSES = 2
MARGINAL_NOTE = "Savings and entry prices are marginal values: they hold for a small change to one thing at a time."
WHOLE_RATION_NOTE = (
    "Figures for capacities and camps hold the ration's grams as they are. Those for ration limits and foods left out "
    "are for the ration with no portions, steps or most number of foods."
)
UNCONFIRMED_NOTE = (
    "There are too many figures to confirm each by solving again. Where limits bind together, a saving may be "
    "smaller, and a price cut larger, than shown."
)


def bottleneck_finding(table: pd.DataFrame, currency: str) -> str:
    if table.empty:
        return "No single capacity holds the plan back: one more tonne anywhere would save nothing."
    top = table.iloc[0]
    saving = ("" if top["confirmed"] else "up to ") + money(top["saving_per_mt"], currency)
    what = titled(top["table"], top["name"]) + (f" in {month(top['period'])}" if "period" in table else "")
    return f"The main bottleneck is {what}: one more tonne there would save {saving}."


def main_bottleneck(result: Result, plan: Plan) -> str:
    """For a full plan, the capacity worth most. For a plan under 100%, what stands in the way."""
    settings = plan.scenario.settings
    if plan.is_full and has_marginals(result):
        held = " That is with the ration held as it is." if result._bounds else ""
        return bottleneck_finding(bottlenecks(result), settings.currency) + held
    if result.status != "optimal":
        return "Bottlenecks are not named, because the search stopped before the optimum."
    causes = diagnose(result).causes[:MOST_CAUSES]
    return " ".join(causes) or "The ration is fixed at a basket that does not meet every minimum."


def limit_finding(table: pd.DataFrame, currency: str) -> str:
    if table.empty or not table["saving_per_percent"].iat[0]:
        return "No ration limit adds to the cost."
    top = table.iloc[0]
    saving = money(top["saving_per_percent"], currency)
    limit = f"the {top['limit']} for {top['name']} ({exact(top['amount'])} {top['unit']}".strip() + ")"
    limit += f" in {top['ration']}" if "ration" in table else ""
    return f"The dearest limit is {limit}: loosening it by 1% would save about {saving}."


def entry_finding(table: pd.DataFrame, currency: str) -> str:
    possible = table.dropna(subset="entry_price_per_mt")
    if possible.empty:
        return "No food that is left out would enter the ration at a lower price."
    top = possible.iloc[0]
    entry, now = (money(top[column], currency) for column in ("entry_price_per_mt", "price_per_mt"))
    return f"{top['commodity']} is nearest to joining the ration: below {entry} a tonne, against {now} now."


def camp_finding(table: pd.DataFrame, currency: str) -> str:
    fed = table.dropna(subset="cost_per_person_day").sort_values("cost_per_person_day")
    if fed.empty:
        return "No camp has people to feed."
    low, high = (
        f"{money(row['cost_per_person_day'], currency)} in {row['camp']}" for row in (fed.iloc[0], fed.iloc[-1])
    )
    return (
        f"Feeding one person for a day costs {low}."
        if len(fed) == 1
        else f"Feeding one person for a day costs from {low} to {high}."
    )


def funding_finding(curve: pd.DataFrame, currency: str) -> str:
    if curve.empty or not curve["coverage"].any():
        return "There is no funding curve: there is nobody to feed, or some minimum cannot be met at any budget."
    top, today = curve[~curve["is_today"]].iloc[-1], curve[curve["is_today"]]
    cost = money(top["budget"], currency)
    most = f"a full ration costs {cost}" if top["is_full"] else f"no budget buys more than {_bought(top)}, at {cost}"
    left_out = f" That leaves out {top['left_out']}." if top["left_out"] else ""
    if today.empty:
        return sentence(f"{most}.{left_out}")
    now = today.iloc[0]
    budget = money(now["budget"], currency)
    if is_late(curve):
        late = f"Funding of {budget} buys {percent(now['coverage'])} of a full ration in the leanest month"
        return f"{late}, as some of it comes too late; {most}.{left_out}"
    is_short = now["budget"] < top["budget"] and (now["coverage"], now["is_full"]) < (top["coverage"], top["is_full"])
    gap = f", or {money(top['budget'] - now['budget'], currency)} more" if is_short else ""
    return f"A budget of {budget} buys {_bought(now)}; {most}{gap}.{left_out}"


def _bought(point: pd.Series) -> str:
    share = f"{percent(point['coverage'])} of a full ration"
    if point["is_full"]:
        share = "a full ration"
    elif point["coverage"] == 1:
        share = "the essential minimums but not all the important ones"
    return share if math.isnan(point["kcal"]) else f"{number(point['kcal'])} kcal a day, {share}"


def loss_effect(loss: Mapping[Any, Any], currency: str) -> str:
    if math.isnan(loss["people_cut_off"]):
        return "no plan could be computed"
    effects = []
    if loss["people_cut_off"]:
        effects.append(f"{people(loss['people_cut_off'])} cannot be reached")
    if loss["people_short"] > loss["people_cut_off"]:
        less = "less food" if loss["person_days_lost"] else "enough energy but a poorer ration"
        effects.append(f"{people(loss['people_short'])} {'in all ' if effects else ''}get {less}")
    if loss["person_days_lost"]:
        effects.append(f"{count(loss['person_days_lost'], 'person-day')} of food are lost")
    if loss["nutrients_lost"]:
        effects.append(f"nothing on sale contains {loss['nutrients_lost']}")
    if effects or math.isnan(loss["extra_cost"]):
        when = f" (in {loss['short_in']})" if loss.get("short_in") else ""
        return (listing(effects) or "the ration gives fewer nutrients") + when
    if loss["extra_cost"] > 0:
        return f"the cost rises by {money(loss['extra_cost'], currency)}"
    return "the cost stays the same"


def stress_finding(losses: pd.DataFrame, currency: str) -> str:
    if losses.empty:
        return "The plan uses nothing of this kind."
    worst = losses.to_dict("records")[0]
    return f"The worst loss is {titled(worst['table'], worst['name'])}: without it, {loss_effect(worst, currency)}."


def _changes_in_people(before: Plan, after: Plan) -> list[str]:
    """Who loses all food and, of the others, how many more or fewer there are; with the months, if not all."""
    keys = ["camp", "ration", "period"]
    both = before.camp_shares.merge(after.camp_shares, "outer", keys, suffixes=("_before", ""))
    is_out, was_out = (both[name].eq(True) for name in ("is_left_out", "is_left_out_before"))
    is_cut_off = is_out & ~was_out
    fed, was_fed = both["people"].fillna(0.0).mask(is_out, 0.0), both["people_before"].fillna(0.0).mask(was_out, 0.0)
    gained = (fed - was_fed).mask(is_cut_off, 0.0).groupby(both["period"]).sum().round(6)
    if before.periods != after.periods:
        gained = pd.Series({"": after.people - before.people})
    cut_off, phrases = both["people"].where(is_cut_off, 0.0).groupby(both["period"]).sum(), []
    for amounts, word in ((cut_off, ""), (gained, "more"), (-gained, "fewer")):
        if len(own := amounts[amounts > 0]):
            is_always = len(own) == len(amounts)
            when = "" if is_always else f" in {months(own.index, after.periods)}"
            size = "up to " * (own.nunique() > 1) + count(own.max(), f"{word} person".strip(), f"{word} people".strip())
            phrases.append(f"feeds {size}{when}" if word else f"leaves {size} without food{when}")
    return phrases


def comparison_finding(comparison: Comparison, subject: str, reference: str) -> str:
    before, after, change = comparison.before.plan, comparison.after.plan, comparison.cost_change
    if before is None or after is None or change is None:
        return comparison.cautions[0]
    extra, currency = sum(change.values()), after.scenario.settings.currency
    if math.isclose(before.total_cost, after.total_cost, rel_tol=1e-8, abs_tol=1e-6):
        cost = f"costs the same as {reference}"
    else:
        share = f" ({percent(abs(extra) / before.total_cost)})" if before.total_cost else ""
        cost = f"costs {money(abs(extra), currency)}{share} {'more' if extra > 0 else 'less'} than {reference}"
    also = _changes_in_people(before, after)
    if before.people and after.people and not (before.meets_minimums and after.meets_minimums):
        was, now = (what_people_get(plan).removesuffix(",") for plan in (before, after))
        if was != now:
            also.append(f"gives {now} instead of {was}")
        if after.meets_minimums != before.meets_minimums and not after.meets_minimums and gaps(after):
            also.append(f"falls short on {listing(gaps(after), 3)}")
    if lost := [name for name in after.nutrients_left_out if name not in before.nutrients_left_out]:
        also.append(f"gives no {listing(lost, joint='or')}")
    if found := [name for name in before.nutrients_left_out if name not in after.nutrients_left_out]:
        also.append(f"adds {listing(found)}")
    return f"{subject} {listing([cost, *also])}."
