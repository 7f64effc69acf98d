"""What to buy, move and deliver."""

import streamlit as st

from wfp_core.charts.hub_use import hub_use
from wfp_core.reports import summary
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.frame import shell

shell.enter()
_, plan = solving.require_plan()

plan = choosing_periods.lead_with_choice(plan, summary.network_finding)
views = {"Purchases": "purchases", "Routes": "flows", "Paths": "paths", "Hubs": "hubs", "Deliveries": "deliveries"}
view = st.segmented_control("Show", list(views), default="Purchases", required=True, label_visibility="collapsed")
if view == "Hubs" and plan.hubs["mt"].any():
    widgets.chart(hub_use(plan), "hubs", "Hub use")
widgets.table(getattr(plan, views[view]), view, plan.scenario.settings.currency)
