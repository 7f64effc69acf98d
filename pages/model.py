"""Both formulations, stated and solved side by side."""

import math
from dataclasses import replace

import streamlit as st

from wfp_core.reports.nourishment import shortfalls
from wfp_core.scenario.reserves import has_reserve
from wfp_core.ui.background import solving
from wfp_core.ui.common import choosing_periods, widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.ui.planning import equations
from wfp_core.wording import money, month, number

shell.enter()
scenario = solving.require_valid()
currency = scenario.settings.currency
with st.container(horizontal=True, vertical_alignment="center"):
    verdict = st.container().empty()
    period = choosing_periods.chosen_period(tuple(scenario["periods"]["name"]))

outcomes = {}
costs = {}
for column, formulation in zip(st.columns(2, border=True), equations.FORMULATIONS, strict=True):
    column.markdown(f"#### {formulation.title}")
    outcomes[formulation.name] = column.container()
    column.caption(formulation.idea)
    column.latex(formulation.latex)
st.markdown(equations.SHARED)
if scenario.in_simplest_format().version > 1:
    st.markdown(equations.OVER_PERIODS)
if scenario.in_simplest_format().version > 2:
    st.markdown(equations.WITH_POLICIES)
audit = st.empty()
shares = set[float]()

for name, outcome in reversed(outcomes.items()):  # the path formulation first, since it is the quicker
    chosen = replace(solving.options(), formulation=name)
    with outcome:
        if not solving.may_start(scenario, chosen):
            continue
        result = solving.result_of(scenario, chosen, name)
        facts = {
            "Status": result.status.replace("_", " "),
            "Total cost" if has_reserve(scenario) else "Objective": money(result.plan.total_cost, currency)
            if result.plan
            else "no plan",
            "Variables": number(result.variables),
            "Constraints": number(result.constraints),
            "Time": f"{number(result.seconds)} s",
            "Method": result.method,
            "Audit": result.plan.audit if result.plan else "nothing to audit",
        }
        if period and result.plan:
            facts[safe(f"Food eaten in {month(period)}")] = money(result.plan.during(period).total_cost, currency)
        st.table({label: safe(value) for label, value in facts.items()}, border="horizontal")
        st.caption(safe(" ".join(shortfalls(result) or result.explanation)))
    if result.plan:
        costs[name] = result.total_cost if result.status == "optimal" else None
        shares.add(round(result.plan.coverage, 5))
        checks = [statement for statement, _ in result.plan.audit.checks]
        audit.expander("What the audit checks").markdown(widgets.bullets(checks))

with verdict:
    arc = costs.get("arc")
    path = costs.get("path")
    if arc is None or path is None:
        widgets.lead("The two formulations, side by side.")
    elif math.isclose(arc, path, rel_tol=1e-6, abs_tol=1e-6):
        widgets.lead(f"Both formulations reach the same optimum: {money(path, currency)}.")
    elif len(scenario["paths"]):
        widgets.lead(
            "The costs differ: the path formulation uses the paths table, and the arc formulation route costs."
        )
    elif len(shares) == 1 and shares != {1.0} and math.isclose(arc, path, rel_tol=0.02):
        widgets.lead("Both reach the same lowest share. In a shortage, rounding can move the cost a little.")
    else:
        widgets.lead("The formulations disagree, which should not happen. Do not rely on either figure.")
