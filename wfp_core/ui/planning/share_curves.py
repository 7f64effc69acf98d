"""The cost at other shares of local purchase, or of cash."""

import pandas as pd
import streamlit as st

from wfp_core.analysis.rules.curve import Share, point_of, share_curve, shares_on_offer
from wfp_core.charts.share_curve import cost_by_share
from wfp_core.reports.rule_findings import curve_finding, curve_note
from wfp_core.solver.result import Result
from wfp_core.ui.background import solving
from wfp_core.ui.background.waiting import outcome_or_none
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe

_LABELS: dict[Share, str] = {"local": "Local share", "cash": "Cash share"}


def choice(result: Result) -> Share | None:
    """A curve takes a dozen solves or more, so none is traced until it is asked for."""
    if not (offered := shares_on_offer(result.scenario)):
        return None
    return st.pills("What would another share cost?", offered, format_func=_LABELS.__getitem__, key="share curve")


def show(result: Result, of: Share) -> None:
    scenario = result.scenario
    currency = scenario.settings.currency
    formulation = solving.options_for(scenario, "least-cost").formulation
    curve = outcome_or_none(
        "share curve",
        ("share curve", scenario, of, formulation),
        lambda watch: share_curve(scenario, of, formulation, watch, result.start),
        lambda _: "Planning each share",
    )
    if curve is None:
        return
    st.markdown(f"**{safe(curve_finding(curve, scenario))}**")
    if not curve.points:
        return
    title = f"Cost against the {_LABELS[of].lower()}"
    plan = result.plan
    today = point_of(plan, of) if plan else None
    widgets.chart(cost_by_share(curve, currency, today), "share curve chart", title)
    short = " Today's plan gives less than those do." if plan and not plan.meets_targets else ""
    st.caption(safe(curve_note(curve, scenario) + short))
    with st.expander("The figures"):
        widgets.table(pd.DataFrame(curve.points, columns=["share_counted", "cost"]), title, currency)
