"""An optimal result with its duals, and the means to solve it again slightly changed."""

from dataclasses import dataclass
from functools import cached_property

from wfp_core.arrays import Floats
from wfp_core.plan.model import Plan
from wfp_core.solver.compiled import Compiled, compile_problem, fastest_equivalent
from wfp_core.solver.control import Control, SolverFailure
from wfp_core.solver.ration import Stage
from wfp_core.solver.reach import landed_costs
from wfp_core.solver.result import Duals, Result
from wfp_core.solver.solution import Solution

CONFIRMED_UP_TO_ARC_VARIABLES = 50_000
A_HAIR, NEGLIGIBLE = 1e-6, 1e-7


def has_marginals(result: Result) -> bool:
    """Savings are defined only at a proven least cost, and a plan under 100% minimises something else first."""
    return result.status == "optimal" and result.plan is not None and result.plan.coverage == 1


@dataclass(frozen=True)
class Optimum:
    plan: Plan
    duals: Duals
    problem: Compiled

    @classmethod
    def of(cls, result: Result) -> "Optimum":
        if not has_marginals(result) or result.plan is None or result._duals is None:
            raise ValueError("Marginal values need an optimal plan that gives a full ration.")
        choice = fastest_equivalent(result.scenario, result.formulation)
        return cls(result.plan, result._duals, compile_problem(result.scenario, choice, result.goal))

    @property
    def is_small(self) -> bool:
        return self.problem.network.cost.size <= CONFIRMED_UP_TO_ARC_VARIABLES

    @cached_property
    def landed(self) -> Floats:
        return landed_costs(self.problem.network, self.problem.rated, self.duals.tolls)

    def again(self, changed: Compiled) -> tuple[Solution | None, bool]:
        """The changed problem's optimum, and whether it could be established."""
        try:
            return (changed.formulation(Control()).optimise(Stage()), True) if self.is_small else (None, False)
        except SolverFailure:
            return None, False
