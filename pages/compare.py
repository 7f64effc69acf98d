"""Saved scenarios against the open one."""

import streamlit as st

from wfp_core.analysis import compare
from wfp_core.reports.comparison_findings import comparison_finding
from wfp_core.ui.background import solving, studies
from wfp_core.ui.common import widgets
from wfp_core.ui.exploring import differences
from wfp_core.ui.frame import shell, sidebar
from wfp_core.ui.state import session

shell.enter()
space = session.workspace()
base = solving.current_result()
heads = {head.id: head for head in space.library.heads()}
names = sidebar.scenario_names(list(heads.values()))
base_name = names[space.revision.id]
others = [other for other in heads if other != space.revision.id]
# The likeliest partner is the scenario that this one was made from, whose name starts the same.
others.sort(key=lambda other: not (base_name.startswith(names[other]) or names[other].startswith(base_name)))
answer = st.container()
if not others:
    widgets.lead("There is only one scenario so far. Copy it under Scenarios, or keep one from What if.")
    st.stop()

left, right = st.columns([3, 2])
key = f"compare with {space.revision.id}"
chosen = left.multiselect(
    "Compare the open scenario with",
    others,
    others[:1],
    names.__getitem__,
    key,
    max_selections=4,
    persist_state="session",
)
results = {
    names[other]: result
    for other in chosen
    if (result := studies.other_result(space.library.read(heads[other]), other))
}
if not results:
    with answer:
        widgets.lead("Choose one or more scenarios to compare with the open one.")
    st.stop()

name = right.selectbox("Show in detail", list(results)) if len(results) > 1 else next(iter(results))
comparison = compare(base, results[name])
with answer:
    widgets.lead(comparison_finding(comparison, name, base_name))
if cautions := list(
    dict.fromkeys(caution for result in results.values() for caution in compare(base, result).cautions)
):
    st.info(widgets.bullets(cautions), icon=":material/info:")
differences.show({base_name: base} | results, comparison, (base_name, name))
