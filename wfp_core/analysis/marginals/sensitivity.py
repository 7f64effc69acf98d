"""An optimal result with its duals, and the means to solve it again slightly changed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.plan.model import Plan
from wfp_core.scenario.portions import without_portions
from wfp_core.solver.compiling import Compiled, compile_scenario, fastest_equivalent
from wfp_core.solver.control import Control, SolverFailure
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.reach import landed_costs
from wfp_core.solver.programs.solution import Duals, Solution
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, solve_valid
from wfp_core.solver.warm_start import WarmStart, formulation_for

CONFIRMED_UP_TO_ARC_VARIABLES = 50_000
A_HAIR = 1e-6
NEGLIGIBLE = 1e-7


def has_marginals(result: Result) -> bool:
    """Savings are defined only at a proven least cost, and a plan that is short minimises something else first."""
    return (
        result.status == "optimal"
        and result.duals is not None
        and result.plan is not None
        and result.plan.fed_meet_targets
    )


@dataclass(frozen=True)
class Sensitivity:
    plan: Plan
    duals: Duals
    compiled: Compiled
    bounds: tuple[Floats, Floats] | None = None
    start: WarmStart | None = None

    @classmethod
    def by_the_gram(cls, result: Result) -> "Sensitivity":
        """For questions about the ration itself, which has no marginal values while it is whole."""
        if not has_marginals(result) or result.bounds is None:
            return cls.of(result)
        options = Options(fastest_equivalent(result.scenario, result.formulation), result.goal)
        return cls.of(solve_valid(without_portions(result.scenario), options, start=result.start))

    @classmethod
    def of(cls, result: Result) -> "Sensitivity":
        """A whole ration is held as it is."""
        if not has_marginals(result) or result.plan is None or result.duals is None:
            raise ValueError("Marginal values need an optimal plan that gives a full ration, or meets its targets.")
        choice = fastest_equivalent(result.scenario, result.formulation)
        compiled = compile_scenario(result.scenario, choice, result.goal)
        return cls(result.plan, result.duals, compiled, result.bounds, result.start)

    @property
    def problem(self) -> FlowProblem:
        return self.compiled.problem

    @property
    def is_small(self) -> bool:
        return self.problem.network.cost.size <= CONFIRMED_UP_TO_ARC_VARIABLES

    @cached_property
    def account_weights(self) -> Floats:
        """What a unit of money paid from each account really costs: more than 1 while funding is tight."""
        prices = self.duals.funds[: len(self.compiled.funds.amounts)]
        return 1 + self.compiled.funds.without_total.account_prices(prices, self.problem.network.accounts.count)

    @cached_property
    def surcharge(self) -> Floats:
        """By food and arc, what the dual prices and tight funding add to the cost of a tonne."""
        network = self.problem.network
        finite = replace(network, cost=np.where(np.isfinite(network.cost), network.cost, 0.0))
        return network.limits.charged(finite.weighted_cost(self.account_weights) - finite.cost, self.duals.limits)

    @cached_property
    def landed(self) -> Floats:
        return landed_costs(self.problem, self.surcharge)

    def again(self, changed: FlowProblem) -> tuple[Solution | None, bool]:
        """The changed problem's optimum, and whether it could be established."""
        if not self.is_small:
            return None, False
        try:
            formulation = formulation_for(replace(self.compiled, problem=changed), Control(), self.start)
            return formulation.optimise(self._stage), True
        except SolverFailure:
            return None, False

    @property
    def _stage(self) -> Stage:
        return Stage(funds=self.compiled.funds.without_total, bounds=self.bounds)
