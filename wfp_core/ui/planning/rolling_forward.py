"""The button that starts next month's scenario."""

import streamlit as st

from wfp_core.analysis import roll_forward
from wfp_core.plan.model import Plan
from wfp_core.reports.rolling_findings import rolling_notes
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import session
from wfp_core.wording import month, month_start, tonnes

_POPOVER = "rolling forward"


def show(plan: Plan) -> None:
    may_add = bool(plan.periods) and month_start(plan.periods[-1]) is not None
    if len(plan.periods) < 2 and not may_add:
        return
    with st.popover("Roll forward", icon=":material/skip_next:", on_change="rerun", key=_POPOVER):
        st.markdown(
            safe(
                f"Starts a new scenario after {month(plan.periods[0])}, as if that month went to plan. Its closing "
                "stocks become stock on hand, its orders and shipments under way become arrivals, and what they "
                "cost comes out of the budget and the funding or grants. This scenario stays as it is."
            )
        )
        if unused := plan.during(plan.periods[0]).tonnage.unused:
            st.markdown(f"The {tonnes(unused)} of unused stock are still there, so the next plan may use them.")
        tip = "It repeats the last month's caseloads, prices, closures and other figures, but not its funding."
        is_last = len(plan.periods) < 2
        add_month = may_add and st.checkbox("Add a month at the end", is_last, help=tip, disabled=is_last)
        if notes := rolling_notes(plan, add_month=add_month):
            st.markdown(widgets.bullets(notes))
        st.button("Start next month's scenario", type="primary", on_click=_roll, args=(plan, add_month))


@session.saving
def _roll(plan: Plan, add_month: bool) -> None:
    space = session.workspace()
    space.create(roll_forward(plan, add_month=add_month), f"Rolled forward from {plan.scenario.settings.name}")
    space.news.extend(rolling_notes(plan, add_month=add_month))
    space.news.append("Check the new scenario's Stocks table against what is really in the stores.")
    st.session_state[_POPOVER] = False
