"""What every formulation returns for one stage."""

from dataclasses import dataclass, replace
from typing import Protocol

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.network import Flows
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.programs.stage import Stage


@dataclass(frozen=True, eq=False)
class Duals:
    """In the stage's objective: the price of a tonne of each capacity, of money in each fund, and of each limit."""

    tolls: Floats
    funds: Floats
    limits: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """A feasible point and how good it is. `grams` is by ration and food. `gap` is 0 only for a proven optimum.

    With whole rations, `duals` hold while the grams stay within `bounds`. `cheapest_for` is the stage in which no plan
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

    def scaled(self, factor: float) -> "Solution":
        """Less of everything in proportion, which keeps every balance and maximum. Nothing is proved about it."""
        return replace(
            self,
            grams=self.grams * factor,
            shares=self.shares * factor,
            cost=self.cost * factor,
            flows=self.flows.times(factor),
            gap=1.0,
            cheapest_for=None,
            path_flows=None if self.path_flows is None else self.path_flows.times(factor),
        )


class Formulation(Protocol):
    """`method` and the size of the largest program solved are for the Model page."""

    problem: Problem
    control: Control
    method: str
    variables: int
    constraints: int

    @property
    def partial(self) -> Solution | None:
        """For a solve that is stopped: the plan by the gram with the highest lowest share that fits the capacities."""

    @property
    def highest_share(self) -> float:
        """No plan's lowest share passes it."""

    def optimise(self, stage: Stage) -> Solution | None:
        """The stage's optimum, or None if it has no feasible point."""

    def with_rations(self, rations: Rations) -> "Formulation":
        """The same for the same entries, in other groups or under other rules."""
