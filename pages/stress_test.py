"""Lose each supplier, hub and route in use, one at a time."""

import streamlit as st

from wfp_core.charts.losses import loss_chart
from wfp_core.charts.stress_map import stress_map
from wfp_core.reports import findings
from wfp_core.scenario.tables import CLOSABLE
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import widgets
from wfp_core.ui.frame import shell

shell.enter()
result, plan = solving.require_plan()
currency = plan.scenario.settings.currency
answer = st.container()

with st.container(horizontal=True, vertical_alignment="center"):
    key = f"stress kinds {hash(plan.scenario)}"
    kinds = st.pills(
        "Lose",
        CLOSABLE,
        selection_mode="multi",
        default=studies.usual_losses(plan),
        format_func=str.title,
        key=key,
        label_visibility="collapsed",
    )
    started = st.session_state.setdefault("stress tests", set())
    is_started = (result, frozenset(kinds)) in started
    st.button(
        "Run the stress test",
        type="primary",
        disabled=is_started or not kinds,
        on_click=started.add,
        args=((result, frozenset(kinds)),),
    )
with answer:
    st.empty()
    if not is_started:
        widgets.lead(
            "See which single loss would hurt most. Each one that the plan uses is closed in turn, and re-planned."
        )
        st.stop()
    losses = studies.stress_test(result, kinds)
    widgets.lead(findings.stress_finding(losses, currency))
if losses.empty:
    st.stop()

with st.grid(2, min_column_width=470):
    widgets.chart(loss_chart(losses, plan), "losses", "The worst losses")
    widgets.chart(stress_map(plan, losses), "stress map", "Where they are")
ranked = losses.drop(columns=["site", "to", "coverage"])
ranked.insert(0, "rank", range(1, len(losses) + 1))
widgets.table(ranked, "Stress test", currency)
