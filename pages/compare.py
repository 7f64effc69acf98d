"""From an original, or an earlier revision, to the scenarios that came after."""

import streamlit as st

from wfp_core.analysis import compare
from wfp_core.reports.comparison_findings import comparison_finding
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import widgets
from wfp_core.ui.exploring import compare_controls, differences
from wfp_core.ui.frame import shell
from wfp_core.wording import quoted

shell.enter()
answer = st.container()
scenarios = compare_controls.chosen_scenarios()
if not scenarios:
    widgets.lead("There is only one scenario so far. Copy it under Scenarios, or keep one from What if.")
    st.stop()

results = {
    name: result
    for place, (name, scenario) in enumerate(scenarios.items())
    if (result := studies.other_result(scenario, f"compared {place}"))
}
if len(results) < 2:
    with answer:
        widgets.lead("Choose two different scenarios, or two revisions of one.")
    st.stop()

first, *others = results
name = st.selectbox("Show in detail", others, width=360) if len(others) > 1 else others[0]
comparison = compare(results[first], results[name])
with answer:
    widgets.lead(comparison_finding(comparison, quoted([name]), quoted([first])))
if mismatches := [each for other in others for each in compare(results[first], results[other]).mismatches]:
    st.info(widgets.bullets(list(dict.fromkeys(mismatches))), icon=":material/info:")
causes = st.container()
differences.show(results, comparison, (first, name))
with causes:  # last, so that the search for a cause holds nothing up
    solving.show_causes({name: result for name, result in results.items() if result.plan is None})
