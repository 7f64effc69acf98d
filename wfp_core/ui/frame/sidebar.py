"""The choices that hold on every page."""

import streamlit as st

from wfp_core.files.examples import YEAR_EXAMPLE, example
from wfp_core.files.library.store import Revision
from wfp_core.files.writing import workbook_bytes
from wfp_core.reports.goals import GOAL_HELP, GOAL_TITLES, goal_titles
from wfp_core.ui.common import widgets
from wfp_core.ui.state import session
from wfp_core.ui.state.revisions import scenario_names

FORMULATIONS = {"auto": "Automatic", "arc": "Arc (a)", "path": "Path (b)"}


def show(product: str, heads: list[Revision]) -> None:
    space = session.workspace()
    scenario = space.scenario
    names = scenario_names(heads)
    _follow_saved_goal()
    with st.sidebar:
        st.markdown(f"**{product}**")
        key = f"open {space.revision.id} {hash(frozenset(names.items()))}"
        st.selectbox(
            "Scenario",
            list(names),
            list(names).index(space.revision.id),
            names.__getitem__,
            key=key,
            on_change=_open,
            args=(key,),
        )
        st.radio(
            "Goal",
            list(GOAL_TITLES),
            format_func=goal_titles(space.scenario).__getitem__,
            key="goal",
            bind="query-params",
            on_change=lambda: session.set_goal(st.session_state["goal"]),
            disabled=space.is_exploring,
            help=GOAL_HELP,
        )
        if space.is_exploring:
            st.caption("Try another goal under What if, or change it on any Plan page.")
        st.radio(
            "Formulation",
            list(FORMULATIONS),
            format_func=FORMULATIONS.__getitem__,
            key="formulation",
            bind="query-params",
            help="Two ways of writing the same problem, which give the same cost. Automatic takes the fastest.",
        )
        st.page_link("pages/tables.py", label="Edit the tables", icon=":material/edit:")
        st.page_link("pages/start.py", label="Guided start", icon=":material/add_location_alt:")
        st.page_link("pages/import.py", label="Upload your data", icon=":material/upload:")
        if not scenario.has_periods and "(illustrative)" in scenario.settings.name:
            st.button("See a year's example", icon=":material/calendar_month:", type="tertiary", on_click=_open_year)
        name = widgets.file_name(scenario.settings.name, ".xlsx")
        st.download_button(
            "Download scenario", lambda: workbook_bytes(scenario), name, on_click="ignore", icon=":material/download:"
        )


def _follow_saved_goal() -> None:
    """On opening a scenario, or after an undo. Only a goal in the first address goes before it."""
    space = session.workspace()
    saved = (space.revision.id, space.scenario.settings.goal)
    followed = st.session_state.get("goal followed")
    if saved != followed and (followed or "goal" not in st.query_params):
        st.session_state["goal"] = saved[1]
    st.session_state["goal followed"] = saved


@session.saving
def _open(key: str) -> None:
    space = session.workspace()
    space.follow(st.session_state[key], space.library.heads())


@session.saving
def _open_year() -> None:
    """The copy in the library if there is one, so that a second click makes no second copy."""
    space = session.workspace()
    year = example(YEAR_EXAMPLE)
    if held := [head for head in space.library.heads() if head.name == year.settings.name]:
        space.open(held[0])
    else:
        space.create(year, "Started from an example")
