"""What a plan gives people, in the order in which a nutritionist asks: energy, protein and fat, then the gaps."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd

from wfp_core.analysis.shortages import CUT_OFF, shortages
from wfp_core.plan.measures.verdict import Received, need_met, range_received, shortest_first
from wfp_core.plan.model import Plan
from wfp_core.plan.nutrition import macronutrients
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.solver.result import Result
from wfp_core.wording import count, daily_energy, listing, months, number, people, percent, sentence, span

MOST_SHORTAGES = 3


def energy_varies(plan: Plan) -> bool:
    """Between the baskets of the first ration."""
    kcal = plan.baskets["kcal"][plan.baskets["ration"].isin(plan.ration_names[:1])]
    return bool(kcal.max() > kcal.min() + 0.5)


def what_people_get(plan: Plan) -> str:
    """`a full ration of 2,100 kcal a day`, or `1,365 kcal a day (65% of the need)`."""
    if plan.people and plan.scenario.has("ration_shares") and not plan.meets_minimums:
        return _against_targets(plan)
    baskets = plan.baskets[plan.baskets["ration"] == plan.ration_names[0]]
    if math.isnan(plan.kcal):
        if plan.meets_minimums:
            return "a full ration"
        if not plan.coverage and plan.tonnes:
            return "an incomplete ration"
        least = "at least " if plan.baskets["share"].max() > plan.coverage + 5e-4 else ""
        return (
            f"{least}{percent(plan.coverage)} of {'the essential minimums' if plan.coverage == 1 else 'a full ration'}"
        )
    whose = f" on {plan.ration_names[0]}" if plan.ration_names[1:] else ""
    low = baskets.iloc[int(baskets["kcal"].argmin())]
    if plan.meets_minimums and not whose:
        return f"a full ration of {number(plan.kcal)} kcal a day"
    if plan.meets_minimums:
        return f"full rations, {number(plan.kcal)} kcal a day{whose},"
    if energy_varies(plan):
        return f"from {number(low['kcal'])} to {number(baskets['kcal'].max())} kcal a day{whose}"
    return daily_energy(low["kcal"], low["energy"]) + whose


def _fed_rows(plan: Plan) -> pd.DataFrame:
    """The rows of `camp_shares` that a plan, or a view of it, feeds."""
    return plan.camp_shares[plan.camp_shares["basket"].isin(plan.baskets["basket"])]


def _planned_at(plan: Plan) -> str:
    """The first ration's targets, as `60%` or `60% to 100%`. Blank if it is planned in full."""
    fed = _fed_rows(plan)
    targets = fed["target"][fed["ration"].isin(plan.ration_names[:1])]
    return span(percent(targets.min()), percent(targets.max())) if (targets < 1).any() else ""


def _against_targets(plan: Plan) -> str:
    """Several rations are told of by their shares, since each has its own need."""
    fed = _fed_rows(plan)
    least, most = range_received(fed)
    if not plan.ration_names[1:]:
        return least.up_to(most)
    if plan.fed_meet_targets:
        return f"rations planned at {span(percent(least.target), percent(most.target))}"
    met = need_met(fed)
    if met.min() >= most.target:
        return "rations that miss some minimums"
    of_what = "their need" if fed["energy"].isna().any() else "their energy need"
    return f"{span(percent(met.min()), percent(met.max()))} of {of_what}"


def macros(plan: Plan) -> dict[str, str]:
    """Energy, protein and fat by name: `2,206 kcal (105%)`. They are means if the ration varies."""
    rows = plan.nutrition.iloc[list(macronutrients(plan.scenario).values())]
    return {row["nutrient"]: _amount(row) for row in rows.to_dict("records")}


def _amount(row: dict[Any, Any]) -> str:
    share = "" if pd.isna(row["coverage"]) else f" ({percent(row['coverage'])})"
    return f"{number(row['supplied'])} {row['unit']}".strip() + share


