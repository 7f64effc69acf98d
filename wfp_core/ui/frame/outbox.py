"""Tell the browser which of its edits are settled. outbox.js is the browser's half."""

from pathlib import Path

import streamlit as st

from wfp_core.ui.state import session

_SCRIPT = Path(__file__).with_name("outbox.js").read_text("utf-8")


def mount() -> None:
    """On every page, since an edit may be on its way when the user leaves the tables."""
    space = session.workspace()
    received = session.edits_sent()
    with space.lock:
        answer = {
            "settled": [edit["id"] for edit in received if edit["id"] in space.inbox.settled],
            "asked": list(space.inbox.questions),
            "hasFailed": bool(space.inbox.failure),
            "scenario": space.revision.id,
            "revision": space.revision.number,
        }
    outbox = st.components.v2.component("outbox", js=_SCRIPT)
    outbox(key=session.OUTBOX, data=answer, on_edits_change=lambda: None)
    # A new session, as after a restart, learns what the browser sent only once the component is mounted.
    if session.edits_sent() != received:
        st.rerun()
