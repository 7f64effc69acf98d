"""The plan camp by camp, as text for the brief and the slides."""

import math

from wfp_core.charts.grouping import others
from wfp_core.plan.model import Plan
from wfp_core.wording import money, number, percent

MOST_CAMPS = 30


def camp_table(plan: Plan) -> list[list[str]]:
    """The headings, then a row for each camp: those who get least first, then the largest. The rest share a row."""
    currency = plan.scenario.settings.currency
    shares = plan.camp_shares
    table = plan.camps.set_index("camp").query("people > 0")
    table["share"] = shares.groupby("camp")["share"].min().round(4)
    table["days"] = shares.query("~is_left_out").groupby("camp")["person_days"].sum()
    table = table.fillna({"days": 0.0}).sort_values(["share", "people"], ascending=[True, False], kind="stable")
    rows = [(str(name), table.iloc[[at]]) for at, name in enumerate(table.index[:MOST_CAMPS])]
    if len(table) > MOST_CAMPS:
        rows.append((others(len(table) - MOST_CAMPS, "camp"), table.iloc[MOST_CAMPS:]))
    people = "Most people" if len(plan.periods) > 1 else "People"
    written = [["Camp", people, "Lowest share", "Tonnes", "Cost", "Per person per day"]]
    for name, own in rows:
        cost = own["cost"].sum()
        days = own["days"].sum()
        figures = number(own["people"].sum()), percent(own["share"].min()), number(own["mt"].sum())
        written.append([name, *figures, money(cost, currency), money(cost / days if days else math.nan, currency)])
    return written
