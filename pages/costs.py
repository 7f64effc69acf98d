"""Where the money goes."""

from typing import Literal

import streamlit as st

from wfp_core.charts.cost_by import cost_by
from wfp_core.charts.cost_split import cost_split
from wfp_core.reports import budget_findings, summary
from wfp_core.reports.columns import as_measure
from wfp_core.reports.grant_findings import rent_finding
from wfp_core.reports.pipeline_findings import spending_finding
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.ui.planning import budget_view, full_cost_controls

shell.enter()
answer = st.container()
full_cost_controls.show()

with answer:
    _, plan = solving.require_plan()
    plan = choosing_periods.lead_with_choice(plan, budget_findings.cost_lead)
    has_budget = plan is plan.whole and plan.donor_budget.is_full_cost
    if plan is not plan.whole:
        apart = " The closing reserve is in no month." * bool(plan.whole.tonnage.closing_reserve)
        month = "These are the costs of the food eaten in that month, whenever they were paid."
        st.caption(f"{month}{apart} Pipeline shows payments.")
    elif plan.money.available is not None:
        st.caption(safe(spending_finding(plan)))
    if rents := rent_finding(plan):
        st.caption(safe(rents))
    if has_budget:
        budget_view.show(plan)
    else:
        widgets.chart(cost_split(plan), "split", "The parts of the cost")
        if plan is plan.whole and plan.tonnage.closing_reserve:
            st.caption(safe(budget_findings.closing_reserve_finding(plan)))

views: list[Literal["commodity", "supplier", "camp"]] = ["commodity", "supplier", "camp"]
what = st.segmented_control("Cost by", views, default=views[0], required=True, format_func=str.title)
widgets.chart(cost_by(plan, what), "by", f"Cost by {what}")
if what != "commodity":
    mixing = "Food that meets at a hub is mixed, so each tonne bears the average cost there."
    st.caption(safe(f"{summary.sourcing_finding(plan)} {mixing}"))
table = plan.sources if what == "supplier" else plan.cost_by(what)
widgets.table(as_measure(table, summary.costed_measure(plan)), f"Cost by {what}", plan.scenario.settings.currency)
