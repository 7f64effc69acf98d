"""The choice between the whole plan and one period, which lasts from page to page."""

from collections.abc import Callable

import streamlit as st

from wfp_core.plan.model import Plan
from wfp_core.ui.common import widgets
from wfp_core.wording import month

_WHOLE_PLAN = ""


def chosen_period(periods: tuple[str, ...]) -> str | None:
    """Shows the choice only where there is one."""
    if len(periods) < 2:
        return None
    chosen = st.selectbox(
        "Month",
        (_WHOLE_PLAN, *periods),
        format_func=lambda period: month(period) or "Whole plan",
        key=f"period of {hash(periods)}",
        persist_state="session",
        label_visibility="collapsed",
        width=170,
    )
    return chosen or None


def chosen_part(plan: Plan) -> Plan:
    return plan.during(chosen_period(plan.periods))


def lead_with_choice(plan: Plan, sentence: Callable[[Plan], str]) -> Plan:
    """A page's first sentence, about the part of the plan that is chosen beside it."""
    with st.container(horizontal=True, vertical_alignment="center"):
        lead = st.container()
        part = chosen_part(plan)
    with lead:
        widgets.lead(sentence(part))
    return part
