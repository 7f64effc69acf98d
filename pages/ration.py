"""What each person receives, and what it gives them."""

from functools import partial

import streamlit as st

from wfp_core.charts.nutrition import nutrition
from wfp_core.charts.ration import ration
from wfp_core.charts.ration_by_period import ration_by_period
from wfp_core.plan.measures.verdict import shortest_first
from wfp_core.reports import summary
from wfp_core.reports.cautions import who_gets
from wfp_core.reports.nourishment import nutrition_finding
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.ui.planning import portion_controls

shell.enter()
result, plan = solving.require_plan()
currency = plan.scenario.settings.currency

with st.container(horizontal=True, vertical_alignment="center"):
    lead = st.container()
    names = plan.ration_names
    plan = choosing_periods.chosen_part(plan)
    if len(names) > 1:
        plan = plan.on_ration(st.selectbox("Ration", names, label_visibility="collapsed", width=190))
    if plan.baskets.duplicated(["ration", "period"]).any():
        baskets = shortest_first(plan.camp_shares.query("~is_left_out"))["basket"].unique().tolist()
        basket = st.selectbox(
            "Camps",
            baskets,
            None,
            partial(who_gets, plan),
            placeholder="All camps, on average",
            label_visibility="collapsed",
            width=260,
        )
        plan = plan if basket is None else plan.on_basket(basket)
with lead:
    widgets.lead(summary.ration_finding(plan))
st.markdown(safe(nutrition_finding(plan)))
solving.show_cautions(plan)
if not plan.people:
    st.stop()

varies = plan.ration_varies
with st.grid(2, min_column_width=470):
    widgets.chart(ration(plan), "ration", "The daily ration, on average" if varies else "The daily ration")
    if plan.nutrition["coverage"].notna().any():
        widgets.chart(nutrition(plan), "nutrition", "Each nutrient against its minimum, by food")
if varies and len(plan.periods) > 1:
    widgets.chart(ration_by_period(plan), "by period", "The ration in each month")
    if not plan.scenario.settings.steady_ration:
        st.caption("To keep it the same in every month, tick Steady ration under Tables, Settings.")

portion_controls.show(result)
widgets.table(plan.nutrition, "Nutrition", currency)
widgets.table(plan.ration, "Ration", currency)
