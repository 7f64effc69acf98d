"""The order of work in one stage. Every way ends at the same optimum, and they differ only in speed.

1. A stage that follows another starts from its plan, under hard limits.
2. Otherwise the limits may overflow, at prices that a trust region keeps steady.
3. If either begins to need very many columns, a subgradient search moves the prices most of the way.
4. If the trust region does not settle it, the limits become hard. That starts from the best plan so far, or from one
   that a first phase finds.
"""

from contextlib import suppress

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import LostPlan, SolverFailure, Stopped
from wfp_core.solver.formulations.generated_paths.master import Round
from wfp_core.solver.formulations.generated_paths.relaxation import Bound, Relaxation
from wfp_core.solver.formulations.generated_paths.rounds import NO_OVERFLOW_MT, ROUNDING_GAP, Rounds
from wfp_core.solver.formulations.generated_paths.shortage_proofs import proves_shortage
from wfp_core.solver.formulations.generated_paths.subgradient import FOLLOWING, HASTY, THOROUGH, Pace, SubgradientSearch
from wfp_core.solver.formulations.generated_paths.trust_region import TrustRegion
from wfp_core.solver.programs.assembly import PriceRange
from wfp_core.solver.programs.solution import Solution

# Prices and widths are in units of a typical tonne's cost.
# How far a price may move in the first round: from nothing, from a good estimate, and for a ration that cannot bend.
WIDE = 0.02
NARROW = 0.01
FOR_A_WHOLE_RATION = 2.0
# A trust region this wide suggests a shortage.
SUSPICIOUS_WIDTH = 0.15
# Past this width, or this many times the highest price that it started from, it gives way to hard limits.
MOST_WIDTH = 5.0
# What overflowing costs in each round that looks for an early plan.
EARLY_PENALTIES = (1.0, 3.0, 9.0, 27.0, 81.0)
# A subgradient search is worth its time if this many columns are in sight, and the bound is this far off.
MANY_COLUMNS = 4_000
FAR_GAP = 1e-3
# As a share of the plan's tonnes. With so little over the limits, few paths are left to swing.
SLIGHT_OVERFLOW = 1e-4


