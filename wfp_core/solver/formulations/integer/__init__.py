"""Whole rations and lumps, on top of either formulation. `benders` chooses them, and GLOP finds the flows."""

import math
import time
from dataclasses import replace

from wfp_core.solver.control import Control
from wfp_core.solver.formulations.integer.benders import PROVEN_WITHIN, Benders, Known
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage

# A stage that has a plan stops proving it after this much work, unless it is the last and there is a time limit.
# Each stage that ends unproved leaves the next one half as much, so a goal of many stages is bounded too.
PATIENCE = 8.0
LEAST_PATIENCE = 0.3
# A stage with no plan gives up after this much work, or this many times that of its plan by the gram.
MOST_WORK = 30.0
MOST_SOLVES = 50
SHARE_OF_TIME_BY_THE_GRAM = 0.25


class IntegerChoices:
    def __init__(self, flows: Formulation, control: Control, patience: float = PATIENCE) -> None:
        self.flows = flows
        self.control = control
        self.problem = flows.problem
        self.method = flows.method
        self.variables = 0
        self.constraints = 0
        self.known = Known()
        self.patience = patience

    @property
    def partial(self) -> Solution | None:
        return self.flows.partial

    @property
    def highest_share(self) -> float:
        return self.flows.highest_share

    def with_rations(self, rations: Rations) -> "IntegerChoices":
        return IntegerChoices(self.flows.with_rations(rations), self.control)

    def optimise(self, stage: Stage) -> Solution | None:
        spent = self.control.effort.spent
        relaxed = self._by_the_gram(stage)
        if relaxed is None or (stage.bounds and not self.problem.has_lumps):
            return relaxed
        patience, most = self._allowance(stage, self.control.effort.spent - spent)
        found = Benders(self.flows, self.control, stage, self.known, patience, most).run(relaxed)
        chosen = ["whole rations"] * self.problem.rations.are_whole + ["rents and orders"] * self.problem.has_lumps
        self.method = f"{self.flows.method}; {', '.join(chosen)} by SCIP"
        self.variables = self.flows.variables
        self.constraints = self.flows.constraints
        if found and found.gap:
            self.patience = max(self.patience / 2, LEAST_PATIENCE)
        if found is None or stage.aim != "share":
            return found
        # A whole ration has no duals. Those that hold the level down are the ones that do without portions.
        holding = relaxed.duals.requirements
        nearly_highest = stage.highest_level(self.problem.rations) - PROVEN_WITHIN
        if relaxed.shares[stage.is_rising(self.problem.rations)].min(initial=1.0) > nearly_highest:
            given = self.problem.rations.shares_of_requirements @ found.grams.ravel()
            is_waived = self.problem.rations.is_important & stage.essentials_only
            holding = ((given < nearly_highest) & ~is_waived).astype(float)
        return replace(found, duals=replace(found.duals, requirements=holding))

    def _allowance(self, stage: Stage, by_the_gram: float) -> tuple[float, float]:
        """The work after which a stage settles for its plan, and that after which it gives up without one."""
        if not math.isfinite(self.control.deadline):
            return self.patience, max(MOST_WORK, MOST_SOLVES * by_the_gram)
        return math.inf if stage.aim == "cost" else self.patience, math.inf

    def _by_the_gram(self, stage: Stage) -> Solution | None:
        """Any duals give a true cut. So under a time limit, the cost is not proved at the whole rations' expense."""
        if stage.bounds_every_plan:
            settle_at = time.perf_counter() + SHARE_OF_TIME_BY_THE_GRAM * self.control.seconds_left
            self.flows.control = replace(self.control, settle_at=min(settle_at, self.control.settle_at))
        try:
            return self.flows.optimise(stage)
        finally:
            self.flows.control = self.control
