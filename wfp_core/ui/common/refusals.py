"""What was typed and cannot be used. The field keeps the text, and the buttons that need it wait."""

import streamlit as st

from wfp_core.ui.common.escaping import safe

_COUNT = "refusals"


def start_run() -> None:
    st.session_state[_COUNT] = 0


def show(message: str) -> None:
    """`held_clicks` finds it by its key."""
    st.session_state[_COUNT] = number = st.session_state.get(_COUNT, 0) + 1
    with st.container(key=f"refusal {number}"):
        st.error(safe(message))


def any_shown() -> bool:
    """So far in this run."""
    return bool(st.session_state.get(_COUNT))
