"""The scenario that this tab has open."""

import streamlit as st

from wfp_core.files.examples import DEFAULT_EXAMPLE, example
from wfp_core.scenario.model import Scenario


def scenario() -> Scenario:
    if "scenario" not in st.session_state:
        st.session_state["scenario"] = example(DEFAULT_EXAMPLE)
    current: Scenario = st.session_state["scenario"]
    return current


def open_new(new: Scenario) -> None:
    st.session_state["scenario"] = new
