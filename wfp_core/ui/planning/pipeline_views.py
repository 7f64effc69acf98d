"""The Pipeline page's views. Each takes the chosen part of the plan and the chosen site."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from wfp_core import analysis
from wfp_core.charts.spending import payments, spending_so_far
from wfp_core.charts.stock_levels import stock_levels
from wfp_core.plan.model import Plan
from wfp_core.reports import pipeline_findings
from wfp_core.reports.columns import as_measure
from wfp_core.reports.month_tables import order_calendar, pipeline_table
from wfp_core.reports.reserve_findings import THE_HUBS
from wfp_core.reports.stock_findings import unused_note, unused_table
from wfp_core.scenario.reserves import has_reserve
from wfp_core.solver.result import Result
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.planning import reserve_view


def chosen_site(plan: Plan, view: str) -> str | None:
    if view == "Pipeline":
        sites = plan.scenario.names(("hubs", "camps")).tolist()
        everywhere = "Whole operation"
    elif view == "Stock" and plan.periods:
        sites = plan.whole.stores["site"].tolist()
        everywhere = "All stores"
    elif view == "Reserve" and (places := plan.whole.reserves["site"].sort_values().unique().tolist())[1:]:
        sites = places[1:]
        everywhere = places[0] or THE_HUBS
    else:
        return None
    return st.selectbox("Site", sites, None, placeholder=everywhere, label_visibility="collapsed", width=220)


def _pipeline(plan: Plan, site: str | None) -> None:
    report = analysis.pipeline(plan, site)
    if report.empty:
        st.info(safe(f"No food passes through {site or 'the operation'}."), icon=":material/info:")
        return
    if site is None:
        basis = "Arrivals come from suppliers. Stock includes food on the road between your own sites."
    else:
        basis = "A hub feeds nobody, so it has dispatches and no requirement." if "dispatches" in report else ""
    st.caption(f"In tonnes. {basis}")
    widgets.month_table(pipeline_table(report), "Pipeline")


def _orders(plan: Plan, _: str | None) -> None:
    st.markdown(f"**{safe(pipeline_findings.order_finding(plan))}**")
    if len(plan.purchases):
        st.caption(pipeline_findings.ORDER_NOTE)
        widgets.month_table(order_calendar(plan), "Order calendar")
        with st.expander("Each order, with its price and arrival"):
            widgets.table(as_measure(plan.purchases, "ordered"), "Orders", plan.scenario.settings.currency)


def _stock(plan: Plan, site: str | None) -> None:
    currency = plan.scenario.settings.currency
    if plan.periods:
        placed = analysis.prepositioning(plan)
        st.markdown(f"**{safe(pipeline_findings.placing_finding(plan, placed))}**")
        if len(plan.whole.in_store):
            widgets.chart(stock_levels(plan, site), "stock", f"Stock at {site}" if site else "Stock in each store")
        if len(plan.stores):
            st.markdown("**Each store at its fullest**")
            widgets.table(_stores(plan), "Stores", currency)
        for (dates, closed), own in placed.groupby(["closed_in", "closed"], sort=False):
            st.markdown(f"**Placed ahead of {safe(dates)}.** Closed then: {safe(closed)}.")
            own = own if site is None else own[own["site"] == site]
            widgets.table(own[["site", "commodity", "mt"]], f"Placed ahead of {dates}", currency)
    if len(unused := unused_table(plan)):
        st.markdown("**Unused stock**")
        st.caption(unused_note(plan))
        widgets.table(unused if site is None else unused[unused["site"] == site], "Unused stock", currency)
    elif plan.scenario.has("stocks") and plan.whole.unused_stock.empty:
        st.markdown("**The plan uses all the stock that there is.**")


def _stores(plan: Plan) -> pd.DataFrame:
    return as_measure(plan.stores, "in_store").drop(columns=[] if plan.stores["unused_mt"].any() else ["unused_mt"])


def _spending(plan: Plan, _: str | None) -> None:
    st.markdown(f"**{safe(pipeline_findings.spending_finding(plan))}**")
    with st.grid(2, min_column_width=470):
        widgets.chart(spending_so_far(plan), "so far", "Spending against the money available")
        widgets.chart(payments(plan), "payments", "Paid in each month")
    st.caption("Food is paid when it is ordered, transport when it leaves, and handling on arrival.")
    widgets.table(plan.spending.dropna(axis=1, how="all"), "Spending", plan.scenario.settings.currency)


def views_of(result: Result, plan: Plan) -> dict[str, Callable[[Plan, str | None], None]]:
    reserve = partial(reserve_view.show, result)
    if plan.periods:
        return {"Pipeline": _pipeline, "Orders": _orders, "Stock": _stock, "Reserve": reserve, "Spending": _spending}
    return {"Pipeline": _pipeline, "Stock": _stock} | ({"Reserve": reserve} if has_reserve(plan.scenario) else {})
