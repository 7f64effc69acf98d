"""For the Funding page: what becomes of each grant, and what buying ahead or lifting an earmark would bring."""

import streamlit as st

from wfp_core.analysis.flexibility import buying_ahead, earmark_costs, money_that_lasts
from wfp_core.analysis.what_if import named_after
from wfp_core.charts.grants import use_of_grants
from wfp_core.plan.model import Plan
from wfp_core.reports.grant_findings import LEAST_NAMED, buying_ahead_finding, earmark_finding
from wfp_core.reports.pipeline_findings import spending_finding
from wfp_core.solver.result import Result
from wfp_core.ui.background import studies
from wfp_core.ui.background.waiting import outcome_or_none
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import session
from wfp_core.wording import percent


def show(result: Result) -> None:
    if not (result.plan and result.scenario.has("grants")):
        return
    plan = result.plan
    st.markdown(safe(spending_finding(plan)))
    widgets.chart(use_of_grants(plan), "grants", "The use of each grant")
    table = plan.grants.rename(columns={"amount": "granted", "left": "unspent"})
    widgets.table(table, "Grants", plan.scenario.settings.currency)
    _offer_to_buy_ahead(plan)
    if plan.scenario.has("earmarks") and st.toggle("Show what each earmark costs"):
        _earmarks(result)


def _offer_to_buy_ahead(plan: Plan) -> None:
    if (weighted := buying_ahead(plan)) is None:
        return
    variant = named_after(weighted, ["buying ahead"])
    result = studies.other_result(variant, "buying ahead")
    if not (result and result.plan and money_that_lasts(result.plan) >= money_that_lasts(plan) + LEAST_NAMED):
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(safe(buying_ahead_finding(plan, result.plan)))
        st.button("Keep a copy that buys ahead", icon=":material/save:", on_click=session.keep, args=(variant,))


def _earmarks(result: Result) -> None:
    table = outcome_or_none(
        "earmarks",
        ("earmarks", result),
        lambda watch: earmark_costs(result, watch),
        lambda watch: f"Re-planning without each earmark: {percent(watch.share_done)} done",
    )
    if table is not None:
        currency = result.scenario.settings.currency
        st.markdown(safe(earmark_finding(table, currency)))
        widgets.table(table.drop(columns="is_proved"), "Earmarks", currency)
