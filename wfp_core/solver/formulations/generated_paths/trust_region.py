"""Keep the master's prices near the last ones.

Left free, they swing to extremes, and each swing brings in paths that the optimum never uses. This is the boxstep
method (Marsten, Hogan and Blankenship, 1975).
"""

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.programs.assembly import PriceRange

GROWTH = 2.0
ALL = 1.0


class TrustRegion:
    def __init__(self, centre: Floats, width: float) -> None:
        self.centre, self.width = centre, np.full(len(centre), width)

    @property
    def range(self) -> PriceRange:
        return PriceRange(np.maximum(self.centre - self.width, 0.0), self.centre + self.width)

    def move_to(self, prices: Floats, is_held_back: np.ndarray) -> None:
        """A price that the range held back gets more room."""
        self.centre, self.width = prices, np.where(is_held_back, GROWTH * self.width, ALL * self.width)
