"""Make every button act on what is on screen.

A button's arguments and a download's content are fixed when the button is drawn, and a field is sent only when the user
leaves it. A click straight after typing would therefore act on the text before. So the browser holds such a click and
sends a token, which travels with the value of every field. Once the run that echoes the token has drawn the button
again, the browser clicks it. The click is dropped if the button is then gone or disabled, or a field is newly refused.
"""

from pathlib import Path

import streamlit as st

_KEY = "held clicks"
_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")
_STYLE = """<style>
.st-key-held-clicks { display: none; }
.holding-a-click * { cursor: progress !important; }
/* What was just typed may enable the button, so the click must reach the page. */
[data-testid="stButton"] button:disabled, [data-testid="stDownloadButton"] button:disabled { pointer-events: none; }
</style>"""


def install() -> None:
    """Once a run, before any button."""
    component = st.components.v2.component("held_clicks", js=_SCRIPT)
    token = st.session_state.get(_KEY, {}).get("token")
    st.html(_STYLE)
    component(key=_KEY, data={"token": token}, on_token_change=lambda: None)
