"""The Lagrangian relaxation of a stage: its coupling rows are dropped, and each has a dual price instead.

What is left is shortest paths and a diet problem. Its optimum, less the price of all that is available, is a bound
that no plan can beat.
"""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control, LostPlan
from wfp_core.solver.problem import TYPICAL_RATION_GRAMS, FlowProblem
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.problem.shortest_paths import Trees, shortest_paths
from wfp_core.solver.programs.assembly import duals_of
from wfp_core.solver.programs.coupling import Coupling
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import Basis
from wfp_core.solver.programs.solution import Duals
from wfp_core.solver.programs.stage import Stage, ration_program

# Where money is not the aim, it still counts this much, so that the cheaper of two equal paths is taken.
TIE_BREAK = 1e-10
WORK_PER_FOOD_AND_ARC = 3e-8
RATIONS_IN_AN_ABSURD_ONE = 200


@dataclass(frozen=True, eq=False)
class Bound:
    """No plan beats `value`, as `duals` prove."""

    value: float
    duals: Duals


class Relaxation:
    """`unit` is the rough worth of a tonne in the stage's objective, and `size` that of a whole plan."""

    def __init__(self, problem: FlowProblem, stage: Stage, control: Control) -> None:
        self.problem = problem
        self.stage = stage
        self.control = control
        self.network = problem.network
        self.unit = 1.0 if stage.counts_tonnes else self.network.typical_cost
        self.size = problem.typical_tonnes * self.unit
        self.program = ration_program(problem.rations, stage, self.size)
        self.coupling = Coupling(self.network, stage)
        self._basis: Basis | None = None
        if self.network.limits.is_signed.any():
            grams = self.program.high[: problem.rations.may_hold.size]
            np.minimum(grams, _absurd_grams(problem.rations), out=grams)

    @property
    def starts_from_nothing(self) -> bool:
        """Whether sending nothing is a plan."""
        return self.stage.starts_from_nothing and bool((self.coupling.most >= 0).all())

    def prices_of(self, duals: Duals) -> Floats:
        return np.concatenate([duals.limits, duals.funds * self.network.typical_cost])

    def account_weights(self, prices: Floats, least: float = TIE_BREAK) -> Floats:
        """What money counts in each account."""
        network = self.network
        funds = prices[len(network.limits) :] / network.typical_cost
        weights = self.coupling.account_weights + self.stage.funds.account_prices(funds, network.accounts.count)
        return np.maximum(weights, least * self.unit / network.typical_cost)

    def trees(self, prices: Floats, least_weight: float = TIE_BREAK) -> Trees:
        network = self.network
        self.control.effort.spend(WORK_PER_FOOD_AND_ARC * network.cost.size)
        cost = network.weighted_cost(self.account_weights(prices, least_weight))
        return shortest_paths(network, network.limits.charged(cost, prices[: len(network.limits)]))

    def bound(self, prices: Floats, trees: Trees) -> Bound:
        diet = best_diet(self.program, self.problem.rations.per_gram(trees.landed), self.control, start=self._basis)
        if diet is None:
            raise LostPlan
        self._basis = diet.basis
        duals = duals_of(self.problem, prices, diet)
        return Bound(
            diet.objective + self.coupling.best_decisions(prices)[1] - float(prices @ self.coupling.most), duals
        )


def _absurd_grams(rations: Rations) -> float:
    """Under a negative price the diet would take a food without end, so it needs a bound that no plan comes near."""
    richest = rations.shares_of_requirements.max(axis=1).toarray().ravel() if rations.requirements else np.zeros(0)
    needed = 1 / richest[rations.is_minimum & (richest > 0)]
    return RATIONS_IN_AN_ABSURD_ONE * float(needed.max(initial=TYPICAL_RATION_GRAMS))
