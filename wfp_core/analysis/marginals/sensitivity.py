"""An optimal result with its duals, and the means to solve it again slightly changed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.plan.model import Plan
from wfp_core.scenario.lumps import has_lumps
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.portions import without_portions
from wfp_core.scenario.reserves import has_reserve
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
# A figure that stays the same when missing tonnes weigh this much more has none of their weight in it.
HEAVIER = 1.001
# If a hair's change moves this share of the tonnes in or out of the reserve, the solver chose between two tied plans.
A_JUMP = 1e-3
NOT_PRICED = "Savings are not priced for a plan with grants, rents or minimum orders."


class Effect(NamedTuple):
    """Of loosening a limit by one unit: the money saved, and the tonnes of reserve gained at all the periods' ends."""

    saving: float
    reserve: float = 0.0


UNKNOWN = Effect(math.nan, math.nan)


def misses_reserve(plan: Plan) -> bool:
    """Whether missing tonnes weigh on the plan."""
    scenario = plan.scenario
    return has_reserve(scenario) and scenario.settings.reserve_weight > 0 and bool(plan.whole.reserves["gap_mt"].any())


def has_grants_or_lumps(scenario: Scenario) -> bool:
    """Savings are not worked out for such a plan: a tonne's price depends on who pays, and on choices held fixed."""
    return scenario.has("grants") or has_lumps(scenario)


def has_marginals(result: Result) -> bool:
    """Savings are defined only at a proven least cost, and a plan that is short minimises something else first."""
    return (
        result.status == "optimal"
        and result.duals is not None
        and result.plan is not None
        and result.plan.fed_meet_targets
        and not has_grants_or_lumps(result.scenario)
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
        if has_grants_or_lumps(result.scenario):
            raise ValueError(NOT_PRICED)
        if not has_marginals(result) or result.plan is None or result.duals is None:
            raise ValueError("Marginal values need an optimal plan that gives a full ration, or meets its targets.")
        choice = fastest_equivalent(result.scenario, result.formulation)
        compiled = compile_scenario(result.scenario, choice, result.goal)
        return cls(result.plan, result.duals, compiled, result.bounds, result.start)

    @cached_property
    def misses_reserve(self) -> bool:
        return misses_reserve(self.plan)

    @property
    def problem(self) -> FlowProblem:
        return self.compiled.problem

    @property
    def is_small(self) -> bool:
        return self.problem.network.cost.size <= CONFIRMED_UP_TO_ARC_VARIABLES

    @cached_property
    def account_weights(self) -> Floats:
        """What a unit of money paid from each account really costs: more than 1 while funding is tight."""
        return self.weights_at(self.duals)

    def weights_at(self, duals: Duals) -> Floats:
        funds = self.stage.funds
        return 1 + funds.account_prices(duals.funds[: len(funds)], self.problem.network.accounts.count)

    @cached_property
    def surcharge(self) -> Floats:
        """By food and arc, what the dual prices and tight funding add to the cost of a tonne."""
        network = self.problem.network
        finite = replace(network, cost=np.where(np.isfinite(network.cost), network.cost, 0.0))
        return network.limits.charged(finite.weighted_cost(self.account_weights) - finite.cost, self.duals.limits)

    def landed(self, extra: Floats | float = 0.0) -> Floats:
        """By food and point, the cost of one more tonne issued there, with its part of the closing reserve."""
        rations = self.problem.rations
        extras = rations.extras
        landed = landed_costs(self.problem, self.surcharge + extra)
        (eaten, kept), first = np.unique([rations.point[extras.entry], extras.point], axis=1, return_index=True)
        np.add.at(landed.T, eaten, landed.T[kept] * extras.share[first, None])
        return landed

    def again(self, changed: FlowProblem) -> tuple[Solution | None, bool]:
        """The changed problem's optimum, and whether it could be established."""
        if not self.is_small:
            return None, False
        try:
            formulation = formulation_for(replace(self.compiled, problem=changed), Control(), self.start)
            return formulation.optimise(self.stage), True
        except SolverFailure:
            return None, False

    @cached_property
    def unchanged(self) -> Solution | None:
        """Solved in the same way as a changed problem is, so that the two differ only by the change."""
        return self.again(self.problem)[0]

    @property
    def has_soft_limits(self) -> bool:
        return bool(self.problem.network.limits.is_soft.any())

    @property
    def stage(self) -> Stage:
        """Only a reserve gives way to the budget, so only then is that a row."""
        funds = self.compiled.funds
        return Stage(funds=funds if self.has_soft_limits else funds.without_total, bounds=self.bounds)

    def effect(self, looser: FlowProblem, step: float, dual: Callable[[Duals], float]) -> Effect | None:
        """From a problem with one limit `step` looser, whose `dual` price is read. None if it cannot be solved."""
        found, _ = self.again(looser)
        if found is None:
            return None
        if not self.has_soft_limits:
            return Effect(dual(found.duals))
        if (today := self.unchanged) is None:
            return None
        gained = _missing(self.problem, today) - _missing(looser, found)
        if abs(gained) <= 1e-3 * A_HAIR * self.plan.tonnes and not self.misses_reserve:
            return Effect(dual(found.duals))
        if abs(gained) > A_JUMP * self.plan.tonnes:
            return UNKNOWN
        saving = today.cost - found.cost
        is_noise = abs(saving) <= 1e-12 * today.cost, abs(gained) <= 1e-12 * self.plan.tonnes
        return Effect(0.0 if is_noise[0] else saving / step, 0.0 if is_noise[1] else gained / step)

    def in_money(self, figures: Callable[["Sensitivity"], Floats]) -> Floats:
        """Figures that follow from the duals, with NaN for each in which a missed reserve's weight has a part."""
        if not self.misses_reserve:
            return figures(self)
        if self._reweighed is None:
            return np.full(figures(self).shape, np.nan)
        usual, heavier = map(figures, self._reweighed)
        return np.where(np.isclose(usual, heavier, rtol=NEGLIGIBLE, atol=1e-9), usual, np.nan)

    @cached_property
    def _reweighed(self) -> tuple["Sensitivity", "Sensitivity"] | None:
        network = self.problem.network
        limits = replace(network.limits, penalty=HEAVIER * network.limits.penalty)
        heavier, _ = self.again(replace(self.problem, network=replace(network, limits=limits)))
        if not (heavier and self.unchanged):
            return None
        return replace(self, duals=self.unchanged.duals), replace(self, duals=heavier.duals)


def _missing(problem: FlowProblem, solution: Solution) -> float:
    """The tonnes by which it misses the soft limits that have a weight."""
    limits = problem.network.limits
    over = np.maximum(limits.used(solution.flows) - limits.most, 0.0)
    return float(over[limits.is_soft & (limits.penalty > 0)].sum())
