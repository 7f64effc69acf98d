"""What every formulation returns for one stage."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.ration import Stage


@dataclass(frozen=True, eq=False)
class Flows:
    """Tonnes of each food on each route (or listed path). A pair may appear more than once."""

    foods: Ints
    routes: Ints
    mt: Floats

    def __getitem__(self, kept: np.ndarray) -> "Flows":
        return Flows(self.foods[kept], self.routes[kept], self.mt[kept])

    def __add__(self, other: "Flows") -> "Flows":
        parts = zip((self.foods, self.routes, self.mt), (other.foods, other.routes, other.mt), strict=True)
        return Flows(*(np.concatenate(part) for part in parts))


@dataclass(frozen=True, eq=False)
class Solution:
    """A feasible point and how good it is.

    `gap` is 0 only for a proven optimum. `tolls` are the capacities' prices per tonne and
    `limit_duals` the duals of the ration's limit rows, both in the stage's objective.
    """

    grams: Floats
    share: float
    cost: float
    flows: Flows
    tolls: Floats
    limit_duals: Floats
    gap: float = 0.0
    path_flows: Flows | None = None

    def scaled(self, factor: float) -> "Solution":
        """Less of everything in proportion, which keeps every balance and maximum. Nothing is proved about it."""
        flows, paths = replace(self.flows, mt=self.flows.mt * factor), self.path_flows
        paths = paths and replace(paths, mt=paths.mt * factor)
        share, cost = self.share * factor, self.cost * factor
        return Solution(self.grams * factor, share, cost, flows, self.tolls, self.limit_duals, 1.0, paths)


class Formulation(Protocol):
    """`method` and the size of the largest program solved are for the Model page.

    `partial` is the largest share seen so far that fits the capacities, for when the solve is stopped.
    """

    method: str
    variables: int
    constraints: int
    partial: Solution | None

    def optimise(self, stage: Stage) -> Solution | None:
        """The stage's optimum, or None if it has no feasible point."""
