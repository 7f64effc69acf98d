"""Tonnes on the arcs of a network."""

from dataclasses import dataclass, replace

import numpy as np

from wfp_core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Flows:
    """Tonnes of each food on each arc (or listed path). A pair may appear more than once."""

    foods: Ints
    arcs: Ints
    mt: Floats

    def __len__(self) -> int:
        return len(self.mt)

    def __getitem__(self, kept: np.ndarray) -> "Flows":
        return Flows(self.foods[kept], self.arcs[kept], self.mt[kept])

    def __add__(self, other: "Flows") -> "Flows":
        parts = zip((self.foods, self.arcs, self.mt), (other.foods, other.arcs, other.mt), strict=True)
        return Flows(*(np.concatenate(part) for part in parts))

    def times(self, factor: Floats | float) -> "Flows":
        return replace(self, mt=self.mt * factor)
