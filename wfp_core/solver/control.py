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
    """The cost of the best plan so far, if any, and a cost that no plan can beat.

    Unless it `is_money`, both include penalties, and only their gap may be shown.
    """

    cost: float = math.inf
    bound: float = 0.0
    is_money: bool = True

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


@dataclass
class Effort:
    """A bound on a search that is the same on every machine, however busy. Several solves may share one.

    Work is counted from sizes and iterations, in units of about a second on a laptop. Past `settle_after` a stage stops
    as soon as it has a plan, and past `stop_after` it stops wherever it is. What is `spent` also counts against the
    effort that this one is `part_of`.
    """

    settle_after: float = math.inf
    stop_after: float = math.inf
    spent: float = 0.0
    part_of: "Effort | None" = None

    def spend(self, work: float) -> None:
        self.spent += work
        if self.part_of:
            self.part_of.spend(work)

    def part(self, settle_after: float = math.inf, stop_after: float = math.inf) -> "Effort":
        """For one step of the work, with bounds of its own within what is left."""
        return Effort(min(settle_after, self.left_to_settle), min(stop_after, self.left), part_of=self)

    @property
    def left(self) -> float:
        return self.stop_after - self.spent

    @property
    def left_to_settle(self) -> float:
        return min(self.settle_after, self.stop_after) - self.spent


@dataclass(frozen=True)
class Control:
    """By the clock: at `deadline` a solve stops wherever it is, and from `settle_at` on as soon as it has a plan."""

    watch: Watch = field(default_factory=Watch)
    deadline: float = math.inf
    gap: float = 0.0
    settle_at: float = math.inf
    effort: Effort = field(default_factory=Effort)

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.perf_counter()

    @property
    def must_stop(self) -> bool:
        return self.watch.cancelled or self.seconds_left <= 0 or self.effort.left <= 0

    @property
    def may_settle(self) -> bool:
        return time.perf_counter() > self.settle_at or self.effort.left_to_settle <= 0

    @property
    def wants_early_plan(self) -> bool:
        return min(self.deadline, self.settle_at, self.effort.settle_after) < math.inf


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
    """The time or the effort ran out, or the solve was cancelled."""


class SolverFailure(Exception):
    """GLOP gave no trustworthy answer."""


class LostPlan(SolverFailure):
    """A program had no feasible point, though an earlier one proves that it has."""

    def __init__(self, message: str = "GLOP lost a plan that it had already found.") -> None:
        super().__init__(message)
