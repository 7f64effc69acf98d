"""The notice that best coverage leaves food unused beside hungry people. It fills in as its parts are found."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from wfp_core.analysis.idle_food import feeds_better, find_faults
from wfp_core.plan.model import Plan
from wfp_core.reports.idle_food_findings import fair_shares_finding, fault_finding, held_back_finding
from wfp_core.solver.result import Result
from wfp_core.ui.background import remedies
from wfp_core.ui.background.waiting import outcome_if_ready
from wfp_core.ui.common.escaping import safe


def show(
    result: Result, plan: Plan, fair_if_ready: Callable[[], Result | None], try_fair_shares: Callable[[], None] | None
) -> None:
    """Nothing, if no stock is unused and fair shares does no better."""
    notice = st.container()
    fair = fair_if_ready()
    fair_plan = fair.plan if fair else None
    better = fair_plan if fair_plan and feeds_better(fair_plan, plan) else None
    lead = held_back_finding(result, fair_plan)
    if not lead:
        return
    faults = None
    if better:
        work = partial(find_faults, result, better)
        faults = outcome_if_ready("faults", ("faults", result, better), work, "Looking for the setting at fault")
    with notice.container(border=True, horizontal=True, vertical_alignment="center"):
        cause = "" if faults is None else safe(fault_finding(plan, faults))
        gain = safe(fair_shares_finding(plan, fair_plan)) if fair_plan else ""
        st.markdown(f"**{safe(lead)}** {cause}\n\n{gain}")
        if better:
            remedies.offer_fair_shares(result.scenario, try_fair_shares)
