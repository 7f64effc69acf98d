"""Tonnes on the arcs of a network."""

from dataclasses import dataclass, field, replace

import numpy as np

from wfp_core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Flows:
    """Tonnes of each food on each arc (or listed path). A pair may appear more than once.

    Those of a whole plan also say what was `decided`: the value of each of the network's decisions.
    """

    foods: Ints
    arcs: Ints
    mt: Floats
    decided: Floats = field(default_factory=lambda: np.zeros(0))

    def __len__(self) -> int:
        return len(self.mt)

    def __getitem__(self, kept: np.ndarray) -> "Flows":
        return Flows(self.foods[kept], self.arcs[kept], self.mt[kept], self.decided)

    def __add__(self, other: "Flows") -> "Flows":
        parts = zip((self.foods, self.arcs, self.mt), (other.foods, other.arcs, other.mt), strict=True)
        return Flows(*(np.concatenate(part) for part in parts))

    def times(self, factor: Floats | float) -> "Flows":
        return replace(self, mt=self.mt * factor)
