"""The library's entries, the open scenario's history, and what was deleted."""

from functools import partial

import streamlit as st

from wfp_core.files.library.erasing import erase
from wfp_core.files.library.store import Revision
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.starting.backup_controls import what_erasing_leaves
from wfp_core.ui.state import saved_fields, session
from wfp_core.ui.state.revisions import revision_title, when_saved
from wfp_core.ui.state.workspace import Workspace


def show_entry(head: Revision) -> None:
    space = session.workspace()
    is_open = head.id == space.revision.id
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        name, rename = f"name of {head.id}", partial(_rename, head.id)
        saved_fields.field(
            st.text_input, "Name", head.name, name=name, save=rename, follows=head.name, label_visibility="collapsed"
        )
        st.caption(f"Saved {when_saved(head)}", width="content")
        st.button(
            "In use" if is_open else "Open", f"open {head.id}", disabled=is_open, on_click=_open, args=(head,), width=80
        )
        st.button("Copy", f"copy {head.id}", icon=":material/content_copy:", on_click=_copy, args=(head,))
        st.button("Delete", f"delete {head.id}", icon=":material/delete:", on_click=_set_deleted, args=(head, True))


def show_history() -> None:
    space = session.workspace()
    earlier = space.library.history(space.revision.id)[1:]
    if earlier:
        st.markdown(f"**Earlier revisions of {safe(space.revision.name)}**")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = st.selectbox("Revision", earlier, format_func=revision_title)
            tip = "The present version stays in the history."
            st.button("Restore", icon=":material/history:", help=tip, on_click=_restore, args=(chosen,))


def show_deleted() -> None:
    if deleted := session.workspace().library.heads(deleted=True):
        with st.expander("Deleted scenarios"):
            for head in deleted:
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.markdown(f"{safe(head.name)}, saved {when_saved(head)}")
                    st.button("Recover", f"recover {head.id}", on_click=_set_deleted, args=(head, False))
                    with st.popover("Erase for good", key=f"erasing {head.id}"):
                        st.markdown(what_erasing_leaves(session.workspace().library))
                        st.button("Erase it", f"erase {head.id}", type="primary", on_click=_erase, args=(head,))


@session.saving
def _erase(head: Revision) -> None:
    erase(session.workspace().library, head.id)


@session.saving
def _open(head: Revision) -> None:
    space = session.workspace()
    space.follow(head.id, space.library.heads())


def _rename(scenario_id: str, space: Workspace, name: str) -> None:
    """The open scenario stays open."""
    for head in (each for each in space.library.heads() if each.id == scenario_id):
        own = space if head.id == space.revision.id else Workspace(space.library, head, space.library.read(head))
        own.save(own.scenario.with_settings(name=name), "Changed the name")


@session.saving
def _copy(listed: Revision) -> None:
    """As it is now, which may be under a name typed since the list was drawn."""
    space = session.workspace()
    for head in space.library.history(listed.id)[:1]:
        copy = space.library.read(head).with_settings(name=f"{head.name} (copy)")
        space.create(copy, f"Copied from {head.name}", head.id)


@session.saving
def _restore(revision: Revision) -> None:
    space = session.workspace()
    space.save(space.library.read(revision), f"Restored revision {revision.number}")


@session.saving
def _set_deleted(head: Revision, is_deleted: bool) -> None:
    space = session.workspace()
    space.library.set_deleted(head.id, is_deleted)
    space.news.append(
        f"“{head.name}” " + ("is now under Deleted scenarios." if is_deleted else "is back in the library.")
    )
