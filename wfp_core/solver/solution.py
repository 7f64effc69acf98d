"""What every formulation returns for one stage."""

from dataclasses import dataclass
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


class Formulation(Protocol):
    """`method` and the size of the largest program solved are for the Model page."""

    method: str
    variables: int
    constraints: int

    def optimise(self, stage: Stage) -> Solution | None:
        """The stage's optimum, or None if it has no feasible point."""
