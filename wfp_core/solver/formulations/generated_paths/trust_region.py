"""Keep the master's prices near the last ones: the boxstep method (Marsten, Hogan and Blankenship, 1975).

Left free, they swing to extremes, and each swing brings in paths that the optimum never uses.
"""

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.programs.assembly import PriceRange

# Each round widens every range: most of all when no column was lacking, and least those that held nothing back.
WHEN_ONLY_HINDRANCE = 3.0
WHEN_HELD_BACK = 2.0
OTHERWISE = 1.2
FURTHER_WHEN_IT_NEARLY_FITS = 2.0


class TrustRegion:
    def __init__(self, centre: Floats, width: float) -> None:
        self.centre = centre
        self.width = np.full(len(centre), width)
        self.highest_at_first = float(centre.max(initial=0.0))

    @property
    def range(self) -> PriceRange:
        return PriceRange(np.maximum(self.centre - self.width, 0.0), self.centre + self.width)

    @property
    def widest(self) -> float:
        return float(self.width.max(initial=0.0))

    def move_to(self, prices: Floats, is_held_back: Flags, *, is_only_hindrance: bool, nearly_fits: bool) -> None:
        self.centre = prices
        self.width *= WHEN_ONLY_HINDRANCE if is_only_hindrance else np.where(is_held_back, WHEN_HELD_BACK, OTHERWISE)
        if nearly_fits:
            self.width *= FURTHER_WHEN_IT_NEARLY_FITS
