"""The title page's fields. The library keeps the organisation and logo for all scenarios, and a summary for each."""

import streamlit as st

from wfp_core.reports.cover import Cover, as_logo
from wfp_core.scenario.problems import ScenarioError
from wfp_core.ui.state import session


def show() -> Cover:
    space = session.workspace()
    kept = space.library.cover(space.revision.id)
    cover = Cover(kept.get("organisation", b"").decode(), kept.get("summary", b"").decode(), kept.get("logo", b""))
    left, right = st.columns([3, 2])
    left.text_input(
        "Organisation",
        cover.organisation,
        key="organisation",
        on_change=_keep,
        args=("", "organisation", "organisation"),
    )
    key = f"summary {space.revision.id}"
    left.text_area(
        "Your own summary", cover.summary, key=key, on_change=_keep, args=(space.revision.id, "summary", key)
    )
    with right:
        st.file_uploader("Logo", ["png", "jpg", "jpeg"], key="logo", on_change=_keep_logo)
        if cover.logo:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.image(cover.logo, width=90)
                forget = session.saving(space.library.keep_cover)
                st.button("Remove the logo", type="tertiary", on_click=forget, args=("", "logo", b""))
    return cover


@session.saving
def _keep(scenario_id: str, part: str, key: str) -> None:
    session.workspace().library.keep_cover(scenario_id, part, st.session_state[key].encode())


@session.saving
def _keep_logo() -> None:
    space = session.workspace()
    file = st.session_state["logo"]
    try:
        if file:
            space.library.keep_cover("", "logo", as_logo(file.name, file.getvalue()))
    except ScenarioError as error:
        space.news.append(str(error))
