"""The Funding page's offer to put energy, protein and fat before the other nutrients."""

import streamlit as st

from wfp_core.analysis.what_if import can_protect_energy, named_after, protect_energy
from wfp_core.plan.model import Plan
from wfp_core.reports.nourishment import gaps
from wfp_core.ui.background import studies
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.exploring.what_if_controls import ENERGY_FIRST
from wfp_core.ui.state import session
from wfp_core.wording import listing, number


def offer(plan: Plan) -> None:
    """Only where the scenario has no priorities, and they would gain something."""
    if plan.coverage == 1 or not can_protect_energy(plan.scenario):
        return
    protected = named_after(protect_energy(plan.scenario), [ENERGY_FIRST])
    result = studies.other_result(protected, "protected")
    if not (result and result.plan and result.plan.kcal > plan.kcal + 0.5):
        return
    lacking = f" It would fall short on {listing(gaps(result.plan), 5)}." if gaps(result.plan) else ""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        gain = f"{number(result.plan.kcal)} kcal a day instead of {number(plan.kcal)}"
        st.markdown(safe(f"With energy, protein and fat put first, the same money buys {gain}.{lacking}"))
        st.button("Keep a copy with energy first", icon=":material/save:", on_click=session.keep, args=(protected,))
