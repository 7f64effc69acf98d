"""Stock with a date, and a scenario without those dates."""

import numpy as np

from wfp_core.arrays import rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.stock_dates import use_by_periods


def expiring_rows(scenario: Scenario) -> list[int]:
    """The rows of stocks that do not outlast the plan."""
    return rows_where(use_by_periods(scenario) < len(periods_of(scenario)))


def without_dates(scenario: Scenario, rows: list[int] | None = None) -> Scenario:
    """For these rows of stocks, or for all."""
    if not (rows := expiring_rows(scenario) if rows is None else rows):
        return scenario
    stocks = scenario["stocks"]
    is_cleared = np.isin(np.arange(len(stocks)), rows)
    return scenario.replace(stocks=stocks.assign(use_by=stocks["use_by"].mask(is_cleared, "")))


def tonnes_expired(scenario: Scenario, site: str, food: str, period: int) -> float:
    """Of one stock, what can no longer be eaten in this period."""
    is_own = (scenario.array("stocks", "site") == site) & (scenario.array("stocks", "commodity") == food)
    return float(scenario.array("stocks", "mt")[is_own & (use_by_periods(scenario) < period)].sum())
