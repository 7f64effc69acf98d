"""The Pipeline page's view of the reserve: its days of cover, its gaps and its cost."""

from functools import partial

import streamlit as st

from wfp_core.analysis.reserve import reserve_cost, reserve_gaps
from wfp_core.charts.days_of_cover import days_of_cover
from wfp_core.plan.model import Plan
from wfp_core.reports import reserve_findings
from wfp_core.scenario.reserves import has_reserve
from wfp_core.solver.result import Result
from wfp_core.ui.background.waiting import outcome_or_none
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.planning import reserve_controls


def show(result: Result, plan: Plan, site: str | None) -> None:
    """With no site, the hubs' reserve or else the first camp's."""
    reserve_controls.show()
    if not has_reserve(plan.scenario):
        st.markdown("**The plan keeps no reserve, so any late delivery cuts rations, and it ends with no food.**")
        return
    st.markdown(f"**{safe(reserve_findings.reserve_finding(plan))}**")
    # These two take further solves, so they are filled in last.
    cost = st.container()
    causes = st.container()
    if len(places := plan.whole.reserves["site"]):
        _cover(plan, site or places.min())
    with cost:
        work = partial(reserve_cost, result)
        extra = outcome_or_none("reserve cost", ("reserve cost", result), work, lambda _: "Pricing the reserve")
        st.markdown(safe(reserve_findings.reserve_cost_finding(plan, extra)))
    if not plan.reserves["gap_mt"].any():
        return
    with causes:
        search = partial(reserve_gaps, result)
        gaps = outcome_or_none("reserve gaps", ("reserve gaps", result), search, lambda _: "Looking for the cause")
    if gaps is not None:
        gaps = gaps[gaps["period"].isin(plan.periods or [""])]
        causes.markdown(widgets.bullets(reserve_findings.cause_findings(plan, gaps)))
        st.markdown("**Where the reserve falls short**")
        shown = reserve_findings.reserve_table(gaps).drop(columns=["target_days", "cover_days", "reserve_mt"])
        widgets.table(shown, "Reserve gaps", plan.scenario.settings.currency)


def _cover(plan: Plan, site: str) -> None:
    if plan.whole.periods[1:]:
        title = f"Days of cover at {site or 'the hubs'}, for the food that would run out first"
        widgets.chart(days_of_cover(plan, site), "cover", title)
    if (plan.reserves["site"] == site).any():
        st.caption(reserve_findings.COVER_NOTE)
        widgets.month_table(reserve_findings.cover_table(plan, site), "Days of cover")
