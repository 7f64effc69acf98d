"""Column generation for one stage: solve the master, price paths at its duals, and repeat.

The rounds end when the master's plan meets the relaxation's bound, so an optimum is one over all simple paths.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.control import Progress, SolverFailure, Stopped, relative_gap
from wfp_core.solver.formulations.generated_paths.master import Master, Round
from wfp_core.solver.formulations.generated_paths.pricing import add_foods, add_paths
from wfp_core.solver.formulations.generated_paths.relaxation import Bound, Relaxation
from wfp_core.solver.formulations.generated_paths.shortage_proofs import proves_shortage
from wfp_core.solver.formulations.generated_paths.toll_search import TollSearch
from wfp_core.solver.formulations.generated_paths.trust_region import TrustRegion
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.shortest_paths import Trees
from wfp_core.solver.programs.assembly import PriceRange
from wfp_core.solver.programs.glop import BASIC
from wfp_core.solver.programs.solution import Solution

# In units of a typical tonne's cost: how far a price may move in a round at first, and after a search; the moves at
# which a shortage is suspected, and at which the limits become hard; and the least saving worth a column.
FIRST_WIDTH, WIDTH_AFTER_SEARCH, SUSPICIOUS_WIDTH, MOST_WIDTH = 0.02, 0.005, 0.15, 5.0
WORTH_ADDING = 1e-9

# A stage that has let in this many columns and is still this far from its bound is worth a toll search.
MANY_COLUMNS, FAR_GAP = 4_000, 1e-3
PROVEN_GAP = 1e-9
# When no path prices in, the master is optimal, and a gap this small is rounding in the bound.
ROUNDING_GAP = 1e-6
NO_OVERFLOW_MT = 1e-9
IDLE_ROUNDS = 3
WARM_WIDTH = 0.005
HARD_FIRST = lambda s: s._kind not in s.master.prices and not s._starts_from_nothing


@dataclass
class Rounds:
    """`bound` is the best so far. `on_plan` is shown each plan on the way, with the tonnes over each capacity."""

    master: Master
    relaxed: Relaxation
    bound: Bound
    on_plan: Callable[[Solution, Floats], None]

    def __post_init__(self) -> None:
        self.problem, self.stage, self.control = self.relaxed.problem, self.relaxed.stage, self.relaxed.control
        self.best: Solution | None = None
        self.value = self.previous = math.inf
        self.latest = self.bound.duals
        self.added, self.overflow = 0, 0.0
        self.may_search = not self.stage.counts_tonnes

    @property
    def gap(self) -> float:
        return 0.0 if self._is_within(PROVEN_GAP) else relative_gap(self.value, self.bound.value)

    def _is_within(self, share: float) -> bool:
        """An objective near 0 is measured against the size it typically has."""
        size = max(abs(self.value), self.relaxed.size * (1e-3 if self.stage.aim == "cost" else 1.0))
        return math.isfinite(self.value) and self.value - self.bound.value <= share * size

    def run(self, is_resumed: bool = False) -> Solution | None:
        """The optimum, the best plan when stopped, or None if the stage has no feasible point."""
        try:
            self._optimise(is_resumed)
        except Stopped:
            if self.best is None:
                raise
        if self.best and not self.stage.counts_tonnes:
            self.master.prices.pop(self._kind, None)
            self.master.prices[self._kind] = self.relaxed.prices_of(self.bound.duals)
        return self.best and replace(self.best, gap=self.gap, duals=self.bound.duals)

    def _optimise(self, is_resumed: bool) -> None:
        relaxed = self.relaxed
        # A goal's later stage starts from the earlier one's plan, which already fits.
        last = self._solve(None) if is_resumed and HARD_FIRST(self) else None
        if last:
            self._extend(last, self._price(last.prices))
        while (
            last
            and self._kind not in self.master.prices
            and not self._is_near_enough()
            and not self._is_worth_searching()
        ):
            if not self._round():
                self._accept_rounding()
                break
        if not self.stage.counts_tonnes:
            known = self.master.prices.get(self._kind)
            if known is not None:
                region = TrustRegion(known, WARM_WIDTH * relaxed.unit)
            else:
                region = TrustRegion(relaxed.prices_of(self.latest), FIRST_WIDTH * relaxed.unit)
            if not self._within_ranges(region):
                return
        if self.best is None and not self._can_fit():
            return
        while not self._is_near_enough():
            if not self._round() and not self._is_near_enough():
                self._accept_rounding()
                break

    def _within_ranges(self, region: TrustRegion) -> bool:
        """Rounds in which the limits may overflow at a price. Returns False if they prove that no plan fits."""
        unit = self.relaxed.unit
        while not self._is_near_enough() and region.width.max(initial=0) <= MOST_WIDTH * unit:
            if self._is_worth_searching():
                region = self._search(region.centre)
            if self._is_hopeless(region):
                return False
            prices = region.range
            last = self._solve(prices)
            if last is None:
                raise SolverFailure("GLOP lost a ration that it had already found.")
            is_held_back = self._is_held_back(last, prices)
            self.overflow = float(last.overflow.sum())
            added = self._extend(last, self._price(last.prices), is_held_back.any())
            if not added and not is_held_back.any():
                self._accept_rounding()
                break
            region.move_to(last.prices, is_held_back)
        return True

    def _is_worth_searching(self) -> bool:
        expected = self.added * (1 + self.overflow / self.problem.typical_tonnes)
        return self.may_search and expected > MANY_COLUMNS and not self._is_within(FAR_GAP)

    def _search(self, start: Floats) -> TrustRegion:
        self.may_search = False
        estimate = TollSearch(self.relaxed, start).run()
        self.master.restart(self._price(estimate.prices), estimate.grams, estimate.mt)
        self.previous = math.inf
        return TrustRegion(estimate.prices, WIDTH_AFTER_SEARCH * self.relaxed.unit)

    def _is_hopeless(self, region: TrustRegion) -> bool:
        if self.best or self.stage.aim != "cost" or region.width.max(initial=0) <= SUSPICIOUS_WIDTH * self.relaxed.unit:
            return False
        tolls = region.centre[: len(self.problem.network.capacities)]
        return proves_shortage(self.problem, self.relaxed.program, tolls, self.control)

    def _is_held_back(self, last: Round, prices: PriceRange) -> Flags:
        """Whether each limit overflows, or has room that it charges for."""
        limits = self.relaxed.limits
        has_room = self.relaxed.used(last.flows) < limits * (1 - PROVEN_GAP) - NO_OVERFLOW_MT
        return (last.overflow > NO_OVERFLOW_MT) | (has_room & (prices.low > 0))

    @cached_property
    def _kind(self) -> object:
        """Stages of one kind are likely to end with about the same prices."""
        stage, rations = self.stage, self.problem.rations
        rising = int(stage.is_rising(rations).sum())
        return stage.aim, len(rations), rising, bool(stage.coverage), stage.bounds is None, len(stage.funds)

    @property
    def _starts_from_nothing(self) -> bool:
        stage = self.stage
        return stage.aim == "share" and not stage.bounds and not stage.shares_at(self.problem.rations, 0.0).any()

    def _accept_rounding(self) -> None:
        if self._is_within(ROUNDING_GAP):
            self.bound = Bound(self.value, self.latest)

    def _can_fit(self) -> bool:
        """A first phase: minimise the overflow alone, until it is none or the bound proves that some must remain."""
        stage = self.stage
        if self._starts_from_nothing or stage.aim == "overflow":
            return True
        funds = Funds() if stage.aim == "borrowing" else stage.funds
        least = stage.keeping("overflow", stage.shares_at(self.problem.rations, 0.0), funds=funds)
        relaxed = Relaxation(self.problem, least, self.control)
        phase = Rounds(self.master, relaxed, Bound(0.0, self.bound.duals), self.on_plan)
        rounding = ROUNDING_GAP * self.problem.typical_tonnes
        while phase._round() and phase.value > NO_OVERFLOW_MT and phase.bound.value <= rounding:
            pass
        return phase.value <= rounding and self._solve(None) is not None

    def _is_near_enough(self) -> bool:
        if self.best and time.perf_counter() > self.control.settle_at:
            return True
        ceiling = self.stage.ceiling
        may_settle = self.stage.aim == "cost" and (ceiling is None or not self.bound.value <= ceiling < self.value)
        return self.gap <= (self.control.gap if may_settle else 0.0)

    def _round(self) -> int:
        """One round under hard limits. Returns how many columns priced in."""
        last = self._solve(None)
        if last is None:
            if self.best and self._can_fit():
                return 1
            raise SolverFailure("GLOP lost a plan that it had already found.")
        return self._extend(last, self._price(last.prices))

    def _solve(self, prices: PriceRange | None) -> Round | None:
        last = self.master.solve(self.relaxed.program, self.stage, prices, self.control)
        if last is None:
            return None
        assembly, optimum = last.assembly, last.optimum
        self.latest = assembly.duals(optimum)
        shares = self.stage.shares_at(self.problem.rations, assembly.level(optimum))
        found = Solution(assembly.grams(optimum), shares, last.cost, last.flows, self.latest)
        self.on_plan(found, last.overflow[: len(self.problem.network.capacities)])
        if prices is None:
            self.best, self.value = found, optimum.objective
        elif last.overflow.max(initial=0) <= NO_OVERFLOW_MT:
            program = self.relaxed.program
            value = float(program.cost @ optimum.values[: len(program.cost)]) + self.stage.cost_weight * last.cost
            if value < self.value:
                self.best, self.value = found, value
        return last

    def _price(self, prices: Floats) -> Trees:
        """Shortest paths at these prices, and the bound that they give."""
        trees = self.relaxed.trees(prices)
        self.bound = max(self.bound, self.relaxed.bound(prices, trees), key=lambda bound: bound.value)
        if self.stage.aim == "cost":
            self.control.watch.report(Progress(self.value, self.bound.value))
        return trees

    def _extend(self, last: Round, trees: Trees, is_widening: bool = False) -> int:
        master, tolerance = self.master, WORTH_ADDING * self.relaxed.unit
        rows, shape = self.relaxed.program.matrix, master.is_active.shape
        worth = (rows.T @ last.optimum.duals[: rows.shape[0]])[: master.is_active.size].reshape(shape)
        is_basic = master.routing.switches.status == BASIC
        added = add_foods(master, trees, worth, tolerance) + add_paths(master, trees, last, tolerance)
        self.added += added

        # The arc that carries most becomes the usual one, so that the others can fall idle.
        ahead = np.flatnonzero((last.switch_mt > last.usual_mt) & is_basic)
        master.routing.make_usual(ahead[np.argsort(-last.switch_mt[ahead], kind="stable")])
        # Switches are forgotten only after progress, so the rounds cannot cycle.
        objective = last.optimum.objective - float(last.assembly.floor @ self.relaxed.limits)
        if is_widening or objective < self.previous - PROVEN_GAP * abs(objective):
            master.routing.forget_idle(IDLE_ROUNDS)
        self.previous = objective
        return added