class Steering:
    def __init__(self, rounds: Rounds) -> None:
        self.rounds = rounds
        self.master = rounds.master
        self.relaxed = rounds.relaxed
        self.stage = rounds.stage
        self.problem = rounds.relaxed.problem
        self.control = rounds.control
        self.unit = rounds.relaxed.unit
        self.may_search = not self.stage.counts_tonnes
        self.last: Round | None = None

    def run(self, is_resumed: bool) -> Solution | None:
        """The optimum, the best plan when stopped, or None if the stage has no feasible point."""
        try:
            self._optimise(is_resumed)
        except Stopped:
            if self.rounds.best is None:
                raise
        if self.rounds.best:
            self.master.remember(self.stage, self.relaxed.prices_of(self.rounds.bound.duals))
        return self.rounds.solution

    def _optimise(self, is_resumed: bool) -> None:
        rounds = self.rounds
        known = self.master.recall(self.stage)
        follows_on = is_resumed and (known is None or self.stage.is_pinned) and not self.relaxed.starts_from_nothing
        if follows_on and (first := rounds.solve()) and self._under_hard_limits(first):
            return
        if not self.stage.counts_tonnes:
            with suppress(SolverFailure):
                if self._within(self._first_region(known)):
                    return
        self.may_search = False
        first = self._back_to_best()
        if first is None and self._can_fit():
            first = rounds.solve()
        if first:
            self._under_hard_limits(first)
        elif rounds.best:
            raise LostPlan

    def _first_region(self, known: Floats | None) -> TrustRegion:
        if known is not None:
            return TrustRegion(known, (FOR_A_WHOLE_RATION if self.stage.is_pinned else NARROW) * self.unit)
        return TrustRegion(self.last.prices if self.last else np.zeros(len(self.relaxed.coupling)), WIDE * self.unit)

    def _under_hard_limits(self, first: Round) -> bool:
        """Returns whether that settled the stage. It breaks off only for a subgradient search."""
        rounds = self.rounds
        self.last = first
        while rounds.extend(self.last) and not rounds.is_near_enough:
            if self._is_worth_searching():
                return False
            self.last = self._solved()
        return True

    def _within(self, region: TrustRegion) -> bool:
        """Returns whether that settled the stage, with a plan or a proof that there is none."""
        rounds = self.rounds
        while region.widest <= MOST_WIDTH * max(self.unit, region.highest_at_first):
            if self._is_worth_searching():
                region = self._search(region.centre)
            if rounds.is_near_enough or self._is_hopeless(region):
                return True
            self.last = self._solved(region.range)
            is_held_back = rounds.held_back(self.last)
            added = rounds.extend(self.last, is_held_back=bool(is_held_back.any()))
            if not added and not is_held_back.any():
                break
            nearly_fits = self.last.overflow.sum() < SLIGHT_OVERFLOW * self.problem.typical_tonnes
            region.move_to(self.last.prices, is_held_back, is_only_hindrance=not added, nearly_fits=nearly_fits)
        return rounds.is_near_enough

    def _solved(self, prices: PriceRange | None = None) -> Round:
        last = self.rounds.solve(prices)
        if last is None:
            raise LostPlan
        return last

    def _is_worth_searching(self) -> bool:
        """The columns in sight are those so far, and as many again for each time the whole plan still overflows."""
        overflow = float(self.last.overflow.sum()) if self.last else 0.0
        in_sight = self.rounds.added * (1 + overflow / self.problem.typical_tonnes)
        return self.may_search and in_sight > MANY_COLUMNS and not self.rounds.is_within(FAR_GAP)

    def _search(self, prices: Floats) -> TrustRegion:
        self.may_search = False
        pace = FOLLOWING if self.rounds.best else THOROUGH
        if self.rounds.best is None and self.control.wants_early_plan:
            prices = self._early_plan(prices)
        if not self.rounds.is_near_enough:
            prices = self._restart(prices, pace)
        return TrustRegion(prices, NARROW * self.unit)

    def _restart(self, prices: Floats, pace: Pace) -> Floats:
        estimate = SubgradientSearch(self.relaxed, prices, pace).run()
        self.master.restart(self.rounds.price(estimate.prices), estimate.grams > 0)
        return estimate.prices

    def _early_plan(self, prices: Floats) -> Floats:
        """A hasty search aims to leave room on every limit, so that a few rounds are enough to make its plan fit."""
        prices = self._restart(prices, HASTY)
        # A reward for a share must not be spent on dual prices alone.
        floor = prices if self.stage.aim == "cost" else prices / 2
        for penalty in EARLY_PENALTIES:
            self.rounds.extend(self._solved(PriceRange(floor, prices + penalty * self.unit)), is_held_back=True)
            if self.rounds.best:
                break
        return prices

    def _is_hopeless(self, region: TrustRegion) -> bool:
        if self.rounds.best or self.stage.aim != "cost" or region.widest <= SUSPICIOUS_WIDTH * self.unit:
            return False
        limits = self.problem.network.limits
        prices = np.where(limits.is_soft, 0.0, region.centre[: len(limits)])
        return proves_shortage(self.relaxed, prices)

    def _back_to_best(self) -> Round | None:
        """The master under hard limits, with the paths of a plan that is known to fit."""
        rounds = self.rounds
        if rounds.best is None:
            return None
        self.master.admit(rounds.best, self.relaxed.trees(self.relaxed.prices_of(rounds.bound.duals)))
        return rounds.solve()

    def _can_fit(self) -> bool:
        """A first phase: minimise the overflow alone, until it is none or the bound proves that some must remain."""
        stage = self.stage
        if self.relaxed.starts_from_nothing or stage.aim == "overflow":
            return True
        least = stage.keeping("overflow", stage.least_shares(self.problem.rations))
        relaxed = Relaxation(self.problem, least, self.control)
        phase = Rounds(self.master, relaxed, Bound(0.0, self.rounds.bound.duals), self.rounds.on_plan)
        rounding = ROUNDING_GAP * self.problem.typical_tonnes
        while (last := phase.solve()) and phase.value > NO_OVERFLOW_MT:
            if not phase.extend(last) or phase.bound.value > rounding:
                break
        if last is None:
            raise LostPlan
        return phase.value <= rounding
