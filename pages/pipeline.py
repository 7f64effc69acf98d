"""What there is, what to order, what to place ahead, the reserve, and what is spent, month by month."""

import streamlit as st

from wfp_core import analysis
from wfp_core.reports import pipeline_findings
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.frame import shell
from wfp_core.ui.planning import pipeline_views, rolling_forward, unused_stock

shell.enter()
result, plan = solving.require_plan()

report = analysis.pipeline(plan)
is_broken = len(pipeline_findings.breaks(report)) > 0
widgets.lead(pipeline_findings.break_finding(plan, report, solving.diagnosis_of(result).earliest if is_broken else ""))
if is_broken:
    st.caption(pipeline_findings.SHARING_NOTE)
unused = st.empty()
unused_stock.show(unused, plan)

views = pipeline_views.views_of(result, plan)
with st.container(horizontal=True, vertical_alignment="center"):
    view = st.segmented_control(
        "Show", list(views), default="Pipeline", required=True, label_visibility="collapsed", width="content"
    )
    part = choosing_periods.chosen_part(plan)
    site = pipeline_views.chosen_site(plan, view)
    st.space("stretch")
    rolling_forward.show(plan)
views[view](part, site)
unused_stock.add_saving(unused, result, plan)
