"""When a stock runs out. That can be long after the period of its row, since it is kept in store."""

from collections.abc import Callable, Collection
from contextlib import suppress

import numpy as np

from wfp_core.analysis.diagnosis.diets import asking_less
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED
from wfp_core.solver.compiling import Compiled


def first_short_period(
    compiled: Compiled, nutrients_left_out: Collection[str], is_short: Callable[[Compiled], bool]
) -> tuple[int, bool]:
    """The first period by whose end `compiled` is short, given that it is by the last, and whether the search ended.

    It bisects on the caseloads up to a period. If it is cut short, the period is still one by which it is short.
    """
    period = compiled.caseloads.period
    periods = np.unique(period).tolist()
    low, high = 0, len(periods) - 1
    with suppress(*UNDECIDED):
        while low < high:
            middle = (low + high) // 2
            if is_short(asking_less(compiled, nutrients_left_out, period <= periods[middle])):
                high = middle
            else:
                low = middle + 1
    return periods[high], low == high
