"""One stage with whole rations, by Benders decomposition.

SCIP chooses the rations, knowing the flows only through cuts. GLOP then finds the flows for that choice, and its duals
give one more cut: at any dual prices, a gram of each food has a delivered price, and no plan costs less than its grams
at those prices less the price of all that is available. It ends when the two agree.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control, SolverFailure, Stopped, relative_gap
from wfp_core.solver.formulations.arc import Arcs
from wfp_core.solver.formulations.whole_rations.choosing import Cut, RationChoice, bounds_of
from wfp_core.solver.formulations.whole_rations.rounding_down import baskets_within
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Duals, Formulation, Solution, progress_of
from wfp_core.solver.programs.stage import Stage, ration_program

PROVEN_WITHIN = 1e-7
FAR_GAP = 0.1
# Many rations need very many cuts. So on a small network SCIP is given the flows themselves as well.
MOST_RATIONS_BY_CUTS_ALONE = 2
MOST_FLOWS_FOR_SCIP = 6_000
# GLOP's rounding may leave a basket this far under a share that it reached.
_ROUNDING = 1e-6


@dataclass
class Known:
    """What one stage leaves for the next: its best rations, and the cuts that any plan within its `funds` must meet."""

    grams: Floats | None = None
    funds: Funds | None = None
    cuts: list[Cut] = field(default_factory=list)


class Benders:
    """With a plan it settles after `patience`, and with or without one it ends after `most` work."""

    def __init__(
        self, flows: Formulation, control: Control, stage: Stage, known: Known, patience: float, most: float
    ) -> None:
        self.flows = flows
        self.control = control
        self.stage = stage
        self.known = known
        self.settle_after = control.effort.spent + min(patience, control.effort.left_to_settle)
        self.stop_after = control.effort.spent + most
        self.problem = problem = flows.problem
        self.size = problem.typical_tonnes * (1.0 if stage.counts_tonnes else problem.network.typical_cost)
        is_small = problem.network.cost.size <= MOST_FLOWS_FOR_SCIP and problem.rated is None
        self.has_flows = is_small and len(problem.rations) > MOST_RATIONS_BY_CUTS_ALONE
        program = ration_program(problem.rations, stage, self.size)
        program = Arcs(problem, control).assembled(stage).program if self.has_flows else program
        may_want_more = bool(problem.network.limits.is_signed.any())
        self.choice = RationChoice(problem.rations, program, self.size, may_want_more=may_want_more)
        self.best: Solution | None = None
        self.value = math.inf
        self.bound = -math.inf

    def run(self, relaxed: Solution) -> Solution | None:
        stage = self.stage
        known = self.known
        are_limits_hard = not stage.counts_tonnes
        self.choice.cuts += known.cuts if are_limits_hard and known.funds is stage.funds else []
        self.choice.cuts.append(Cut.at(relaxed.duals, self.problem, stage))
        if stage.funds.total is not None and are_limits_hard:
            free = Duals(0 * relaxed.duals.limits, 0 * relaxed.duals.funds, relaxed.duals.requirements)
            price = Cut.at(free, self.problem, Stage(funds=stage.funds)).per_gram
            self.choice.cuts.append(Cut(price, stage.funds.total - self.problem.network.fixed_cost, True))
        try:
            if are_limits_hard and known.grams is not None and self._serves(known.grams):
                self._deliver(bounds_of(self.problem.rations, known.grams))
            try:
                self._search()
            finally:
                self._round_down(relaxed)
        except Stopped:
            if self.best is None:
                raise
        if are_limits_hard:
            known.grams = self.best.grams if self.best else known.grams
            known.funds = stage.funds
            known.cuts = [cut for cut in self.choice.cuts if cut.is_limit]
        return self.best and replace(self.best, gap=self._gap)

    def _round_down(self, relaxed: Solution) -> None:
        """A search for shares or coverage that ends far off, or with nothing, falls back on the plan by the gram."""
        rations = self.problem.rations
        is_wanted = self.stage.aim in ("share", "coverage") and self._gap > FAR_GAP and not self.control.must_stop
        if is_wanted and self._serves(grams := baskets_within(rations, relaxed.grams)):
            self._deliver(bounds_of(rations, grams))

    def _serves(self, grams: Floats) -> bool:
        """Whether these rations keep the shares that this stage must."""
        rations = self.problem.rations
        return bool((rations.shares_given(grams) >= self.stage.least_shares(rations) - _ROUNDING).all())

    def _search(self) -> None:
        control = self.control
        tried = set()
        while not self._is_near_enough():
            if (left := self.stop_after - control.effort.spent) <= 0:
                raise Stopped
            work = min(self._patience_left, control.seconds_left) / 3
            if self.has_flows:
                self.choice.cuts = [cut for cut in self.choice.cuts if cut.is_limit]
            hint = self.best.grams if self.best else None
            choice = self.choice.best(control, work, most=0.0 if self.best and self._may_settle else left, hint=hint)
            if choice is None:
                return
            self.bound = max(self.bound, choice.bound)
            key = np.concatenate(choice.bounds).tobytes()
            if key in tried and self.best is None:
                raise SolverFailure("SCIP and GLOP disagree on whether a whole ration can be delivered.")
            if key in tried or (self.best and not self._gap):
                return
            tried.add(key)
            self._deliver(choice.bounds)

    @property
    def _patience_left(self) -> float:
        return self.settle_after - self.control.effort.spent

    @property
    def _gap(self) -> float:
        if self.best and self.value - self.bound <= PROVEN_WITHIN * max(abs(self.value), 1e-3 * self.size):
            return 0.0
        return min(relative_gap(self.value, self.bound), 1.0)

    @property
    def _may_settle(self) -> bool:
        """Not for a plan over the ceiling, while one under it may exist."""
        ceiling = self.stage.ceiling
        return ceiling is None or not self.bound <= ceiling < self.value or not self._gap

    def _is_near_enough(self) -> bool:
        if self.best is None or not self._may_settle:
            return False
        is_late = self._patience_left <= 0 or self.control.may_settle or self.control.must_stop
        return is_late or self._gap <= self.control.gap * self.stage.cost_weight

    def _deliver(self, bounds: tuple[Floats, Floats]) -> None:
        """Find the flows for one choice, and learn from their duals."""
        if self.stage.bounds:
            bounds = np.maximum(bounds[0], self.stage.bounds[0]), np.minimum(bounds[1], self.stage.bounds[1])
        fixed = replace(self.stage, bounds=bounds)
        found = self.flows.optimise(fixed)
        if found is None:
            overflow = fixed.keeping("overflow", fixed.least_shares(self.problem.rations))
            if nearest := self.flows.optimise(overflow):
                self.choice.cuts.append(Cut.at(nearest.duals, self.problem, overflow)._replace(is_limit=True))
            return
        cut = Cut.at(found.duals, self.problem, fixed)
        self.choice.cuts.append(cut)
        if (value := self._objective(found, cut)) < self.value:
            self.best = replace(found, bounds=bounds)
            self.value = value
        if fixed.aim == "cost":
            self.control.watch.report(progress_of(self.problem, fixed, self.value, self.bound))

    def _objective(self, found: Solution, cut: Cut) -> float:
        rations = self.problem.rations
        aim = self.stage.aim
        if aim == "cost":
            return found.objective(self.problem, self.stage)
        if aim == "share":
            return -self.size * float(found.shares[self.stage.is_rising(rations)].min(initial=1.0))
        if aim == "coverage":
            return -self.size * rations.mean_coverage(found.grams)
        return float(found.grams[found.grams > 0] @ cut.per_gram[found.grams > 0]) - cut.credit
