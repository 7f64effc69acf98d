"""How near is near enough, in the audit and in the result tables."""

import numpy as np

from wfp_core.arrays import Floats

TOLERANCE = 1e-6
A_MILLIGRAM = 1e-9


def at_most(amount: Floats | float, limit: Floats | float, margin: float = A_MILLIGRAM) -> bool:
    """A NaN limit is no limit."""
    return bool(np.all(np.isnan(limit) | (amount <= limit * (1 + TOLERANCE) + margin)))


def equal(a: Floats | float, b: Floats | float, margin: float = A_MILLIGRAM) -> bool:
    return bool(np.all(np.abs(a - b) <= TOLERANCE * np.abs(b) + margin))
