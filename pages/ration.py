"""What each person receives, and what it gives them."""

import streamlit as st

from wfp_core.charts.nutrition import nutrition
from wfp_core.charts.ration import ration
from wfp_core.reports import summary
from wfp_core.ui import shell, solving, widgets

shell.enter()
_, plan = solving.require_plan()
currency = plan.scenario.settings.currency

widgets.lead(f"{summary.ration_finding(plan)} {summary.nutrition_finding(plan)}")
with st.grid(2, min_column_width=470):
    widgets.chart(ration(plan), "ration", "The daily ration")
    widgets.chart(nutrition(plan), "nutrition", "Each nutrient against its minimum, by food")

widgets.table(plan.nutrition, "Nutrition", currency)
widgets.table(plan.ration, "Ration", currency)
