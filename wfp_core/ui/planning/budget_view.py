"""The donor budget on the Costs page."""

import streamlit as st

from wfp_core.plan.model import Plan
from wfp_core.reports.budget_findings import stock_value_table
from wfp_core.reports.budget_tables import budget_tables
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe

_STOCK = "Stock used"


def show(plan: Plan) -> None:
    tables = {table.name: table for table in budget_tables(plan)}
    views = [*tables, *([_STOCK] if plan.donor_budget.stock.mt else [])]
    view = views[0]
    with st.container(border=True, gap="xsmall"):
        if views[1:]:
            view = st.segmented_control("Budget", views, default=view, required=True, label_visibility="collapsed")
        if view == _STOCK:
            st.caption("Stock is already paid for. Its value stands beside the budget, and is in no total.")
            widgets.table(stock_value_table(plan), _STOCK, plan.scenario.settings.currency)
        else:
            widgets.budget_table(tables[view])
            st.caption(safe(tables[view].note))
