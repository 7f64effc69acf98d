"""Where the money goes."""

from typing import Literal

import streamlit as st

from wfp_core.charts.cost_by import cost_by
from wfp_core.charts.cost_split import cost_split
from wfp_core.reports import summary
from wfp_core.reports.columns import as_measure
from wfp_core.reports.pipeline_findings import spending_finding
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.wording import listing, sentence

shell.enter()
_, plan = solving.require_plan()

plan = choosing_periods.lead_with_choice(plan, summary.cost_finding)
if plan is not plan.whole:
    st.caption("These are the costs of the food eaten in that month, whenever they were paid. Pipeline shows payments.")
elif plan.money.available is not None:
    st.caption(safe(spending_finding(plan)))
widgets.chart(cost_split(plan), "split", sentence(listing(plan.cost_parts)))

views: list[Literal["commodity", "supplier", "camp"]] = ["commodity", "supplier", "camp"]
what = st.segmented_control("Cost by", views, default=views[0], required=True, format_func=str.title)
widgets.chart(cost_by(plan, what), "by", f"Cost by {what}")
if what != "commodity":
    mixing = "Food that meets at a hub is mixed, so each tonne bears the average cost there."
    st.caption(safe(f"{summary.sourcing_finding(plan)} {mixing}"))
table = plan.sources if what == "supplier" else plan.cost_by(what)
widgets.table(as_measure(table, summary.food_measure(plan)), f"Cost by {what}", plan.scenario.settings.currency)
