"""What to buy, move and deliver."""

import streamlit as st

from wfp_core.charts.hub_use import hub_use
from wfp_core.reports import summary
from wfp_core.reports.columns import as_measure
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.frame import shell
from wfp_core.wording import tonnes

shell.enter()
_, plan = solving.require_plan()

plan = choosing_periods.lead_with_choice(plan, summary.network_finding)
if plan.periods or plan.scenario.has("stocks"):
    widgets.figures({label: tonnes(mt) for label, mt in summary.tonnages(plan).items()})
    st.caption(f"Stock is counted at the end of the {'plan' if plan is plan.whole else 'month'}, at hubs and camps.")
views = {
    "Purchases": lambda: as_measure(plan.purchases, "ordered"),
    "Routes": lambda: plan.flows,
    "Paths": lambda: as_measure(plan.paths, summary.issued_measure(plan)),
    "Hubs": lambda: plan.hubs,
    "Deliveries": lambda: as_measure(plan.arrivals, "arrived"),
}
view = st.segmented_control("Show", list(views), default="Purchases", required=True, label_visibility="collapsed")
if view == "Hubs" and plan.hubs["mt"].any():
    widgets.chart(hub_use(plan), "hubs", "Hub use")
widgets.table(views[view](), view, plan.scenario.settings.currency)
