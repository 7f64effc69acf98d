"""Wait for a job on the page, showing its progress and a way to cancel it."""

import time
import uuid
from collections.abc import Callable, Hashable
from concurrent.futures import wait
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wfp_core.solver.control import SolverFailure, Stopped, Watch
from wfp_core.ui.background.jobs import JOBS, Job
from wfp_core.ui.common.escaping import safe

T = TypeVar("T")
QUIET_SECONDS = 0.5
POLL_SECONDS = 1.0
# Redraws are spaced ever wider, since a slow browser that is kept redrawing never loads the rest of the page.
LONGEST_PAUSE_SECONDS = 3.0


def outcome_of(slot: str, key: Hashable, work: Callable[[Watch], T], describe: Callable[[Watch], str]) -> T:
    """What `work` returns, computed once for each `key`. A tab runs one job for each `slot`.

    If the work was cancelled or failed with nothing to show, the page says so and ends.
    """
    job = _job(slot, key, work)
    if not _wait_for(job, slot, key, describe):
        st.stop()
    return job.outcome.result()


def outcome_or_none(slot: str, key: Hashable, work: Callable[[Watch], T], describe: Callable[[Watch], str]) -> T | None:
    """As `outcome_of`, for work that the rest of the page can do without."""
    job = _job(slot, key, work)
    return job.outcome.result() if _wait_for(job, slot, key, describe) else None


def outcome_if_ready(slot: str, key: Hashable, work: Callable[[Watch], T], doing: str) -> T | None:
    """For work that the page does not wait for. The page is drawn again when it ends. None if it was cancelled."""
    job = _job(slot, key, work)
    if wait([job.outcome], QUIET_SECONDS).done:
        is_complete = _has_outcome(job, slot, key, st.empty()) and not job.watch.cancelled
        return job.outcome.result() if is_complete else None

    @st.fragment(run_every=POLL_SECONDS)
    def show_progress() -> None:
        if job.outcome.done():
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(safe("Stopping…" if job.watch.cancelled else f"{doing}…"), width="content")
            st.button("Cancel", key=f"cancel {slot}", icon=":material/stop_circle:", on_click=job.watch.cancel)

    show_progress()
    return None


def outcome_so_far(slot: str, key: Hashable, work: Callable[[Watch], T]) -> T | None:
    """A second look at work whose progress the page shows elsewhere. None unless it has run to its end."""
    job = _job(slot, key, work)
    is_complete = job.outcome.done() and not job.watch.cancelled and not job.outcome.exception()
    return job.outcome.result() if is_complete else None


def _job(slot: str, key: Hashable, work: Callable[[Watch], T]) -> Job[T]:
    tab = st.session_state.setdefault("tab", uuid.uuid4().hex)
    return JOBS.get(key, work, (tab, slot))


def _wait_for(job: Job[T], slot: str, key: Hashable, describe: Callable[[Watch], str]) -> bool:
    """Whether it ends with an outcome."""
    panel = st.empty()
    if not wait([job.outcome], QUIET_SECONDS).done:
        # As low as the message that follows it, so that a grid below does not move under the pointer.
        with panel.container(horizontal=True, vertical_alignment="center", wrap=False):
            line = st.empty()
            started = time.monotonic()
            st.button("Cancel", key=f"cancel {slot}", icon=":material/stop_circle:", on_click=job.watch.cancel)
        next_redraw = 0.0
        while not job.outcome.done():
            if (waited := time.monotonic() - started) >= next_redraw:
                text = "Stopping…" if job.watch.cancelled else describe(job.watch)
                line.progress(job.watch.share_done, safe(f"{text} ({int(waited)} s)"))
                next_redraw = waited + min(1 + waited / 5, LONGEST_PAUSE_SECONDS)
            # Reading its state gives Streamlit its chance to break off for a click or a page change.
            st.session_state.get("tab")
            wait([job.outcome], 0.25)
        panel.empty()
    return _has_outcome(job, slot, key, panel)


def _has_outcome(job: Job[T], slot: str, key: Hashable, panel: DeltaGenerator) -> bool:
    """For a job that has ended. If it was cancelled or failed, the page says so."""
    error = job.outcome.exception()
    if error and not isinstance(error, Stopped):
        JOBS.forget(key)
    elif job.watch.cancelled:
        with panel.container(horizontal=True, vertical_alignment="center"):
            st.markdown("You cancelled this before it finished.", width="content")
            st.button("Run again", key=f"again {slot}", on_click=JOBS.forget, args=(key,))
    if isinstance(error, SolverFailure):
        st.error(safe(f"The solver failed, so no figures are shown: {error}"), icon=":material/error:")
    return not isinstance(error, SolverFailure | Stopped)
