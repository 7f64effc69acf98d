"""Keep the dashboard going when its library is damaged, and say what became of each scenario."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import TypeVar

import streamlit as st

from wfp_core.files.library import backups, recovery, restoring
from wfp_core.files.library.database import LibraryDamaged, LibraryError
from wfp_core.files.library.salvage import Fate
from wfp_core.files.library.store import Library
from wfp_core.ui.common.escaping import safe
from wfp_core.ui.state import session
from wfp_core.ui.state.revisions import local_time
from wfp_core.wording import count, quoted

Outcome = TypeVar("Outcome")


def on_a_sound_library(step: Callable[[], Outcome]) -> Outcome:
    """Run the step that begins a page. If it meets damage, recover the library and run it again."""
    library = Library()
    try:
        recovery.check_if_due(library)
    except LibraryError as error:
        st.toast(safe(f"No automatic backup was made. {error}"), icon=":material/warning:")
    try:
        _keep_the_open_scenario(library)
        return step()
    except LibraryDamaged:
        recovery.recover(library)
        _keep_the_open_scenario(library)
        return step()


@contextmanager
def showing_failures() -> Iterator[None]:
    """Around a page, which may read any revision. The next run checks the library."""
    try:
        yield
    except LibraryError as error:
        st.error(safe(error), icon=":material/error:")
        if isinstance(error, LibraryDamaged):
            st.button("Recover what can be read")


def _keep_the_open_scenario(library: Library) -> None:
    """After a recovery, or the loss of the file, this tab may hold the only copy of its revision."""
    damaged = {*recovery.set_aside(library), *([library.path] if recovery.went_missing(library) else [])}
    if damaged - st.session_state.get("damaged libraries", damaged) and "workspace" in st.session_state:
        space = session.workspace()
        if space.revision.saved_at not in {revision.saved_at for revision in library.history(space.revision.id)}:
            name = f"{space.scenario.settings.name} (from an open tab)"
            space.create(space.scenario.with_settings(name=name), "Kept from an open tab")
            space.news.append(f"What this tab had open is saved as “{name}”.")
    st.session_state["damaged libraries"] = damaged


def has_reports(library: Library) -> bool:
    """That of a missing library ends once the backups hold nothing more."""
    return bool(recovery.reports(library) or (recovery.went_missing(library) and backups.with_more_than(library)))


def show_reports() -> None:
    library = session.workspace().library
    if not has_reports(library):
        return
    if recovery.went_missing(library):
        where = safe(f"A new one was started as {library.path}. The automatic backups hold your earlier scenarios.")
        st.warning(f"**The scenario library was missing.** {where}", icon=":material/healing:")
    for file, fates in recovery.reports(library).items():
        heading = "**The scenario library was damaged.** What could be read is saved."
        kept = safe(f"The damaged file is kept untouched as {file}.")
        st.warning(f"{heading}\n\n{fates_listed(fates)}\n\n{kept}", icon=":material/healing:")
    with st.container(horizontal=True, vertical_alignment="center"):
        offer_automatic_backups(library)
        st.page_link("pages/scenarios.py", label="Restore a backup of your own", icon=":material/upload:")
        st.button("Dismiss", on_click=session.saving(recovery.dismiss_reports), args=(library,))


def fates_listed(fates: Sequence[Fate]) -> str:
    """As Markdown."""
    return "\n".join(f"- {safe(sentence)}" for sentence in _sentences(fates))


def _sentences(fates: Sequence[Fate]) -> Iterator[str]:
    """The losses first."""
    lost = [fate.name for fate in fates if not fate.saved_at]
    if named := list(filter(None, lost)):
        yield f"Could not be read: {quoted(named)}."
    if unnamed := lost.count(""):
        yield f"Could not be read, not even by name: {count(unnamed, 'scenario')}."
    for fate in fates:
        if fate.saved_at and not fate.is_latest:
            saved = local_time(datetime.fromisoformat(fate.saved_at))
            yield f"“{fate.name}” is as it was saved on {saved}. Later changes could not be read."
    if latest := [fate.name for fate in fates if fate.is_latest]:
        yield f"Read as last saved: {quoted(latest)}. Earlier revisions may be missing."
    if not fates:
        yield "No scenario could be read."


def offer_automatic_backups(library: Library) -> None:
    """Only if they hold work that the library lacks."""
    if made := backups.with_more_than(library):
        tip = "It adds what the backups hold and the library lacks. Nothing here is overwritten."
        label = f"Restore the automatic backups, up to {local_time(max(made.values()))}"
        st.button(safe(label), help=tip, type="primary", on_click=_restore_automatic_backups)


@session.saving
def _restore_automatic_backups() -> None:
    space = session.workspace()
    restored = restoring.restore_automatic_backups(space.library)
    space.news.append(f"{count(restored, 'scenario')} came from the automatic backups. See the Scenarios page.")
