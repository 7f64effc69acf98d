"""The budget and the funding of each period, as limits on spending."""

import numpy as np

from wfp_core.scenario.periods import Periods
from wfp_core.solver.problem.funds import Funds


def compile_funds(periods: Periods, budget: float | None) -> Funds:
    """Spending never falls, so only the last period before more money arrives needs a limit."""
    if periods.funding is None:
        return Funds(budget)
    so_far = np.minimum(np.cumsum(periods.funding), np.inf if budget is None else budget)
    before_more = np.flatnonzero(np.diff(so_far) > 0)
    return Funds(float(so_far[-1]), so_far[before_more], before_more)
