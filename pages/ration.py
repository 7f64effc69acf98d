"""What each person receives, and what it gives them."""

import streamlit as st

from wfp_core.charts.nutrition import nutrition
from wfp_core.charts.ration import ration
from wfp_core.charts.ration_by_period import ration_by_period
from wfp_core.reports import summary
from wfp_core.reports.nourishment import nutrition_finding
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.frame import shell
from wfp_core.ui.planning import portion_controls
from wfp_core.wording import listing

shell.enter()
result, plan = solving.require_plan()
currency = plan.scenario.settings.currency

with st.container(horizontal=True, vertical_alignment="center"):
    lead = st.container()
    names = plan.ration_names
    plan = choosing_periods.chosen_part(plan)
    if len(names) > 1:
        plan = plan.on_ration(st.selectbox("Ration", names, label_visibility="collapsed", width=190))
    baskets = plan.baskets.sort_values("people", ascending=False, kind="stable")
    if baskets.duplicated(["ration", "period"]).any():
        camps = plan.camp_shares.groupby("basket")["camp"].unique().map(lambda names: listing(names, 2)).to_dict()
        whose = st.selectbox(
            "Camps", baskets["basket"].unique(), format_func=camps.__getitem__, label_visibility="collapsed", width=230
        )
        plan = plan.on_basket(int(whose))
with lead:
    widgets.lead(f"{summary.ration_finding(plan)} {nutrition_finding(plan)}")
solving.show_cautions(plan)
if not plan.people:
    st.stop()

varies = len(plan.periods) > 1 and summary.ration_varies(plan)
with st.grid(2, min_column_width=470):
    widgets.chart(ration(plan), "ration", "The daily ration, on average" if varies else "The daily ration")
    widgets.chart(nutrition(plan), "nutrition", "Each nutrient against its minimum, by food")
if varies:
    widgets.chart(ration_by_period(plan), "by period", "The ration in each month")
    st.caption("To keep it the same in every month, tick Steady ration under Tables, Settings.")

portion_controls.show(result)
widgets.table(plan.nutrition, "Nutrition", currency)
widgets.table(plan.ration, "Ration", currency)
