"""Column generation for one stage: solve the master, price paths at its duals, and repeat.

The rounds end when the master's plan meets the relaxation's bound, so an optimum is one over all simple paths.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.control import relative_gap
from wfp_core.solver.formulations.generated_paths.master import Master, Round
from wfp_core.solver.formulations.generated_paths.pricing import add_foods, add_paths
from wfp_core.solver.formulations.generated_paths.relaxation import Bound, Relaxation
from wfp_core.solver.problem.shortest_paths import Trees
from wfp_core.solver.programs.assembly import PriceRange
from wfp_core.solver.programs.glop import BASIC
from wfp_core.solver.programs.solution import Solution, progress_of

WORTH_ADDING = 1e-9  # of a typical tonne's cost
PROVEN_GAP = 1e-9
# When no path prices in, the master is optimal, and a gap this small is rounding in the bound.
ROUNDING_GAP = 1e-6
NO_OVERFLOW_MT = 1e-9
IDLE_ROUNDS = 3
# Near the optimum many paths tie, and an arc that is dropped too soon is only found again.
LAST_STRETCH_GAP = 3e-5
IDLE_ROUNDS_IN_LAST_STRETCH = 8

OnPlan = Callable[[Solution, Floats], None]


class Rounds:
    """`best`, its `value` and `bound` are the best so far, and `added` counts the columns let in.

    `on_plan` is shown each of the master's plans, with the tonnes by which it overflows each limit.
    """

    def __init__(self, master: Master, relaxed: Relaxation, bound: Bound, on_plan: OnPlan) -> None:
        self.master = master
        self.relaxed = relaxed
        self.bound = bound
        self.on_plan = on_plan
        self.stage = relaxed.stage
        self.control = relaxed.control
        self.best: Solution | None = None
        self.value = self._last_objective = math.inf
        self.added = 0

    @property
    def solution(self) -> Solution | None:
        return self.best and replace(self.best, gap=self.gap, duals=self.bound.duals)

    @property
    def gap(self) -> float:
        return 0.0 if self.is_within(PROVEN_GAP) else relative_gap(self.value, self.bound.value)

    def is_within(self, share: float) -> bool:
        """An objective near 0 is measured against the size it typically has."""
        size = max(abs(self.value), self.relaxed.size * (1e-3 if self.stage.aim == "cost" else 1.0))
        return math.isfinite(self.value) and self.value - self.bound.value <= share * size

    @property
    def is_near_enough(self) -> bool:
        # An overflow is of use only once the bound proves that some must remain.
        if self.best and self.control.may_settle and (self.bound.value > 0 or not self.stage.counts_tonnes):
            return True
        ceiling = self.stage.ceiling
        may_settle = self.stage.aim == "cost" and (ceiling is None or not self.bound.value <= ceiling < self.value)
        return self.gap <= (self.control.gap if may_settle else 0.0)

    def solve(self, prices: PriceRange | None = None) -> Round | None:
        """The master alone. Without `prices` the limits are hard, and there may be no feasible point."""
        program = self.relaxed.program
        last = self.master.solve(program, self.stage, prices, self.control)
        if last is None:
            return None
        assembly = last.assembly
        optimum = last.optimum
        shares = self.stage.shares_at(self.master.problem.rations, assembly.level(optimum))
        cost = last.cost + float(self.relaxed.network.spent_regardless(last.flows).sum())
        found = Solution(assembly.grams(optimum), shares, cost, last.flows, assembly.duals(optimum))
        self.on_plan(found, last.overflow[: len(self.relaxed.network.limits)])
        if prices is None:
            self._offer(found, optimum.objective)
        elif last.overflow.max(initial=0) <= NO_OVERFLOW_MT:
            rewards = float(program.cost @ optimum.values[: len(program.cost)])
            self._offer(
                found, found.objective(self.master.problem, self.stage) if self.stage.aim == "cost" else rewards
            )
        return last

    def _offer(self, found: Solution, value: float) -> None:
        """Of two plans that differ by rounding, the later is the one that the latest duals belong to."""
        if value <= self.value + PROVEN_GAP * abs(value):
            self.best = found
            self.value = value

    def price(self, prices: Floats) -> Trees:
        """Shortest paths at these prices. They also give a bound."""
        trees = self.relaxed.trees(prices)
        self.bound = max(self.bound, self.relaxed.bound(prices, trees), key=lambda bound: bound.value)
        if self.stage.bounds_every_plan:
            self.control.watch.report(progress_of(self.master.problem, self.stage, self.value, self.bound.value))
        return trees

    def extend(self, last: Round, *, is_held_back: bool = False) -> int:
        """Add the columns that price in, and count them. With none, `last` is optimal unless a range held it back."""
        master = self.master
        trees = self.price(last.prices)
        tolerance = WORTH_ADDING * self.relaxed.unit
        rows = self.relaxed.program.matrix
        shape = master.is_active.shape
        worth = (rows.T @ last.optimum.duals[: rows.shape[0]])[: master.is_active.size].reshape(shape)
        is_basic = master.routing.non_key.status == BASIC
        added = add_foods(master, trees, worth, tolerance) + add_paths(master, trees, last, tolerance)
        self.added += added
        if not added and not is_held_back and self.gap and self._is_only_rounding(last.prices):
            self.bound = Bound(self.value, last.assembly.duals(last.optimum))

        # The arc that carries most becomes the key one, so that the others can fall idle.
        ahead = np.flatnonzero((last.non_key_mt > last.key_mt) & is_basic)
        master.routing.make_key(ahead[np.argsort(-last.non_key_mt[ahead], kind="stable")])
        # Non-key arcs are forgotten only after progress, or while the ranges widen, so the rounds cannot cycle.
        objective = last.optimum.objective - float(last.assembly.range.low @ self.relaxed.coupling.most)
        if is_held_back or objective < self._last_objective - PROVEN_GAP * abs(objective):
            master.routing.forget_idle(IDLE_ROUNDS_IN_LAST_STRETCH if self.is_within(LAST_STRETCH_GAP) else IDLE_ROUNDS)
        self._last_objective = objective
        return added

    def _is_only_rounding(self, prices: Floats) -> bool:
        """The bound is a difference, and under high prices both its terms are far larger than the objective."""
        takings = float(prices @ np.abs(self.relaxed.coupling.most))
        return self.is_within(ROUNDING_GAP) or self.value - self.bound.value <= PROVEN_GAP * takings

    def held_back(self, last: Round) -> Flags:
        """Whether each row's price wants to leave its range: the row overflows, or has room that it charges for."""
        coupling = self.relaxed.coupling
        allowed = last.assembly.range
        room = coupling.most - coupling.used(last.flows)
        rounding = PROVEN_GAP * np.abs(coupling.most) + NO_OVERFLOW_MT
        misses_cheaply = np.isfinite(coupling.penalty) & (room < -rounding) & (allowed.high < coupling.penalty)
        return (last.overflow > NO_OVERFLOW_MT) | misses_cheaply | ((room > rounding) & (allowed.low > 0))
