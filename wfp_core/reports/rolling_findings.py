"""What rolling forward will do that a planner might not expect."""

import pandas as pd

from wfp_core.analysis.rolling import written_off
from wfp_core.analysis.rolling_rules import rules_under_way
from wfp_core.plan.model import Plan
from wfp_core.wording import listing, month, percent, tonnes


def rolling_notes(plan: Plan, *, add_month: bool) -> list[str]:
    plan = plan.whole
    notes = []
    if len(expired := written_off(plan)):
        lots = (f"{tonnes(mt)} of {food} at {site}" for site, food, mt in expired.to_numpy())
        notes.append(f"Stock that is past its date after {month(plan.periods[0])} is written off: {listing(lots, 4)}.")
    notes += [_what_is_left(rule) for _, rule in rules_under_way(plan).iterrows()]
    rules = plan.scenario["rules"]
    ends = plan.proposal.periods.spans(rules)[1]
    ending = rules["name"][(ends == len(plan.periods) - 1) & ~rules["each_period"] & (rules["unit"] != "share")]
    if add_month and len(ending):
        names = listing(f"“{name}”" for name in ending)
        notes.append(f"A total in tonnes keeps its own months, so the added month is not under {names}.")
    return notes


def _what_is_left(rule: pd.Series) -> str:
    is_share = rule["unit"] == "share"
    written = percent if is_share else tonnes
    limits = {"at least": rule["min"], "at most": rule["max"]}
    bounds = listing(f"{words} {written(bound)}" for words, bound in limits.items() if pd.notna(bound))
    basis = " That meets the rule over all its months, if their tonnes stay as now planned." if is_share else ""
    return f"For its remaining months, “{rule['name']}” becomes {bounds}.{basis}"