def gaps(plan: Plan) -> list[str]:
    """The nutrients that fall short, the worst first, each with the lowest share of its minimum that anyone fed gets.

    Energy, protein and fat are left to `macros`, unless that gives a mean.
    """
    told = [] if plan.ration_varies else list(macros(plan))
    return [
        f"{nutrient} ({percent(share)}{', only reported' if priority == 'reported' else ''})"
        for nutrient, priority, share in plan.nutrient_gaps.to_numpy()
        if nutrient not in told
    ]


def nutrition_finding(plan: Plan, subject: str = "the ration") -> str:
    """For the first ration. It claims no minimum that the ration does not have, or that only its mean meets."""
    if not plan.people:
        return ""
    table = plan.nutrition
    is_mean = plan.ration_varies
    macro_rows = table.iloc[list(macronutrients(plan.scenario).values())]
    lines = []
    if first := listing(f"{name.lower()} {amount}" for name, amount in macros(plan).items()):
        against = "against the daily need, " if macro_rows["coverage"].notna().any() else ""
        lines.append(sentence(f"{against}{subject} gives {'on average ' * is_mean}{first}."))
    it = "it" if lines else subject
    if lacks := _lacks(plan, it):
        lines.append(lacks)
    elif table["coverage"].notna().any() and not table["shortfall"].any():
        planned = _planned_at(plan)
        meets = f"is planned at {planned}, and meets that share of" if planned else "meets"
        lines.append(sentence(f"{it} {meets} every nutrient minimum."))
    return " ".join(lines)


def _lacks(plan: Plan, subject: str) -> str:
    """Each nutrient and food that the first ration lacks, at its lowest. Blank if there is none."""
    short = gaps(plan)
    foods = [
        f"{name} ({number(grams)} g of {number(minimum)} g)" for name, minimum, grams in plan.food_shortfalls.to_numpy()
    ]
    of_target = f" of its {planned} target" if (planned := _planned_at(plan)) else ""
    lacks = [f"falls short{of_target} on {listing(short, len(short))}"] if short else []
    lacks += [f"has too little {listing(foods)}"] if foods else []
    lowest = "; each is the lowest in any camp and period" if plan.ration_varies else ""
    return sentence(f"{subject} {', and '.join(lacks)}{lowest}.") if lacks else ""


def shortfalls(result: Result) -> list[str]:
    """What a plan that is short lacks. Empty for one that meets its targets."""
    plan = result.plan
    if plan is None or plan.meets_targets:
        return []
    found = shortages(result)
    # A group that is short in several ways is told of at its worst.
    told = found.drop_duplicates(["camps", "ration", "has_food"]).head(MOST_SHORTAGES)
    lines = [_who_is_short(plan, row) for row in told.to_dict("records")]
    if len(told) < len(found):
        lines.append(_in_all(plan))
    if plan.nutrients_left_out:
        lines.append(f"Nothing on sale contains {listing(plan.nutrients_left_out, joint='or')}.")
    for name in plan.ration_names:
        own = plan.on_ration(name)
        if not own.fed_meet_targets and len(own.ration):
            subject = f"the ration {name}" if plan.ration_names[1:] else "the ration"
            lines.append(_lacks(own, subject) if own.ration_varies else nutrition_finding(own, subject))
    return [line for line in lines if line]


def _who_is_short(plan: Plan, row: dict[Any, Any]) -> str:
    is_everyone = len(row["camps"]) == plan.camp_shares["camp"].nunique() > 1
    where = "every camp" if is_everyone else listing(row["camps"], 4)
    whose = f" on {row['ration']}" if plan.camp_shares["ration"].nunique() > 1 else ""
    when = f" in {row['when']}" if row["when"] and row["when"] != months(plan.periods, plan.periods) else ""
    varies = number(row["fewest_people"]) != number(row["people"])
    who = "up to " * varies + people(row["people"]) + whose
    if row["why"] == CUT_OFF:
        paid_for = " that a grant may pay for" * plan.scenario.has("grants")
        return f"No food{paid_for} can reach {where}{when}, which leaves out {who}."
    least = Received.of(row | {"is_short": True})
    most = replace(least, kcal=row["most_kcal"], energy=row["most_energy"], share=row["most_share"])
    why = f", because {row['why']}" if row["why"] else ""
    return sentence(f"{'the ' * (not varies)}{who} in {where} get {least.up_to(most)}{when}{why}.")


