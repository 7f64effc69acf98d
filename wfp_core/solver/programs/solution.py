"""What every formulation returns for one stage."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control, Progress
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.network import Network
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.programs.coupling import Coupling
from wfp_core.solver.programs.stage import Stage

_ROUNDING = 1e-11
_A_TRACE_MT = 1e-10


@dataclass(frozen=True, eq=False)
class Duals:
    """Dual prices in the stage's objective: of a tonne of each limit, money in each fund, and each requirement."""

    limits: Floats
    funds: Floats
    requirements: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """A feasible point and how good it is. `grams` is by ration and food. `gap` is 0 only for a proven optimum.

    `cost` is money, with the fixed costs and without any penalty.

    With whole rations or lumps, `duals` hold while the grams stay within `bounds` and the lumps as they are.
    `cheapest_for` is the stage in which no plan
    within them costs less, if that is proved.
    """

    grams: Floats
    shares: Floats
    cost: float
    flows: Flows
    duals: Duals
    gap: float = 0.0
    path_flows: Flows | None = None
    bounds: tuple[Floats, Floats] | None = None
    cheapest_for: Stage | None = None

    @property
    def lowest_share(self) -> float:
        return float(self.shares.min(initial=1.0))

    def scaled(self, factor: float, network: Network) -> "Solution":
        """Less of everything in proportion. That keeps every balance, but not a lower bound. Nothing is proved."""
        fixed_cost = float(network.spent_regardless(self.flows).sum())
        return replace(
            self,
            grams=self.grams * factor,
            shares=self.shares * factor,
            cost=fixed_cost + (self.cost - fixed_cost) * factor,
            flows=self.flows.times(factor),
            gap=1.0,
            cheapest_for=None,
            path_flows=None if self.path_flows is None else self.path_flows.times(factor),
        )

    def spent(self, problem: FlowProblem) -> Floats:
        """By account. Rated paths have only one, and their legs no cost."""
        return np.array([self.cost]) if problem.rated else problem.network.spent(self.flows)

    def objective(self, problem: FlowProblem, stage: Stage) -> float:
        """In a stage for the least cost. Fixed costs are no part of it."""
        network = problem.network
        coupling = Coupling(network, stage)
        cost = self.cost - network.fixed_cost
        if network.accounts.are_weighted:
            cost = float(coupling.account_weights @ network.cost_by_account(self.flows))
        return cost + coupling.missed(self.flows)

    def fits(self, problem: FlowProblem, funds: Funds) -> bool:
        """Whether it keeps every hard limit and fund. Its lumps need not be whole."""
        limits = problem.network.limits
        is_kept = limits.used(self.flows) - limits.most <= _ROUNDING * limits.unsigned.used(self.flows) + _A_TRACE_MT
        is_funded = funds.drawn(self.spent(problem)) <= funds.most * (1 + _ROUNDING) + _A_TRACE_MT
        return bool((is_kept | limits.is_soft).all() and is_funded.all())


def progress_of(problem: FlowProblem, stage: Stage, value: float, bound: float) -> Progress:
    """From the objective of a stage for the least cost."""
    network = problem.network
    is_money = not (stage.weighs_misses and (network.limits.is_soft.any() or network.accounts.are_weighted))
    return Progress(value + network.fixed_cost, bound + network.fixed_cost, is_money)


class Formulation(Protocol):
    """`method` and the size of the largest program solved are for the Model page."""

    problem: FlowProblem
    control: Control
    method: str
    variables: int
    constraints: int

    @property
    def partial(self) -> Solution | None:
        """For a solve that is stopped: the plan by the gram with the highest lowest share that fits the limits."""

    @property
    def highest_share(self) -> float:
        """No plan's lowest share passes it."""

    def optimise(self, stage: Stage) -> Solution | None:
        """The stage's optimum, or None if it has no feasible point."""

    def with_rations(self, rations: Rations) -> "Formulation":
        """The same for the same entries, in other groups or with other specifications."""
