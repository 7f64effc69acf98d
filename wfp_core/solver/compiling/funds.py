"""The budget, and the grants or the funding of each period, as funds."""

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling.labels import Labels
from wfp_core.solver.problem.funds import Funds


def compile_funds(scenario: Scenario, labels: Labels, budget: float | None) -> Funds:
    """Spending never falls, so only the last period before more money arrives needs a fund."""
    if labels.account_grant is not None:
        amounts = scenario.figures("grants", "amount")[labels.account_grant]
        return Funds(budget, amounts, np.eye(len(amounts)))
    funding = labels.periods.funding
    if funding is None:
        return Funds(budget)
    so_far = np.minimum(np.cumsum(funding), np.inf if budget is None else budget)
    before_more = np.flatnonzero(np.diff(so_far) > 0)
    return Funds(float(so_far[-1]), so_far[before_more], accounts_up_to(labels, before_more))


def accounts_up_to(labels: Labels, periods: Ints) -> Floats:
    """For each of these periods (rows), the accounts that have paid by its end."""
    return (labels.account_period <= periods[:, None]).astype(float)
