"""Both formulations, stated and solved side by side."""

import math
from dataclasses import replace

import streamlit as st

from wfp_core.ui import equations, shell, solving, widgets
from wfp_core.ui.text import safe
from wfp_core.wording import money, number

shell.enter()
scenario = solving.require_valid()
currency = scenario.settings.currency
verdict = st.empty()

costs = []
for column, formulation in zip(st.columns(2, border=True), equations.FORMULATIONS, strict=True):
    with column:
        st.markdown(f"#### {formulation.title}")
        outcome = st.container()
        st.caption(formulation.idea)
        st.latex(formulation.latex)
    with outcome:
        result = solving.result_of(scenario, replace(solving.options(), formulation=formulation.name), formulation.name)
        costs.append(result.total_cost if result.status == "optimal" else None)
        facts = {
            "Status": result.status.replace("_", " "),
            "Objective": money(result.plan.total_cost, currency) if result.plan else "no plan",
            "Variables": number(result.variables),
            "Constraints": number(result.constraints),
            "Time": f"{number(result.seconds)} s",
            "Method": result.method,
            "Audit": result.plan.audit if result.plan else "nothing to audit",
        }
        st.table({name: safe(value) for name, value in facts.items()}, border="horizontal")
        if result.explanation:
            st.caption(safe(" ".join(result.explanation)))

with verdict:
    arc, path = costs
    if arc is None or path is None:
        widgets.lead("The two formulations, side by side.")
    elif math.isclose(arc, path, rel_tol=1e-6, abs_tol=1e-6):
        widgets.lead(f"Both formulations reach the same optimum: {money(path, currency)}.")
    elif len(scenario["paths"]):
        widgets.lead(
            "The costs differ: the path formulation uses the paths table, and the arc formulation route costs."
        )
    else:
        widgets.lead("The formulations disagree, which should not happen. Do not rely on either figure.")

st.markdown(equations.SHARED)
if result.plan:
    with st.expander("What the audit checks"):
        st.markdown(widgets.bullets([statement for statement, _ in result.plan.audit.checks]))
