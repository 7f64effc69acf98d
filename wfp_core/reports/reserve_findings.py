"""The sentences and tables about the reserve. Its weight is no money, and is never shown as any."""

import pandas as pd

from wfp_core.analysis.reserve import Cause
from wfp_core.plan.model import Plan
from wfp_core.reports.month_tables import MonthTable
from wfp_core.scenario.reserves import camp_reserve_days, has_reserve, hub_reserve_days
from wfp_core.wording import count, listing, money, month, months, number, percent, sentence, tonnes

THE_HUBS = "All hubs together"
MOST_CAUSES = 3
COVER_NOTE = "Days of cover are how long the stock at a month's end would last, at the next month's rate of use."
_CAUSES: dict[Cause, str] = {
    "no_store": "there is no store to keep it in",
    "no_room": "every store within reach is full",
    "no_arrival": "no order can reach a store by then",
    "no_capacity": "a supplier, road, hub or store is at its limit on every way there",
    "dearer": "keeping more would cost more than the reserve weight allows",
    "no_money": "the money does not stretch to it, and rations come first",
    "rules": "a rule leaves no way to keep more",
    "other": "the plan's other limits leave no way to keep more, or the search stopped early",
}


def reserve_finding(plan: Plan) -> str:
    """For the whole plan. Blank if it has no reserve."""
    if not has_reserve(plan.scenario):
        return ""
    reserves = plan.whole.reserves
    periods = plan.whole.periods
    subject = f"The reserve of {_targets(plan)}"
    if reserves.empty:
        return f"{subject} needs no stock, because no food is handed out in kind there."
    if (gaps := reserves.query("gap_mt > 0")).empty:
        return f"{subject} is kept in full."
    when = f" at the end of {months(gaps['period'], periods)}" if periods else ""
    if not reserves["mt"].any():
        return f"{subject} is not kept at all."
    worst = gaps.iloc[int((gaps["days"] / gaps["target_days"]).round(6).argmin())]
    where = f"at {worst['site']}" if worst["site"] else "in the hubs"
    then = f" in {month(str(worst['period']))}" if gaps["period"].nunique() > 1 else ""
    lowest = f"{_days(float(worst['days']))} of {worst['commodity']} {where}{then}"
    return f"{subject} falls short{when}: at its lowest, {lowest}."


def _days(days: float) -> str:
    """Rounded down, so that a reserve that is short never reads as whole."""
    return count(_rounded_down(days), "day")


def _rounded_down(days: float) -> float:
    return (10 * days + 1e-3) // 1 / 10


def _targets(plan: Plan) -> str:
    def span(days: pd.Series) -> str:
        return ("" if days.min() == days.max() else f"{number(days.min())} to ") + count(days.max(), "day")

    hubs = pd.Series(hub_reserve_days(plan.scenario))
    camps = pd.Series(camp_reserve_days(plan.scenario), plan.scenario["camps"]["name"]).loc[lambda days: days > 0]
    parts = [f"{span(hubs)} in the hubs"] if hubs.any() else []
    if len(camps):
        parts.append(f"{span(camps)} at {camps.index[0] if len(camps) == 1 else count(len(camps), 'camp')}")
    return listing(parts)


def reserve_cost_finding(plan: Plan, extra: float | None) -> str:
    """`extra` is from `reserve_cost`."""
    plan = plan.whole
    lines = []
    if extra is not None:
        share = percent(extra / ((plan.total_cost - extra) or 1.0))
        adds = f"{money(extra, plan.scenario.settings.currency)} ({share})" if round(extra, 2) else "nothing"
        lines.append(f"It adds {adds} to the cost of the same plan with no reserve.")
    if left := plan.tonnage.closing_reserve:
        lines.append(f"The plan ends with {tonnes(left)} in reserve, for the time after it.")
    return " ".join(lines)


def cause_findings(plan: Plan, gaps: pd.DataFrame) -> list[str]:
    """From `reserve_gaps`, the causes of most tonnes first."""
    by_cause = sorted(gaps.groupby("why"), key=lambda group: -group[1]["gap_mt"].sum())
    lines = []
    for _, rows in by_cause[:MOST_CAUSES]:
        rows = rows.sort_values("gap_mt", ascending=False, kind="stable")
        places = listing(rows["site"].replace("", "the hubs").unique(), 3)
        when = f", {months(rows['period'], plan.whole.periods)}" if plan.periods else ""
        lines.append(f"{listing(rows['commodity'].unique(), 4)} at {places}{when}: {rows['why'].map(_CAUSES).iat[0]}.")
    return lines + [f"The table has {count(len(rest), 'other cause')}." for rest in [by_cause[MOST_CAUSES:]] if rest]


def reserve_table(reserves: pd.DataFrame) -> pd.DataFrame:
    """`plan.reserves` or `reserve_gaps`, as it is shown."""
    table = reserves.assign(site=reserves["site"].replace("", THE_HUBS))
    if "why" in table:
        table["why"] = table["why"].map(_CAUSES).map(sentence)
    return table.rename(columns={"mt": "reserve_mt", "days": "cover_days"})


def cover_table(plan: Plan, site: str) -> MonthTable:
    """Days of cover by commodity, under the target. The site is blank for the hubs."""
    own = plan.reserves[plan.reserves["site"] == site]
    periods = list(plan.periods or [""])
    own = own.assign(days=own["days"].map(_rounded_down))
    days = own.pivot_table("days", "commodity", "period", sort=False).reindex(columns=periods)
    target = own.groupby("period")["target_days"].first().reindex(periods).to_frame("Target").T
    lines = pd.concat({site or THE_HUBS: pd.concat([target, days])})
    return MonthTable(("Reserve", "Line"), lines, unit="days")