def _in_all(plan: Plan) -> str:
    short = plan.camp_shares.query("is_short")
    by_period = short.groupby("period").agg(people=("people", "sum"), camps=("camp", "nunique"))
    most = people(by_period["people"].max())
    camps = short["camp"].nunique()
    when = months(short["period"], plan.periods)
    if by_period["camps"].min() < camps:
        return f"In all, {count(camps, 'camp')} are short at some time in {when}, with up to {most} short at once."
    who = "up to " * (by_period["people"].nunique() > 1) + most
    return f"In all, {who} in {count(camps, 'camp')} are short{when and ' in ' + when}."


def shortfall_tag(plan: Plan) -> str:
    """A few words on a plan that is short, for wherever there is no room for more. Blank for any other."""
    parts = []
    if not plan.fed_meet_targets and plan.people:
        worst = shortest_first(plan.camp_shares.query("~is_left_out")).iloc[0]
        against = f", against a target of {percent(worst['target'])}" if worst["target"] < 1 else ""
        if worst["energy"] < worst["target"] * (1 - TOLERANCE):
            parts.append(f"Down to {percent(worst['energy'])} of the energy need{against}")
        elif pd.isna(worst["energy"]) and 0 < worst["share"] < worst["target"]:
            parts.append(f"Down to {percent(worst['share'])} of a full ration{against}")
        else:
            parts.append("Some minimums not met" if worst["has_food"] else "Some people get no food")
    if plan.camps_left_out:
        parts.append(f"{people(plan.people_left_out)} left out")
    if plan.nutrients_left_out:
        parts.append(f"{count(len(plan.nutrients_left_out), 'nutrient')} left out")
    return "; ".join(parts)


def verdict(plan: Plan) -> str:
    """Whether anyone is short, in one sentence."""
    tag = shortfall_tag(plan)
    if not plan.meets_targets:
        return f"The plan is short: {tag[:1].lower()}{tag[1:]}."
    return "No camp is short." if plan.is_full else f"No camp is short of its target: {planned_rations(plan)}."


def planned_rations(plan: Plan) -> str:
    """`the ration is planned at 60%`, or `General is planned at 60% and Schools at 80%`, for those under 100%."""
    reduced = {name: at for name in plan.ration_names if (at := _planned_at(plan.on_ration(name)))}
    names = list(reduced) if plan.whole.ration_names[1:] else ["the ration"] * len(reduced)
    verbs = ["is planned at", *["at"] * len(reduced)]
    return (
        listing(map(" ".join, zip(names, verbs, reduced.values(), strict=False))) or "some are planned to get no food"
    )


def group_findings(plan: Plan) -> list[str]:
    """Under priorities, one sentence on what the people on each ration get. Otherwise none."""
    if not plan.scenario.has("ration_shares") or plan.is_full or plan.camp_shares["ration"].nunique() < 2:
        return []
    groups = []
    for name, rows in plan.camp_shares.groupby("ration", sort=False):
        least, most = range_received(rows)
        groups.append(f"those on {name} get {least.up_to(most)}")
    return [f"Following the priorities set, {listing(groups, len(groups))}."]


def least_received(plan: Plan) -> str:
    """`the worst off would get …`, for a plan that is only being considered."""
    return f"the worst off would get {plan.worst_off.in_words}" if plan.worst_off else "there is nobody to feed"
