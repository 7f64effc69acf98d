"""Figures rounded on the safe side: up for what is enough, and down for what is needed at least."""

import math

# A figure this near a step is on it, and only the solver's arithmetic says otherwise.
_ON_THE_STEP = 1e-7


def rounded(amount: float, *, up: bool, digits: int = 3) -> float:
    if amount <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(amount)) - digits + 1)
    steps = math.ceil(amount / step - _ON_THE_STEP) if up else math.floor(amount / step + _ON_THE_STEP)
    return float(f"{steps * step:.12g}")
