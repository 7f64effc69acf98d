"""What each limit costs at the margin."""

from functools import partial

import streamlit as st

from wfp_core import analysis
from wfp_core.analysis.marginals.sensitivity import has_marginals, misses_reserve
from wfp_core.charts.ranking import ranking
from wfp_core.reports import findings
from wfp_core.scenario.portions import has_whole_rations
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import widgets
from wfp_core.ui.frame import shell
from wfp_core.wording import money, month, percent

shell.enter()
result, plan = solving.require_plan()
currency = plan.scenario.settings.currency
answer = st.container()
in_money = partial(money, currency=currency)
if not has_marginals(result):
    st.caption("Savings are priced only for a least-cost plan with nobody short. Use What if or Funding for this one.")
    widgets.table(plan.camps, "Camps", currency)
    with answer:
        if finding := studies.main_bottleneck(result, plan):
            widgets.lead(finding)
    st.stop()

views = {
    "Capacities": (analysis.bottlenecks, findings.bottleneck_finding),
    "Ration limits": (analysis.limit_costs, findings.limit_finding),
    "Foods left out": (analysis.entry_prices, findings.entry_finding),
    "Camps": (analysis.camp_costs, findings.camp_finding),
}
view = st.segmented_control("Show", list(views), default="Capacities", required=True, label_visibility="collapsed")
with answer:
    st.empty()
    table = studies.marginal_table(views[view][0], result)
    widgets.lead(views[view][1](table, currency))

if view == "Capacities":
    names = table["name"].mask(table["table"] == "stores", table["name"] + " store") + (
        ", " + table["period"].map(partial(month, short=True)) if plan.periods and len(table) else ""
    )
    chart = ranking(names, table["saving_per_mt"], in_money, "Saving from one more tonne")
elif view == "Ration limits":
    chart = ranking(
        table["name"] + ", " + table["limit"], table["saving_per_percent"], in_money, "Saving from loosening by 1%"
    )
elif view == "Foods left out":
    share = table["entry_price_per_mt"] / table["price_per_mt"]
    chart = ranking(
        table["commodity"], 100 * share, lambda points: percent(points / 100), "Entry price as % of today's price"
    )
else:
    chart = ranking(table["camp"], table["cost_per_person_day"], in_money, "Cost per person per day")
if chart.data[0].x:
    widgets.chart(chart, "ranking", view)
is_confirmed = "confirmed" not in table or table["confirmed"].all()
notes = {
    findings.MARGINAL_NOTE: True,
    findings.FULL_COST_NOTE: plan.donor_budget.is_full_cost,
    findings.MISSED_RESERVE_NOTE: misses_reserve(plan),
    findings.WHOLE_RATION_NOTE: has_whole_rations(plan.scenario),
    findings.UNCONFIRMED_NOTE: not is_confirmed,
}
st.caption(" ".join(note for note, applies in notes.items() if applies))
if len(table):
    widgets.table(table.drop(columns="confirmed", errors="ignore"), view, currency)
