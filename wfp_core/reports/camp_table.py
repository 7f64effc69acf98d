"""The plan camp by camp, as text for the brief and the slides."""

import math

from wfp_core.charts.grouping import others
from wfp_core.plan.measures.tonnage import LABELS
from wfp_core.plan.measures.verdict import Received
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.moves import CLOSING_RESERVE
from wfp_core.reports.summary import food_measure
from wfp_core.wording import money, number

MOST_CAMPS = 30


def camp_table(plan: Plan) -> list[list[str]]:
    """The headings, then a row for each camp: the shortest first, then the largest. The rest share a row."""
    currency = plan.scenario.settings.currency
    shares = plan.camp_shares
    table = plan.camps.set_index("camp").query("people > 0")
    leanest = plan.leanest.set_index("camp")
    table["has_food"] = leanest["has_food"]
    table["need_met"] = leanest["need_met"].round(4)
    table["meets_target"] = ~leanest["is_short"]
    table["gets"] = [Received.of(row).in_brief for row in leanest.loc[table.index].to_dict("records")]
    is_unfed = ~table["has_food"] & ~table["meets_target"]
    is_one_ration = shares["ration"].nunique() == 1
    table.loc[is_unfed & (table["mt"] > 0), "gets"] = "No food at times" if is_one_ration else "No food for some"
    table["days"] = shares.query("~is_left_out").groupby("camp")["person_days"].sum()
    table = table.fillna({"days": 0.0}).sort_values("people", ascending=False, kind="stable")
    table = table.sort_values(["meets_target", "has_food", "need_met"], kind="stable")
    rows = [(str(name), table.iloc[[at]]) for at, name in enumerate(table.index[:MOST_CAMPS])]
    if len(table) > MOST_CAMPS:
        rows.append((others(len(table) - MOST_CAMPS, "camp"), table.iloc[MOST_CAMPS:]))
    people = "Most people" if len(plan.periods) > 1 else "People"
    ration = "Leanest ration" if len(shares) > len(leanest) else "Ration"
    written = [["Camp", people, ration, f"{LABELS[food_measure(plan)]} (t)", "Cost", "Per person per day"]]
    for name, own in rows:
        cost = own["cost"].sum()
        days = own["days"].sum()
        figures = number(own["people"].sum()), own["gets"].tolist()[0], number(own["mt"].sum())
        written.append([name, *figures, money(cost, currency), money(cost / days if days else math.nan, currency)])
    if mt := plan.tonnage.closing_reserve:
        cost = money(plan.donor_budget.closing_reserve["total"], currency)
        written.append([f"{CLOSING_RESERVE} ({number(mt)} t)", "", "", "", cost, ""])
    return written
