"""What each budget buys."""

import streamlit as st

from wfp_core.analysis.what_if import named_after, with_goal
from wfp_core.charts.funding import funding
from wfp_core.charts.spending import spending_so_far
from wfp_core.reports import findings
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import refusals, widgets
from wfp_core.ui.exploring import energy_first, what_if_controls
from wfp_core.ui.frame import shell
from wfp_core.ui.state import session

shell.enter()
saved = with_goal(solving.require_valid(), solving.options().goal)
currency = saved.settings.currency
answer = st.container()

with st.container(horizontal=True, vertical_alignment="bottom"):
    scenario, budgeted = what_if_controls.budget_change(saved, f"budget {session.workspace().revision.id}")
    shared, aimed = what_if_controls.goal_change(
        scenario, "fair-shares" if saved.settings.goal == "least-cost" else saved.settings.goal
    )
    changes = budgeted if scenario.settings.budget is None else [*budgeted, *aimed]
    variant = named_after(shared, changes)
    st.button(
        "Keep as a new scenario",
        type="primary",
        icon=":material/save:",
        disabled=not changes or refusals.any_shown(),
        on_click=session.keep,
        args=(variant,),
        help="With this budget, and a goal that shares any shortage. The open scenario stays as it is.",
    )

offer = st.container()
with answer:
    st.empty()
    curve = studies.funding_curve(scenario)
    lead = st.empty()
with lead:
    widgets.lead(findings.funding_finding(curve, currency))
if curve["coverage"].any():
    widgets.chart(funding(curve, currency), "funding", "The funding curve")
if saved.has_periods:
    st.caption(
        "The curve is for money that is all there from the start. The diamond counts the funding as it arrives, "
        "which is under Tables, Periods."
    )
funded = studies.other_result(variant, "funded")
if funded and funded.plan:
    with lead:
        widgets.lead(findings.funding_finding(curve, currency, funded.plan))
    solving.show_shortfall(funded)
    with offer:
        energy_first.offer(funded.plan)
    if funded.plan.periods:
        widgets.chart(spending_so_far(funded.plan), "spending", "Spending against funding")
widgets.table(
    curve[["budget", "kcal", "coverage"]].dropna(axis=1).rename(columns={"coverage": "share"}),
    "Funding curve",
    currency,
)
