"""The money that a scenario has, from its budget, its funding by period or its grants."""

import numpy as np

from wfp_core.arrays import Floats, totals
from wfp_core.scenario.grants import grants_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of


def money_arriving(scenario: Scenario) -> Floats | None:
    """By period, its funding or the grants that start in it. None if there is neither."""
    periods = periods_of(scenario)
    if not scenario.has("grants"):
        return periods.funding
    grants = grants_of(scenario)
    return totals(grants.first, grants.amount, len(periods))


def most_money(scenario: Scenario) -> float | None:
    """The budget or all that arrives, whichever is less. None is no limit."""
    arriving = money_arriving(scenario)
    limits = (scenario.settings.budget, None if arriving is None else float(arriving.sum()))
    return min((limit for limit in limits if limit is not None), default=None)


def without_money_limits(scenario: Scenario) -> Scenario:
    if scenario.has_periods:
        scenario = scenario.replace(periods=scenario["periods"].assign(funding=np.nan))
    if scenario.has("grants"):
        scenario = scenario.replace(**{table: scenario[table].iloc[:0] for table in ("grants", "earmarks")})
    return scenario.with_settings(budget=None)
