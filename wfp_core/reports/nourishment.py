"""What a plan gives people, in the order in which a nutritionist asks: energy, protein and fat, then the gaps."""

import math
from typing import Any

import pandas as pd

from wfp_core.analysis.shortages import CUT_OFF, shortages
from wfp_core.plan.model import Plan
from wfp_core.plan.nutrition import macronutrients
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, months, number, people, percent

MOST_SHORTAGES = 3


def energy_words(kcal: float, of_need: float) -> str:
    need = "" if math.isnan(of_need) else f" ({percent(of_need)} of the need)"
    return f"{number(kcal)} kcal a day{need}"


def what_people_get(plan: Plan) -> str:
    """`a full ration of 2,100 kcal a day`, or `1,365 kcal a day (65% of the need)`."""
    baskets = plan.baskets[plan.baskets["ration"] == plan.ration_names[0]]
    if math.isnan(plan.kcal):
        if plan.meets_minimums:
            return "a full ration"
        least = "at least " if plan.baskets["share"].max() > plan.coverage + 5e-4 else ""
        return (
            f"{least}{percent(plan.coverage)} of {'the essential minimums' if plan.coverage == 1 else 'a full ration'}"
        )
    whose = f" on {plan.ration_names[0]}" if plan.ration_names[1:] else ""
    low = baskets.iloc[int(baskets["kcal"].argmin())]
    high = baskets["kcal"].max()
    if plan.meets_minimums and not whose:
        return f"a full ration of {number(plan.kcal)} kcal a day"
    if plan.meets_minimums:
        return f"full rations, {number(plan.kcal)} kcal a day{whose},"
    if high > low["kcal"] + 0.5:
        return f"from {number(low['kcal'])} to {number(high)} kcal a day{whose}"
    return energy_words(low["kcal"], low["energy"]) + whose


def macros(plan: Plan) -> dict[str, str]:
    """Energy, protein and fat by name: `2,206 kcal (105%)`."""
    rows = plan.nutrition.iloc[list(macronutrients(plan.scenario).values())]
    return {row["nutrient"]: _amount(row) for row in rows.to_dict("records")}


def _amount(row: dict[Any, Any]) -> str:
    share = "" if pd.isna(row["coverage"]) else f" ({percent(row['coverage'])})"
    return f"{number(row['supplied'])} {row['unit']}".strip() + share


def gaps(plan: Plan) -> list[str]:
    """The other nutrients that fall short, the worst first, each with the lowest share of its minimum given."""
    table = plan.nutrition.drop(list(macronutrients(plan.scenario).values())).query("shortfall > 0")
    given = (1 - table["shortfall"] / table["minimum"]).sort_values(kind="stable")
    priority = table.get("priority", pd.Series("", table.index))
    return [
        f"{table['nutrient'][row]} ({percent(share)}{', only reported' if priority[row] == 'reported' else ''})"
        for row, share in zip(given.index, given, strict=True)
    ]


def nutrition_finding(plan: Plan) -> str:
    if not plan.people:
        return ""
    first = listing(f"{name.lower()} {amount}" for name, amount in macros(plan).items())
    lead = f"Against the daily need, the ration gives {first}. " if first else ""
    if short := gaps(plan):
        return f"{lead}It falls short on {listing(short, len(short))}."
    is_met = not plan.nutrition["shortfall"].any()
    return f"{lead}{'It meets every nutrient minimum.' if is_met else ''}".strip()


def worst_fed(plan: Plan) -> Plan:
    """The plan narrowed to the basket with the lowest share."""
    baskets = plan.baskets
    if len(baskets) < 2:
        return plan
    lowest = baskets.iloc[int(baskets["share"].round(6).argmin())]
    return plan.during(lowest["period"] or None).on_basket(int(lowest["basket"]))


def shortfalls(result: Result) -> list[str]:
    """What a plan under 100% lacks. Empty for a full one."""
    plan = result.plan
    if plan is None or plan.is_full:
        return []
    found = shortages(result).to_dict("records")
    lines = [_who_is_short(plan, row) for row in found[:MOST_SHORTAGES]]
    if rest := found[MOST_SHORTAGES:]:
        camps = count(len({camp for row in rest for camp in row["camps"]}), "camp")
        lines.append(f"Others, in {camps}, get from {percent(rest[0]['share'])} to {percent(rest[-1]['share'])}.")
    if plan.nutrients_left_out:
        lines.append(f"Nothing on sale contains {listing(plan.nutrients_left_out, joint='or')}.")
    if not plan.meets_minimums and plan.people:
        worst = worst_fed(plan)
        where = "The ration" if worst is plan else "The leanest ration"
        lines.append(
            nutrition_finding(worst)
            .replace("Against the daily need, the ration", where)
            .replace("It meets", "That meets")
        )
        if not worst.nutrition["shortfall"].any() and plan.coverage < 1:
            lines.append("A minimum for a food or food group is not met.")
    return lines


def _who_is_short(plan: Plan, row: dict[Any, Any]) -> str:
    is_everyone = len(row["camps"]) == plan.camp_shares["camp"].nunique() > 1
    who = "every camp" if is_everyone else listing(row["camps"], 4)
    whose = f" on {row['ration']}" if plan.camp_shares["ration"].nunique() > 1 else ""
    when = f" in {row['when']}" if row["when"] and row["when"] != months(plan.periods, plan.periods) else ""
    if row["why"] == CUT_OFF:
        return f"No food can reach {who}{when}, which leaves out {people(row['people'])}{whose}."
    gets = (
        f"{percent(row['share'])} of a full ration"
        if math.isnan(row["kcal"])
        else energy_words(row["kcal"], row["energy"])
    )
    why = f", because {row['why']}" if row["why"] else ""
    return f"The {people(row['people'])}{whose} in {who} get {gets}{when}{why}."


def shortfall_tag(plan: Plan) -> str:
    """A few words for the corner of every slide of a plan under 100%."""
    parts = []
    if not plan.meets_minimums and plan.people:
        energy = plan.baskets["energy"].min()
        if pd.isna(energy):
            parts.append(f"{percent(plan.coverage)} of a full ration")
        else:
            parts.append(
                f"Down to {percent(energy)} of the energy need" if energy < 1 - 1e-6 else "Some minimums not met"
            )
    if plan.camps_left_out:
        parts.append(f"{people(plan.people_left_out)} left out")
    if plan.nutrients_left_out:
        parts.append(f"{count(len(plan.nutrients_left_out), 'nutrient')} left out")
    return "; ".join(parts)
