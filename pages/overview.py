"""The plan at a glance: key figures, the map and the Sankey."""

import streamlit as st

from wfp_core.charts.flow_map import flow_map
from wfp_core.charts.sankey import sankey
from wfp_core.reports import summary
from wfp_core.ui import shell, solving, widgets
from wfp_core.ui.text import safe
from wfp_core.wording import count

shell.enter()
result, plan = solving.require_plan()

with st.container(horizontal=True, vertical_alignment="center"):
    widgets.lead(summary.headline(plan))
    foods = plan.ration["commodity"].tolist()
    food = st.selectbox(
        "Commodity", foods, None, placeholder="All commodities", label_visibility="collapsed", width=210
    )
widgets.figures(summary.key_figures(plan))

with st.grid(2, min_column_width=470):
    widgets.chart(flow_map(plan, food, width=470, height=460), "map", "Where the food moves")
    widgets.chart(sankey(plan, food, height=500), "sankey", "From supplier, through the last hub, to camp")

st.caption(safe(f"{summary.assurance(result)} Formulation: {result.formulation}. {plan.scenario.settings.notes}"))
if result.warnings:
    with st.expander(f"{count(len(result.warnings), 'warning')} about the data", icon=":material/warning:"):
        widgets.problems(result.warnings)
