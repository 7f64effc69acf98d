"""The note on stock that the plan leaves unused."""

import streamlit as st

from wfp_core.analysis.extra_room import extra_room
from wfp_core.plan.model import Plan
from wfp_core.reports.stock_findings import unused_finding
from wfp_core.solver.result import Result
from wfp_core.ui.background.waiting import outcome_of
from wfp_core.ui.common.escaping import safe


def show(result: Result, part: Plan) -> None:
    if not part.tonnage.unused:
        return
    with st.container():
        room = outcome_of(
            "extra room", ("extra room", result), lambda watch: extra_room(result, watch), lambda _: "Pricing a store"
        )
        st.info(safe(unused_finding(part, room)), icon=":material/warehouse:")
