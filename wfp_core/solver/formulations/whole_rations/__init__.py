"""Whole rations on top of either formulation, by Benders decomposition.

Only the rations are integer. SCIP chooses them, knowing the flows only through cuts. GLOP then finds the flows for
that choice, and its tolls give one more cut: at any tolls, a gram of each food has a delivered price, and no plan
costs less than its grams at those prices less the tolls on all that is available. It ends when the two agree.
"""

import math
import time
from dataclasses import replace

import numpy as np

from wfp_core.arrays import Ints
from wfp_core.solver.control import Control, Progress, SolverFailure, Stopped, relative_gap
from wfp_core.solver.formulations.whole_rations.choosing import Cut, RationChoice
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.reach import tolled_costs
from wfp_core.solver.programs.solution import Duals, Formulation, Solution
from wfp_core.solver.programs.stage import Stage, ration_program

# With no time limit, a stage that has a plan stops proving it after this much work.
PATIENCE = 8.0
PROVEN_GAP = 1e-7
SHARE_OF_TIME_BY_THE_GRAM = 0.25


class WholeRations:
    def __init__(self, flows: Formulation, control: Control) -> None:
        self.flows = flows
        self.control = control
        self.problem = flows.problem
        self.method = flows.method
        self.variables = 0
        self.constraints = 0

    @property
    def partial(self) -> Solution | None:
        return self.flows.partial

    @property
    def highest_share(self) -> float:
        return self.flows.highest_share

    def regrouped(self, group: Ints) -> "WholeRations":
        return WholeRations(self.flows.regrouped(group), self.control)

    def optimise(self, stage: Stage) -> Solution | None:
        relaxed = self._by_the_gram(stage)
        if relaxed is None or stage.bounds:
            return relaxed
        found = _Search(self.flows, self.control, stage).run(relaxed)
        self.method = f"{self.flows.method}; whole rations by SCIP"
        self.variables = self.flows.variables
        self.constraints = self.flows.constraints
        if found is None or stage.aim != "share":
            return found
        # A whole ration has no duals. Those that hold the level down are the ones that do without portions.
        holding = relaxed.duals.limits
        if relaxed.shares[stage.is_rising(self.problem.rations)].min(initial=1.0) > 1 - PROVEN_GAP:
            given = self.problem.rations.shares_of_limits @ found.grams.ravel()
            is_waived = self.problem.rations.is_important & stage.essentials_only
            holding = ((given < 1 - PROVEN_GAP) & ~is_waived).astype(float)
        return replace(found, duals=replace(found.duals, limits=holding))

    def _by_the_gram(self, stage: Stage) -> Solution | None:
        """Any tolls give a true cut. So under a time limit, the cost is not proved at the whole rations' expense."""
        if stage.bounds_every_plan:
            settle_at = time.perf_counter() + SHARE_OF_TIME_BY_THE_GRAM * self.control.seconds_left
            self.flows.control = replace(self.control, settle_at=min(settle_at, self.control.settle_at))
        try:
            return self.flows.optimise(stage)
        finally:
            self.flows.control = self.control


class _Search:
    def __init__(self, flows: Formulation, control: Control, stage: Stage) -> None:
        self.flows = flows
        patience = math.inf if math.isfinite(control.deadline) else PATIENCE
        self.control = control
        self.settle_after = control.effort.spent + min(patience, control.effort.left_to_settle)
        self.stage = stage
        self.problem = problem = flows.problem
        self.size = problem.typical_tonnes * (1.0 if stage.counts_tonnes else problem.network.typical_cost)
        self.choice = RationChoice(problem.rations, ration_program(problem.rations, stage, self.size), self.size)
        self.best: Solution | None = None
        self.value = math.inf
        self.bound = -math.inf

    def run(self, relaxed: Solution) -> Solution | None:
        stage = self.stage
        tried = set()
        self.choice.cuts.append(self._cut(relaxed.duals, stage))
        if stage.funds.total is not None and not stage.counts_tonnes:
            free = Duals(0 * relaxed.duals.tolls, 0 * relaxed.duals.funds, relaxed.duals.limits)
            self.choice.cuts.append(Cut(self._cut(free, Stage(funds=stage.funds)).per_gram, stage.funds.total, True))
        try:
            while not self._is_near_enough():
                choice = self.choice.best(self.control, min(self._patience_left, self.control.seconds_left) / 3)
                if choice is None:
                    break
                self.bound = max(self.bound, choice.bound)
                if self._is_near_enough() or (key := np.concatenate(choice.bounds).tobytes()) in tried:
                    break
                tried.add(key)
                self._deliver(replace(stage, bounds=choice.bounds))
        except Stopped:
            if self.best is None:
                raise
        if self.best is None and tried and choice:
            raise SolverFailure("SCIP and GLOP disagree on whether a whole ration can be delivered.")
        return self.best and replace(self.best, gap=self._gap)

    @property
    def _patience_left(self) -> float:
        return self.settle_after - self.control.effort.spent

    @property
    def _gap(self) -> float:
        if self.value - self.bound <= PROVEN_GAP * max(abs(self.value), 1e-3 * self.size):
            return 0.0
        return min(relative_gap(self.value, self.bound), 1.0)

    def _is_near_enough(self) -> bool:
        if self.best is None:
            return False
        ceiling = self.stage.ceiling
        if ceiling is not None and self.bound <= ceiling < self.value and self._gap:
            return False
        may_settle = self._patience_left <= 0 or self.control.may_settle or self.control.must_stop
        return may_settle or self._gap <= self.control.gap * self.stage.cost_weight

    def _deliver(self, fixed: Stage) -> None:
        """Find the flows for one choice, and learn from their tolls."""
        found = self.flows.optimise(fixed)
        if found is None:
            funds = Funds() if fixed.aim == "borrowing" else fixed.funds
            overflow = fixed.keeping("overflow", fixed.shares_at(self.problem.rations, 0.0), funds=funds)
            if nearest := self.flows.optimise(overflow):
                self.choice.cuts.append(self._cut(nearest.duals, overflow)._replace(is_limit=True))
            return
        cut = self._cut(found.duals, fixed)
        self.choice.cuts.append(cut)
        if (value := self._objective(found, cut)) < self.value:
            self.best = replace(found, bounds=fixed.bounds)
            self.value = value
        if fixed.aim == "cost":
            self.control.watch.report(Progress(self.value, self.bound))

    def _cut(self, duals: Duals, stage: Stage) -> Cut:
        network = self.problem.network
        funds = stage.funds
        weights = stage.cost_weight + funds.account_prices(duals.funds, network.accounts.count)
        per_gram = self.problem.rations.per_gram(tolled_costs(self.problem, weights, duals.tolls))
        credit = float(duals.tolls @ network.capacities.mt + duals.funds @ funds.limits)
        return Cut(np.where(per_gram < 1e-100, 0.0, per_gram), credit, stage.aim in ("share", "coverage"))

    def _objective(self, found: Solution, cut: Cut) -> float:
        rations = self.problem.rations
        aim = self.stage.aim
        if aim == "cost":
            return found.cost
        if aim == "share":
            return -self.size * float(found.shares[self.stage.is_rising(rations)].min(initial=1.0))
        if aim == "coverage":
            return -self.size * rations.mean_coverage(found.grams)
        return float(found.grams[found.grams > 0] @ cut.per_gram[found.grams > 0]) - cut.credit
