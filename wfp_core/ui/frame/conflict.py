"""Tell the user that a form or button changed what another tab had changed, and let them choose."""

import streamlit as st

from wfp_core.scenario.three_way import join_changes
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import session
from wfp_core.ui.state.workspace import FORK_SUFFIX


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
    original = space.forked_from
    if original is None:
        return
    mine = space.scenario.with_settings(name=space.scenario.settings.name.partition(FORK_SUFFIX)[0])
    copy = space.revision.id
    history = space.library.history(original.id)
    if not history:
        space.forked_from = None
        space.save(mine, "Changed the name")
        space.news.append("The other tab's version has been erased, so yours is the only one.")
        return
    space.library.set_deleted(original.id, False)
    space.open(history[0])
    if use_mine:
        joined = join_changes(space.library.read(original), mine, space.scenario)
        space.save(joined.scenario, "Replaced by another tab's version")
    space.library.set_deleted(copy, True)
