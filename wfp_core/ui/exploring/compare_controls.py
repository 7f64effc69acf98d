"""The Compare page's choice of what to read from, and what to."""

import streamlit as st

from wfp_core.analysis.what_if import with_goal
from wfp_core.files.library.store import Revision
from wfp_core.scenario.model import Scenario
from wfp_core.ui.background import solving
from wfp_core.ui.state import session
from wfp_core.ui.state.revisions import likeliest_pair, revision_title, scenario_names

MOST_COMPARED = 4


def chosen_scenarios() -> dict[str, Scenario]:
    """By name, the one to read from first. It may be an earlier revision."""
    space = session.workspace()
    heads = {head.id: head for head in space.library.heads()}
    names = scenario_names(list(heads.values()))
    earlier, later = likeliest_pair(space.library, space.revision)
    if earlier == later:
        return {}
    key = f"compare {earlier.id} {later.id}"
    with st.container(horizontal=True):
        first = st.selectbox(
            "From", list(names), list(names).index(earlier.id), names.__getitem__, key, persist_state="session"
        )
        start = _chosen_revision(heads[first], earlier, key)
        others = st.multiselect(
            "To",
            list(names),
            [later.id],
            names.__getitem__,
            f"{key} to",
            max_selections=MOST_COMPARED,
            persist_state="session",
        )
    start_name = names[first] if start == heads[first] else f"{names[first]} (revision {start.number})"
    return {start_name: _read(start)} | {names[other]: _read(heads[other]) for other in others}


def _chosen_revision(head: Revision, likeliest: Revision, key: str) -> Revision:
    """Shows the choice only where there is one."""
    history = {revision.number: revision for revision in session.workspace().library.history(head.id)}
    if len(history) == 1:
        return head
    number = st.selectbox(
        "Revision",
        list(history),
        list(history).index(likeliest.number) if likeliest.id == head.id else 0,
        lambda number: "Latest" if number == head.number else revision_title(history[number]),
        f"{key} revision {head.id} {head.number}",
        persist_state="session",
    )
    return history[number]


def _read(revision: Revision) -> Scenario:
    """The open scenario has the goal that the other pages show it under."""
    space = session.workspace()
    if revision == space.revision:
        return with_goal(space.scenario, solving.options().goal)
    return space.library.read(revision)
