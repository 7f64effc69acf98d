"""Tell the user that two tabs edited one scenario, and let them choose."""

import streamlit as st

from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import session


def show() -> None:
    space = session.workspace()
    while space.news:
        st.toast(safe(space.news.pop(0)), icon=":material/info:")
    if space.forked_from is None:
        return
    st.warning(
        safe(
            "Another tab changed or deleted this scenario first. Nothing is lost: its version is untouched, and "
            f"yours is saved as “{space.scenario.settings.name}”."
        ),
        icon=":material/call_split:",
    )
    with st.container(horizontal=True):
        st.button("Keep both", on_click=setattr, args=(space, "forked_from", None))
        st.button("Use the other tab's version", on_click=_settle, args=(False,))
        st.button("Use my version", on_click=_settle, args=(True,), help="The other stays in the scenario's history.")


@session.saving
def _settle(use_mine: bool) -> None:
    """Go back to the original scenario. The copy goes to the deleted list, from which it can be recovered."""
    space = session.workspace()
    if original := space.forked_from:
        mine = space.scenario
        copy = space.revision.id
        space.library.set_deleted(original, False)
        space.open(space.library.history(original)[0])
        if use_mine:
            space.save(mine.with_settings(name=space.revision.name), "Replaced by another tab's version")
        space.library.set_deleted(copy, True)
