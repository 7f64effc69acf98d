"""What each budget buys, who comes first, and the ways to fit too little money."""

import streamlit as st

from wfp_core.analysis.funding import gives_anything
from wfp_core.analysis.what_if import named_after, with_goal
from wfp_core.charts.funding import funding
from wfp_core.charts.spending import spending_so_far
from wfp_core.reports.funding_findings import curve_notes, curve_table, funding_finding
from wfp_core.scenario.money import most_money
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import refusals, widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.exploring import budget_choices, energy_first, grants_view, priority_controls, what_if_controls
from wfp_core.ui.frame import shell
from wfp_core.ui.state import session

shell.enter()
saved = with_goal(solving.require_valid(), solving.options().goal)
currency = saved.settings.currency
answer = st.container()

controls = st.container(horizontal=True, vertical_alignment="bottom")
with controls:
    scenario, changes = what_if_controls.budget_change(saved, f"budget {session.workspace().revision.id}")
scenario, prioritised = priority_controls.show(scenario)
changes += prioritised
shared, aimed = what_if_controls.goal_change(
    scenario, "fair-shares" if saved.settings.goal == "least-cost" else saved.settings.goal
)
has_limit = most_money(scenario) is not None
kept_changes = changes if scenario.settings.budget is None else [*changes, *aimed]
variant = named_after(shared, kept_changes)
with controls:
    st.button(
        "Keep as a new scenario",
        type="primary",
        icon=":material/save:",
        disabled=not kept_changes or refusals.any_shown(),
        on_click=session.keep,
        args=(variant,),
        help="With these changes, and a goal that shares any shortage. The open scenario stays as it is.",
    )
    is_comparing = has_limit and st.toggle("Compare ways to fit this money", key="choices", persist_state="session")

choices = st.container()
offer = st.container()
with answer:
    st.empty()
    curve = studies.funding_curve(scenario)
    lead = st.empty()
with lead:
    widgets.lead(funding_finding(curve, currency))
if gives_anything(curve):
    widgets.chart(funding(curve, currency), "funding", "The funding curve")
if notes := curve_notes(curve, currency):
    st.markdown(safe(" ".join(notes)))
if saved.has("grants"):
    st.caption("The curve is for money with no earmarks and no dates. The diamond counts the grants as they are.")
elif saved.has_periods:
    st.caption(
        "The curve is for money that is all there from the start. The diamond counts the funding as it arrives, "
        "which is under Tables, Periods."
    )
funded = studies.other_result(variant, "funded")
if funded and funded.plan:
    with lead:
        widgets.lead(funding_finding(curve, currency, funded.plan))
    solving.show_shortfall(funded)
    with offer:
        energy_first.offer(funded.plan)
    grants_view.show(funded)
    if funded.plan.periods:
        widgets.chart(spending_so_far(funded.plan), "spending", "Spending against funding")
elif funded and curve.empty and scenario.has("rules"):
    solving.show_causes({variant.settings.name: funded})
widgets.table(curve_table(curve), "Funding curve", currency)
if is_comparing and funded:
    with choices, st.container(border=True):
        budget_choices.show(shared, changes)
