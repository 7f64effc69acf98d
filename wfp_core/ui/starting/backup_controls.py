"""Backing the library up and restoring it, and the copies of it that are kept on this computer."""

from datetime import date
from functools import partial

import streamlit as st

from wfp_core.files.library import backups, recovery, restoring
from wfp_core.files.library.database import LibraryError
from wfp_core.files.library.store import Library
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import damage, session
from wfp_core.ui.state.revisions import local_time
from wfp_core.wording import count

_REFUSAL = "why the backup was refused"


def show() -> None:
    library = session.workspace().library
    with st.container(horizontal=True):
        name = f"planner-library-{date.today()}.sqlite3"
        make = partial(backups.backup_bytes, library)
        st.download_button("Back up the library", make, name, on_click="ignore", icon=":material/download:")
        with st.popover("Restore a backup", icon=":material/upload:"):
            label = "A backup. Nothing here is overwritten."
            if st.file_uploader(label, "sqlite3", key="backup", on_change=_restore_upload):
                _show_refusal()
    _show_automatic_backups(library)
    _show_damaged_libraries(library)


def _show_refusal() -> None:
    if refusal := st.session_state.get(_REFUSAL):
        st.error(safe(refusal), icon=":material/error:")
    if isinstance(refusal, restoring.BackupDamaged):
        st.markdown(damage.fates_listed(refusal.salvage.fates))
        if any(fate.saved_at for fate in refusal.salvage.fates):
            st.button("Restore what can be read", on_click=_restore, args=(refusal.salvage.image,))


def _show_automatic_backups(library: Library) -> None:
    if made := backups.automatic(library):
        st.caption(
            safe(
                f"The last automatic backup was made on {local_time(max(made.values()))}, in "
                f"{backups.folder_of(library)}. That is the library's own disk, so keep a backup elsewhere too."
            )
        )
    if not damage.has_reports(library):  # a report has the same button
        damage.offer_automatic_backups(library)


def _show_damaged_libraries(library: Library) -> None:
    if files := recovery.set_aside(library):
        with st.container(horizontal=True, vertical_alignment="center"):
            kept = count(len(files), "damaged copy")
            st.caption(safe(f"Kept untouched in {files[0].parent}: {kept} of the library."), width="content")
            with st.popover("Erase the damaged copies"):
                st.markdown("They may hold work that could not be read, or that you erased. This cannot be undone.")
                st.button(
                    "Erase them", type="primary", on_click=session.saving(recovery.erase_set_aside), args=(library,)
                )


def what_erasing_leaves(library: Library) -> str:
    """Said before a scenario is erased for good."""
    elsewhere = "Backups and files that you downloaded keep it."
    if recovery.set_aside(library):
        elsewhere += " So may the damaged copies of the library, which you can erase at the foot of this page."
    return f"Its history goes too, also from the automatic backups, and this cannot be undone. {elsewhere}"


def _restore_upload() -> None:
    if file := st.session_state["backup"]:
        _restore(file.getvalue())


@session.saving
def _restore(backup: bytes) -> None:
    space = session.workspace()
    st.session_state[_REFUSAL] = None
    try:
        space.news.append(f"{count(restoring.restore(space.library, backup), 'scenario')} came from the backup.")
    except LibraryError as refusal:
        st.session_state[_REFUSAL] = refusal
