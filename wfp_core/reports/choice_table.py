"""The ways to fit a budget, side by side, as text."""

from collections.abc import Sequence

import pandas as pd

from wfp_core.analysis.choices import Choice
from wfp_core.plan.measures.verdict import range_received
from wfp_core.plan.model import Plan
from wfp_core.reports.summary import people_fed
from wfp_core.scenario.caseloads import ration_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.wording import count, listing, money, month, number, percent, sentence, span

NOTE = (
    "Each row is a checked plan within this money. Percentages are of a full ration, and kcal are per person per "
    "day. A range runs over camps and months. Fewer people takes the same share of every caseload, and does not say "
    "who is left out."
)


def choice_name(choice: Choice, scenario: Scenario) -> str:
    """`a smaller ration`, to stand in a sentence."""
    return {
        "smaller ration": "a smaller ration",
        "fewer people": "fewer people",
        "fewer months": "fewer months" if scenario.size("periods") > 1 else "fewer days",
        "by priority": "rations by priority",
    }[choice.way]


def choice_table(choices: Sequence[Choice], scenario: Scenario) -> pd.DataFrame:
    """A row for each choice with a plan, and a column for each ration. `scenario` is the one that was too dear."""
    names = ration_names(scenario)
    rows = {}
    for choice in choices:
        if choice.result and (plan := choice.result.plan):
            gets = {f"On {name}" if names[1:] else "Each person gets": _gets(plan, name) for name in names}
            rows[sentence(choice_name(choice, scenario))] = {
                "People fed": people_fed(plan),
                **gets,
                "For": _length(plan, scenario),
                "Cost": money(plan.total_cost, scenario.settings.currency),
            }
    return pd.DataFrame.from_dict(rows, orient="index")


def choice_notes(choices: Sequence[Choice], scenario: Scenario) -> list[str]:
    """On the choices that have no plan, or one that is not proved the best."""
    lacking = [choice_name(each, scenario) for each in choices if not (each.result and each.result.plan)]
    unproved = [choice_name(each, scenario) for each in choices if each.result and each.result.status == "feasible"]
    notes = [f"No plan within this money was found with {listing(lacking, joint='or')}."] if lacking else []
    if unproved:
        notes.append(f"The search stopped early for {listing(unproved)}, so a better plan may exist.")
    return notes


def _gets(plan: Plan, ration: str) -> str:
    """`60%, 1,260 kcal`. A share of 0 can still have energy, if one required food is missing."""
    rows = plan.camp_shares[plan.camp_shares["ration"] == ration]
    if rows.empty:
        return "Nobody is on it"
    least, most = range_received(rows)
    if not most.has_food:
        return "No food"
    parts = [span(percent(least.share), percent(most.share))]
    if not pd.isna(least.kcal):
        parts.append(f"{span(number(least.kcal), number(most.kcal))} kcal")
    is_incomplete = least.is_short and (rows["share"] >= rows["target"]).all()
    return ", ".join(parts) + ", not every minimum" * bool(is_incomplete)


def _length(plan: Plan, original: Scenario) -> str:
    """`7 months and 12 days`."""
    if not plan.periods:
        return count(plan.days, "day")
    last = len(plan.periods) - 1
    days = plan.proposal.periods.days[last]
    unit = "period" if month(plan.periods[0]) == plan.periods[0] else "month"
    if days == periods_of(original).days[last]:
        return count(last + 1, unit)
    return listing([count(last, unit)] * (last > 0) + [count(days, "day")])
