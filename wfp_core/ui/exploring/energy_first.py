"""The Funding page's offer to put energy, protein and fat before the other nutrients."""

import streamlit as st

from wfp_core.analysis.intake import intake_of
from wfp_core.analysis.what_if import can_protect_energy, named_after, protect_energy
from wfp_core.plan.model import Plan
from wfp_core.reports.nourishment import gaps
from wfp_core.ui.background import studies
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.exploring.what_if_controls import ENERGY_FIRST
from wfp_core.ui.state import session
from wfp_core.wording import listing, number


def _kcal(plan: Plan) -> float:
    """With several rations, the first may be the one that comes last, so all count."""
    return intake_of(plan).mean_kcal if plan.ration_names[1:] else plan.kcal


def offer(plan: Plan) -> None:
    """Only where the scenario has no priorities among its nutrients, and they would gain something."""
    if plan.fed_meet_targets or not can_protect_energy(plan.scenario):
        return
    protected = named_after(protect_energy(plan.scenario), [ENERGY_FIRST])
    result = studies.other_result(protected, "protected")
    if not (result and result.plan and _kcal(result.plan) > _kcal(plan) + 0.5):
        return
    lacking = f" It would fall short on {listing(gaps(result.plan), 5)}." if gaps(result.plan) else ""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        mean = "on average " if plan.ration_names[1:] else ""
        gain = f"{mean}{number(_kcal(result.plan))} kcal a day instead of {number(_kcal(plan))}"
        st.markdown(safe(f"With energy, protein and fat put first, the same money buys {gain}.{lacking}"))
        st.button("Keep a copy with energy first", icon=":material/save:", on_click=session.keep, args=(protected,))
