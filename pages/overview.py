"""The plan at a glance: key figures, the map and the Sankey."""

import streamlit as st

from wfp_core.charts.flow_map import flow_map
from wfp_core.charts.sankey import sankey
from wfp_core.reports import summary
from wfp_core.ui import choosing_periods, shell, solving, widgets
from wfp_core.ui.text import safe
from wfp_core.wording import count

shell.enter()
result, plan = solving.require_plan()

with st.container(horizontal=True, vertical_alignment="center"):
    lead = st.container()
    plan = choosing_periods.chosen_part(plan)
    with lead:
        widgets.lead(summary.headline(plan))
    foods = plan.whole.foods["commodity"].tolist()
    food = st.selectbox(
        "Commodity", foods, None, placeholder="All commodities", label_visibility="collapsed", width=210
    )
widgets.figures(summary.key_figures(plan))
solving.show_cautions(plan)

when = "" if plan is plan.whole else f" {summary.time_covered(plan)}"
way = f"How the food eaten{when} got there" if when else "From supplier, through the last hub, to camp"
with st.grid(2, min_column_width=470):
    widgets.chart(flow_map(plan, food, width=470, height=460), "map", f"Where the food moves{when}")
    widgets.chart(sankey(plan, food, height=500), "sankey", way)

st.caption(safe(f"{summary.assurance(result)} Formulation: {result.formulation}. {plan.scenario.settings.notes}"))
if result.warnings:
    with st.expander(f"{count(len(result.warnings), 'warning')} about the data", icon=":material/warning:"):
        widgets.problems(result.warnings)
