"""What becomes of each grant, for the Funding page."""

import streamlit as st

from wfp_core.charts.grants import use_of_grants
from wfp_core.plan.model import Plan
from wfp_core.reports.pipeline_findings import spending_finding
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe


def show(plan: Plan) -> None:
    if not plan.scenario.has("grants"):
        return
    st.markdown(safe(spending_finding(plan)))
    widgets.chart(use_of_grants(plan), "grants", "The use of each grant")
    widgets.table(
        plan.grants.rename(columns={"amount": "granted", "left": "unspent"}), "Grants", plan.scenario.settings.currency
    )
