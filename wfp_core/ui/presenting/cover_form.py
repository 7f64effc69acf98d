"""The title page's fields. The library keeps the organisation and logo for all scenarios, and the rest for each."""

from datetime import date

import streamlit as st

from wfp_core.reports.cover import Cover, as_logo
from wfp_core.scenario.problems import ScenarioError
from wfp_core.ui.state import saved_fields, session
from wfp_core.ui.state.saved_fields import keeping, kept
from wfp_core.ui.state.workspace import Workspace


def show() -> tuple[Cover, date]:
    space = session.workspace()
    logo = space.library.cover(space.revision.id).get("logo", b"")
    left, right = st.columns([3, 2])
    with left:
        organisation = saved_fields.field(
            st.text_input, "Organisation", kept("organisation"), name="organisation", save=_keep_organisation
        )
        summary = saved_fields.field(
            st.text_area, "Your own summary", kept("summary"), name="summary", save=keeping("summary")
        )
        chosen = date.fromisoformat(kept("date")) if kept("date") else None
        # A field that starts with a date cannot be emptied, so a button does that and the field starts afresh.
        with st.container(horizontal=True, vertical_alignment="bottom"):
            day = saved_fields.field(
                st.date_input,
                "Date",
                chosen or "today",
                name="date",
                save=keeping("date"),
                follows=_resets(),
                width=180,
            )
            if chosen:
                st.button("Always use today's date", type="tertiary", on_click=_forget_date)
    with right:
        st.file_uploader("Logo", ["png", "jpg", "jpeg"], key="logo", on_change=_keep_logo)
        if logo:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.image(logo, width=90)
                forget = session.saving(space.library.keep_cover)
                st.button("Remove the logo", type="tertiary", on_click=forget, args=("", "logo", b""))
    return Cover(organisation, summary, logo), day


def _keep_organisation(space: Workspace, name: str) -> None:
    space.library.keep_cover("", "organisation", name.encode())


def _resets() -> int:
    return st.session_state.get("date resets", 0)


@session.saving
def _forget_date() -> None:
    keeping("date")(session.workspace(), None)
    st.session_state["date resets"] = _resets() + 1


@session.saving
def _keep_logo() -> None:
    space = session.workspace()
    file = st.session_state["logo"]
    try:
        if file:
            space.library.keep_cover("", "logo", as_logo(file.name, file.getvalue()))
    except ScenarioError as error:
        space.news.append(str(error))
