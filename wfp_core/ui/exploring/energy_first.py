"""The Funding page's offer to put energy, protein and fat before the other nutrients."""

import streamlit as st

from wfp_core.analysis.what_if import protect_energy
from wfp_core.plan.model import Plan
from wfp_core.plan.nutrition import macronutrients, priorities
from wfp_core.reports.nourishment import gaps
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import Goal
from wfp_core.ui.background import studies
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import sidebar
from wfp_core.ui.state import session
from wfp_core.wording import listing, number


def offer(scenario: Scenario, plan: Plan, goal: Goal) -> None:
    """Only where the scenario has no priorities, and they would gain something."""
    has_priorities = (priorities(scenario) != "essential").any()
    if plan.coverage == 1 or has_priorities or "energy" not in macronutrients(scenario):
        return
    protected = sidebar.with_goal(protect_energy(scenario), goal)
    result = studies.other_result(protected, "protected", goal)
    if not (result and result.plan and result.plan.kcal > plan.kcal + 0.5):
        return
    lacking = f" It would fall short on {listing(gaps(result.plan), 5)}." if gaps(result.plan) else ""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        gain = f"{number(result.plan.kcal)} kcal a day instead of {number(plan.kcal)}"
        st.markdown(safe(f"With energy, protein and fat put first, the same money buys {gain}.{lacking}"))
        save = session.saving(session.workspace().save)
        st.button("Protect energy, protein and fat", on_click=save, args=(protected, "Put energy first"))
