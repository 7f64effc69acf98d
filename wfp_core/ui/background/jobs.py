"""Work that runs off the page's thread and is remembered, so that nothing is computed twice."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from wfp_core.solver.control import Watch

T = TypeVar("T")
REMEMBERED = 40


@dataclass(eq=False)
class Job(Generic[T]):
    watch: Watch = field(default_factory=Watch)
    outcome: Future[T] = field(default_factory=Future)

    def run(self, work: Callable[[Watch], T]) -> None:
        try:
            self.outcome.set_result(work(self.watch))
        except Exception as error:
            self.outcome.set_exception(error)


class Jobs:
    """Shared by all tabs. A `holder` wants one job at a time; a running job that nobody wants is cancelled."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._jobs: OrderedDict[Hashable, Job[Any]] = OrderedDict()
        self._wanted: dict[Hashable, Job[Any]] = {}

    def get(self, key: Hashable, work: Callable[[Watch], T], holder: Hashable) -> Job[T]:
        with self._lock:
            if key not in self._jobs:
                self._jobs[key] = Job()
                threading.Thread(target=self._jobs[key].run, args=(work,), daemon=True).start()
            self._jobs.move_to_end(key)
            job = self._wanted[holder] = self._jobs[key]
            self._tidy()
            return job

    def forget(self, key: Hashable) -> None:
        with self._lock:
            self._jobs.pop(key, None)

    def cancel_all(self) -> None:
        with self._lock:
            for job in self._jobs.values():
                job.watch.cancel()

    def _tidy(self) -> None:
        self._wanted = {holder: job for holder, job in self._wanted.items() if not job.outcome.done()}
        for key, job in list(self._jobs.items()):
            if not job.outcome.done() and job not in self._wanted.values():
                self._jobs.pop(key).watch.cancel()
        finished = [key for key, job in self._jobs.items() if job.outcome.done()]
        for key in finished[:-REMEMBERED]:
            del self._jobs[key]


JOBS = Jobs()
