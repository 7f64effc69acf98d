"""The choices that hold on every page."""

import streamlit as st

from wfp_core.files.reading import read_bytes
from wfp_core.files.writing import workbook_bytes
from wfp_core.scenario.problems import ScenarioError
from wfp_core.ui import session, widgets
from wfp_core.ui.text import safe

FORMULATIONS = {"auto": "Automatic", "arc": "Arc (a)", "path": "Path (b)"}


def show(product: str) -> None:
    with st.sidebar:
        st.markdown(f"**{product}**")
        upload = st.file_uploader("Upload a scenario", ["xlsx", "zip"])
        if upload and st.session_state.get("uploaded") != upload.file_id:
            try:
                session.open_new(read_bytes(upload.name, upload.getvalue()))
                st.session_state["uploaded"] = upload.file_id
            except ScenarioError as error:
                widgets.problems(error.problems)
        scenario = session.scenario()
        st.caption(safe(scenario.settings.name))
        st.radio(
            "Formulation",
            list(FORMULATIONS),
            format_func=FORMULATIONS.__getitem__,
            key="formulation",
            help="Two ways of writing the same problem, which give the same cost. Automatic takes the fastest.",
        )
        name = widgets.file_name(scenario.settings.name, ".xlsx")
        st.download_button("Download scenario", lambda: workbook_bytes(scenario), name, icon=":material/download:")
