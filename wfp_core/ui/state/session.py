"""Tie a tab's workspace to Streamlit's session and to the address bar."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import streamlit as st

from wfp_core.analysis.what_if import with_goal
from wfp_core.files.library.database import LibraryError
from wfp_core.files.library.store import Library, Revision
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import Goal
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state.workspace import Workspace

P = ParamSpec("P")
OUTBOX = "outbox"


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace.start(Library())
    current: Workspace = st.session_state["workspace"]
    return current


def scenario() -> Scenario:
    return workspace().scenario


def saving(action: Callable[P, None]) -> Callable[P, None]:
    """For a callback that writes: the grid's last edit goes first, and a failure is shown instead of raised."""

    @wraps(action)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            _store_grid_edits()
            action(*args, **kwargs)
        except LibraryError as error:
            st.error(safe(f"Your last change is not saved. {error}"), icon=":material/error:")

    return guarded


@saving
def set_goal(goal: Goal) -> None:
    workspace().save(with_goal(scenario(), goal), "Changed the goal")
    st.session_state["goal"] = goal


@saving
def keep(variant: Scenario) -> None:
    workspace().keep(variant)


def edits_sent() -> list[dict[str, Any]]:
    """What the browser's outbox held when it last said."""
    return (st.session_state.get(OUTBOX) or {}).get("edits") or []


def _store_grid_edits() -> None:
    space = workspace()
    with space.lock:
        space.inbox.receive(edits_sent())


def synchronise() -> list[Revision]:
    """Run before every page. It saves what was typed even if the user has already left that page."""
    space = workspace()
    _store_grid_edits()
    named = st.query_params.get("scenario")
    last_named = st.session_state.get("named in the address")
    space.follow(named if named != last_named else None, space.library.heads())
    if named != space.revision.id:
        st.query_params["scenario"] = space.revision.id
    st.session_state["named in the address"] = space.revision.id
    return space.library.heads()
