"""`Result`: how a solve ended, with the plan if there is one."""

from dataclasses import dataclass, field
from typing import Literal

from wfp_core.arrays import Floats
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem
from wfp_core.scenario.tables import Goal
from wfp_core.solver.compiling.labels import LimitLabel
from wfp_core.solver.programs.solution import Duals
from wfp_core.solver.warm_start import WarmStart

Status = Literal["optimal", "feasible", "infeasible", "time_limit", "failed"]


@dataclass(frozen=True, eq=False)
class Result:
    """`plan` is None unless `status` is optimal or feasible; `explanation` then says why.

    `gap` is how far the plan's cost may be above the optimum, as a share of that cost. In a shortage it is the
    gap of the first step that is not proved: shares, coverage or cost.
    `seconds` runs from the validated scenario to the audited plan.
    """

    scenario: Scenario
    status: Status
    formulation: Literal["arc", "path"]
    goal: Goal
    method: str
    seconds: float
    variables: int
    constraints: int
    plan: Plan | None = None
    gap: float | None = None
    explanation: tuple[str, ...] = ()
    warnings: tuple[Problem, ...] = field(default=(), repr=False)
    duals: Duals | None = field(default=None, repr=False)
    bounds: tuple[Floats, Floats] | None = field(default=None, repr=False)
    held_by: dict[int, tuple[LimitLabel, ...]] = field(default_factory=dict, repr=False)
    lack_money: frozenset[int] = field(default=frozenset(), repr=False)
    start: WarmStart | None = field(default=None, repr=False)
    needed: float | None = field(default=None, repr=False)

    @property
    def total_cost(self) -> float | None:
        return self.plan.total_cost if self.plan else None
