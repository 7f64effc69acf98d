"""Stopping a solve early, and watching it run."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import TypeVar

from ortools.util.python.solve_interrupter import SolveInterrupter

T = TypeVar("T")


def relative_gap(value: float, bound: float) -> float:
    """How far `value` may be above the optimum, as a share of the larger of the two in size."""
    if not math.isfinite(value - bound):
        return math.inf
    return max(0.0, value - bound) / max(abs(value), abs(bound), 1e-9)


@dataclass(frozen=True)
class Progress:
    """The cost of the best plan so far, if any, and a cost that no plan can beat."""

    cost: float = math.inf
    bound: float = 0.0

    @property
    def gap(self) -> float:
        return relative_gap(self.cost, self.bound)


@dataclass
class Watch:
    """Shared with another thread, which reads `progress` and `share_done` and may `cancel`."""

    progress: Progress = field(default_factory=Progress)
    share_done: float = 0.0
    interrupter: SolveInterrupter = field(default_factory=SolveInterrupter)

    def report(self, progress: Progress) -> None:
        """Each tenfold fall in the gap counts as an equal step, since that is about how long it takes."""
        self.progress = progress
        self.share_done = min(1.0, abs(math.log10(min(max(progress.gap, 1e-9), 1.0))) / 9)

    def cancel(self) -> None:
        self.interrupter.interrupt()

    @property
    def cancelled(self) -> bool:
        return self.interrupter.interrupted


@dataclass(frozen=True)
class Control:
    """At `deadline` a solve stops wherever it is. From `settle_at` on, it stops as soon as it has a plan."""

    watch: Watch = field(default_factory=Watch)
    deadline: float = math.inf
    gap: float = 0.0
    settle_at: float = math.inf

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.perf_counter()

    @property
    def must_stop(self) -> bool:
        return self.watch.cancelled or self.seconds_left <= 0


def interruptibly(work: Callable[[Watch], T]) -> T:
    """Ctrl-C is noticed only between Python's own steps. So the work runs on another thread, while this one waits."""
    watch = Watch()
    with ThreadPoolExecutor(1) as thread:
        outcome = thread.submit(work, watch)
        try:
            while not wait([outcome], 0.2).done:
                pass
        except KeyboardInterrupt:
            watch.cancel()
            raise
    return outcome.result()


class Stopped(Exception):
    """The time limit was reached, or the solve was cancelled."""


class SolverFailure(Exception):
    """GLOP gave no trustworthy answer."""


class LostPlan(SolverFailure):
    """A program had no feasible point, though an earlier one proves that it has."""

    def __init__(self, message: str = "GLOP lost a plan that it had already found.") -> None:
        super().__init__(message)
