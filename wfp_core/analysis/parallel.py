"""Spread independent pieces of work over the processor's cores."""

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import TypeVar

from loky import ProcessPoolExecutor

from wfp_core.solver.control import Stopped, Watch

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
WORTH_MORE_PROCESSES = 16
MOST_PROCESSES = 4
MOST_IN_A_BATCH = 8


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _batch(work: Callable[[Item], Outcome], items: Sequence[Item]) -> list[tuple[Item, Outcome]]:
    return [(item, work(item)) for item in items]


def outcomes(work: Callable[[Item], Outcome], items: Sequence[Item], watch: Watch) -> Iterator[tuple[Item, Outcome]]:
    """In the order they finish. A few items are done here, since starting processes would take longer."""
    if len(items) < WORTH_MORE_PROCESSES:
        for item in items:
            if watch.cancelled:
                raise Stopped
            yield item, work(item)
        return
    # Unlike multiprocessing, loky does not run the main script again, which under Streamlit is the page.
    pool = ProcessPoolExecutor(
        min(os.cpu_count() or 1, MOST_PROCESSES), timeout=10, initializer=_leave_ctrl_c_to_the_parent
    )
    size = min(MOST_IN_A_BATCH, 1 + len(items) // 40)
    pending: set[Future[list[tuple[Item, Outcome]]]] = set()
    try:
        pending = {pool.submit(_batch, work, items[at : at + size]) for at in range(0, len(items), size)}
        while pending:
            done, pending = wait(pending, 0.2, FIRST_COMPLETED)
            if watch.cancelled:
                raise Stopped
            for batch in done:
                yield from batch.result()
    finally:
        # Work is left after a cancellation, a failure or a caller that stops listening. Nobody would read its outcome.
        pool.shutdown(kill_workers=bool(pending), wait=False)
