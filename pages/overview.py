"""The plan at a glance: key figures, the map and the Sankey."""

import streamlit as st

from wfp_core.charts.camp_colours import Colouring
from wfp_core.charts.flow_map import flow_map
from wfp_core.charts.sankey import sankey
from wfp_core.reports import summary
from wfp_core.reports.nourishment import group_findings
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.ui.planning import clicked_site, unused_stock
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
for line in group_findings(plan):
    st.markdown(safe(line))
solving.show_cautions(plan)
unused = st.empty()
unused_stock.show(unused, plan)

when = "" if plan is plan.whole else f" {summary.time_covered(plan)}"
with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(f"**{safe(f'Where the food moves{when}.')}** Click a site, or a road's arrow.")
    colourings: dict[Colouring, str] = {"share": "Share of the ration", "cost": "Cost per person"}
    colouring = st.pills(
        "Colour the camps by",
        colourings,
        format_func=colourings.__getitem__,
        label_visibility="collapsed",
        width="content",
    )
details = st.container()
if clicked := widgets.chart(
    flow_map(plan, food, widgets.page_width(), 540, colouring=colouring), "map", clickable=True
):
    with details:
        clicked_site.show(plan, *clicked)
way = f"How the food eaten{when} got there" if when else "From supplier, through each hub, to camp"
widgets.chart(sankey(plan, food, height=560), "sankey", way)

st.caption(safe(f"{summary.assurance(result)} Formulation: {result.formulation}. {plan.scenario.settings.notes}"))
if result.warnings:
    with st.expander(f"{count(len(result.warnings), 'warning')} about the data", icon=":material/warning:"):
        widgets.problems(result.warnings)
unused_stock.add_saving(unused, result, plan)
