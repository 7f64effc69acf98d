"""What each budget buys."""

import streamlit as st

from wfp_core.charts.funding import funding
from wfp_core.charts.spending import spending_so_far
from wfp_core.reports import findings
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import widgets
from wfp_core.ui.common.typed_numbers import number_field
from wfp_core.ui.exploring import energy_first
from wfp_core.ui.frame import shell, sidebar
from wfp_core.ui.state import session

shell.enter()
saved = solving.require_valid()
goal = "fair-shares" if solving.options().goal == "least-cost" else solving.options().goal
currency = saved.settings.currency
answer = st.container()

with st.container(horizontal=True, vertical_alignment="bottom"):
    key = f"budget {session.workspace().revision.id} {saved.settings.budget}"
    budget = number_field(f"Budget ({currency})", saved.settings.budget, key=key, placeholder="No limit", width=240)
    if budget is None and st.session_state[key].strip():  # a slip of the keys is not "no limit"
        budget = saved.settings.budget
    scenario = saved if budget == saved.settings.budget else saved.with_settings(budget=budget)

    @session.saving
    def adopt() -> None:
        session.workspace().save(sidebar.with_goal(scenario, goal), "Changed the budget")
        st.session_state["goal"] = goal

    is_in_force = scenario is saved and (budget is None or solving.options().goal == goal)
    tip = "Saves the budget in the scenario, with a goal that shares any shortage."
    st.button("Plan within this budget", type="primary", disabled=is_in_force, on_click=adopt, help=tip)

offer = st.container()
with answer:
    st.empty()
    curve = studies.funding_curve(scenario)
    widgets.lead(findings.funding_finding(curve, currency))
if curve["coverage"].any():
    widgets.chart(funding(curve, currency), "funding", "The funding curve")
if saved.has_periods:
    st.caption("The curve is for money that is all there from the start. Funding by month is under Tables, Periods.")
funded = studies.other_result(scenario, "funded", goal)
if funded and funded.plan:
    solving.show_shortfall(funded)
    with offer:
        energy_first.offer(scenario, funded.plan, goal)
    if funded.plan.periods:
        widgets.chart(spending_so_far(funded.plan), "spending", "Spending against funding")
widgets.table(
    curve[["budget", "kcal", "coverage"]].dropna(axis=1).rename(columns={"coverage": "share"}),
    "Funding curve",
    currency,
)
