"""One stage with whole rations or lumps, by Benders decomposition.

SCIP chooses the rations, knowing the flows only through cuts. GLOP then finds the flows for that choice, and its duals
give one more cut: at any dual prices, a gram of each food has a delivered price, and no plan costs less than its grams
at those prices less the price of all that is available. It ends when the two agree.

Cuts say little about lumps. So SCIP chooses those only where it is given the flows too: all of them on a small network,
and on a large one those that the master holds after a dive, which improves the plan and proves nothing.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control, SolverFailure, Stopped, relative_gap
from wfp_core.solver.formulations.arc import Arcs
from wfp_core.solver.formulations.generated_paths import GeneratedPaths
from wfp_core.solver.formulations.integer.choosing import Choice, Cut, RationChoice, bounds_of
from wfp_core.solver.formulations.integer.diving import dive, without_idle
from wfp_core.solver.formulations.integer.rounding_down import baskets_within
from wfp_core.solver.formulations.written_out import WrittenOut
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.assembly import Assembly
from wfp_core.solver.programs.solution import Duals, Formulation, Solution, progress_of
from wfp_core.solver.programs.stage import Stage, ration_program

PROVEN_WITHIN = 1e-7
FAR_GAP = 0.1
# Many rations need very many cuts. So on a small network SCIP is given the flows themselves as well.
MOST_RATIONS_BY_CUTS_ALONE = 2
MOST_FLOWS_FOR_SCIP = 6_000
MOST_FLOWS_WITH_LUMPS = 20_000
# GLOP's rounding may leave a basket this far under a share that it reached.
_ROUNDING = 1e-6


@dataclass
class Known:
    """What one stage leaves for the next: its best choice, and the cuts that any plan within its `funds` must meet."""

    grams: Floats | None = None
    decided: Floats | None = None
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
        self.is_lump = problem.network.decisions.is_lump
        whole = self._whole_program()
        self.has_flows = whole is not None
        self.choice = self._choice_in(whole)
        self.best: Solution | None = None
        self.best_decided: Floats | None = None
        self.value = math.inf
        self.bound = -math.inf

    def _whole_program(self) -> Assembly | None:
        """With every flow, if SCIP is to have them."""
        problem = self.problem
        size = problem.network.cost.size
        if problem.rated:
            return (
                self.flows.assembled(self.stage) if problem.has_lumps and isinstance(self.flows, WrittenOut) else None
            )
        has_many_rations = len(problem.rations) > MOST_RATIONS_BY_CUTS_ALONE
        most = MOST_FLOWS_WITH_LUMPS if problem.has_lumps else MOST_FLOWS_FOR_SCIP * has_many_rations
        return Arcs(problem, self.control).assembled(self.stage) if size <= most else None

    def _choice_in(self, assembly: Assembly | None) -> RationChoice:
        rations = self.problem.rations
        program = assembly.program if assembly else ration_program(rations, self.stage, self.size)
        may_want_more = bool(self.problem.network.limits.is_signed.any())
        return RationChoice(rations, program, self.size, [], may_want_more, assembly.is_lump if assembly else None)

    def run(self, relaxed: Solution) -> Solution | None:
        stage = self.stage
        known = self.known
        are_limits_hard = not stage.counts_tonnes
        self.choice.cuts += known.cuts if are_limits_hard and known.funds is stage.funds else []
        self.choice.cuts.append(Cut.at(relaxed.duals, self.problem, stage))
        if stage.funds.total is not None and are_limits_hard:
            free = Duals(0 * relaxed.duals.limits, 0 * relaxed.duals.funds, relaxed.duals.requirements)
            price = Cut.at(free, self.problem, Stage(funds=stage.funds, counts_only_money=True)).per_gram
            self.choice.cuts.append(Cut(price, stage.funds.total - self.problem.network.fixed_cost, True))
        try:
            if are_limits_hard and known.grams is not None and self._serves(known.grams):
                self._deliver(bounds_of(self.problem.rations, known.grams), known.decided)
            try:
                if self.problem.has_lumps and not self.problem.rations.are_whole:
                    self._start_with_a_dive(relaxed)
                if self.has_flows or self.problem.rations.are_whole:
                    self._search()
                else:
                    self._improve_on_the_master()
            finally:
                self._round_down(relaxed)
        except Stopped:
            if self.best is None:
                raise
        if are_limits_hard:
            if self.best:
                known.grams = self.best.grams
                known.decided = self.best_decided
            known.funds = stage.funds
            known.cuts = [cut for cut in self.choice.cuts if cut.is_limit]
        return self.best and replace(self.best, gap=self._gap)

    def _start_with_a_dive(self, relaxed: Solution) -> None:
        value = self._objective(relaxed, self.stage)
        self.bound = value - relaxed.gap * abs(value) / (1 - min(relaxed.gap, 0.5))
        if not self._is_near_enough() and (decided := dive(self.flows, self.stage, relaxed)) is not None:
            self._deliver(bounds_of(self.problem.rations, relaxed.grams), decided)

    def _improve_on_the_master(self) -> None:
        """Each plan that GLOP then finds brings the master new paths, so it goes on while that helps."""
        master = self.flows.master if isinstance(self.flows, GeneratedPaths) else None
        before = math.inf
        while (self.best is None or self.value < before) and not self._is_near_enough():
            before = self.value
            program = ration_program(self.problem.rations, self.stage, self.size)
            known = (
                master.written_out(program, self.stage)[1]
                if master
                else Arcs(self.problem, self.control).assembled(self.stage)
            )
            if choice := self._chosen(self._choice_in(known)):
                self._deliver(choice.bounds, self._as_decisions(choice.lumps))
            if self.best is None:
                raise Stopped

    def _chosen(self, among: RationChoice) -> Choice | None:
        control = self.control
        if (left := self.stop_after - control.effort.spent) <= 0:
            raise Stopped
        work = min(self._patience_left, control.seconds_left) / 3
        lumps = np.zeros(0) if self.best_decided is None else self.best_decided[self.is_lump]
        hint = (self.best.grams, lumps) if self.best else None
        return among.best(control, work, most=0.0 if self.best and self._may_settle else left, hint=hint)

    def _as_decisions(self, lumps: Floats) -> Floats | None:
        if not len(lumps):
            return None
        decided = np.full(len(self.is_lump), np.nan)
        decided[self.is_lump] = lumps
        return decided

    def _round_down(self, relaxed: Solution) -> None:
        """A search for shares or coverage that ends far off, or with nothing, falls back on the plan by the gram."""
        rations = self.problem.rations
        is_wanted = self.stage.aim in ("share", "coverage") and self._gap > FAR_GAP and not self.control.must_stop
        if is_wanted and rations.are_whole and self._serves(grams := baskets_within(rations, relaxed.grams)):
            self._deliver(bounds_of(rations, grams))

    def _serves(self, grams: Floats) -> bool:
        """Whether these rations keep the shares that this stage must."""
        rations = self.problem.rations
        return bool((rations.shares_given(grams) >= self.stage.least_shares(rations) - _ROUNDING).all())

    def _search(self) -> None:
        tried = set()
        while not self._is_near_enough():
            if self.has_flows:
                self.choice.cuts = [cut for cut in self.choice.cuts if cut.is_limit]
            if (choice := self._chosen(self.choice)) is None:
                return
            self.bound = max(self.bound, choice.bound)
            key = np.append(choice.bounds, choice.lumps).tobytes()
            if key in tried and self.best is None and self.problem.has_lumps and not self.has_flows:
                raise Stopped  # a dive may miss the lumps that would deliver these rations
            if key in tried and self.best is None:
                raise SolverFailure("SCIP and GLOP disagree on whether a whole ration can be delivered.")
            if key in tried or (self.best and not self._gap):
                return
            tried.add(key)
            self._deliver(choice.bounds, self._as_decisions(choice.lumps))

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

    def _deliver(self, bounds: tuple[Floats, Floats], decided: Floats | None = None) -> None:
        """Find the flows for one choice, and learn from their duals. Lumps that are not `decided` are dived for."""
        if self.stage.bounds:
            bounds = np.maximum(bounds[0], self.stage.bounds[0]), np.minimum(bounds[1], self.stage.bounds[1])
        of_rations = replace(self.stage, bounds=bounds if self.problem.rations.are_whole else self.stage.bounds)
        fixed = replace(of_rations, decided=decided)
        found = self.flows.optimise(fixed)
        if found is None:
            overflow = of_rations.keeping("overflow", fixed.least_shares(self.problem.rations))
            if decided is None and (nearest := self.flows.optimise(overflow)):
                self.choice.cuts.append(Cut.at(nearest.duals, self.problem, overflow)._replace(is_limit=True))
            return
        self.choice.cuts.append(Cut.at(found.duals, self.problem, of_rations))
        if self.problem.has_lumps:
            needed = (
                dive(self.flows, fixed, found) if decided is None else without_idle(self.problem.network, found.flows)
            )
            if needed is None:
                return
            if decided is None or not np.array_equal(needed, decided, equal_nan=True):
                self._deliver(bounds, needed)
                return
        if (value := self._objective(found, fixed)) < self.value:
            self.best = replace(found, bounds=fixed.bounds)
            self.best_decided = decided
            self.value = value
        if fixed.aim == "cost":
            self.control.watch.report(progress_of(self.problem, fixed, self.value, self.bound))

    def _objective(self, found: Solution, stage: Stage) -> float:
        rations = self.problem.rations
        if stage.aim == "cost":
            return found.objective(self.problem, stage)
        if stage.aim == "share":
            return -self.size * float(found.shares[stage.is_rising(rations)].min(initial=1.0))
        if stage.aim == "coverage":
            return -self.size * rations.mean_coverage(found.grams)
        cut = Cut.at(found.duals, self.problem, stage)
        return float(found.grams[found.grams > 0] @ cut.per_gram[found.grams > 0]) - cut.credit
