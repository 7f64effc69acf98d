"""Rules on where to buy and how much to give as cash: each with its result and its cost."""

import streamlit as st

from wfp_core.reports import summary
from wfp_core.reports.rule_findings import rules_finding
from wfp_core.ui.background import solving
from wfp_core.ui.common import widgets
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.frame import shell
from wfp_core.ui.planning import rule_list, share_curves, supplier_origins

shell.enter()
scenario = solving.require_valid()

# The rules are drawn before anything is solved, so that they can be changed meanwhile.
answer = st.container()
lead = answer.empty()
places = rule_list.show(scenario)
progress = st.container()
supplier_origins.show(scenario)

with answer:
    result = solving.current_result()
    if result.plan:
        with lead:
            widgets.lead(rules_finding(result.plan))
        if result.status == "feasible":
            st.info(safe(summary.assurance(result)), icon=":material/timer:")
        solving.show_shortfall(result)
    else:
        solving.show_no_plan(result)
share = share_curves.choice(result)
with progress:
    rule_list.add_findings(places, result)
if share:
    share_curves.show(result, share)
