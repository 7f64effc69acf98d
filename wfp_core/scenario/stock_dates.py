"""When each row of the stocks table is there, and until when it may be eaten."""

import numpy as np

from wfp_core.arrays import Ints
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import Periods, periods_of
from wfp_core.wording import month_start

_LONGEST_MONTH = 31


def arrival_periods(scenario: Scenario) -> Ints:
    return periods_of(scenario).position_of(scenario.array("stocks", "period")).clip(0)


def use_by_periods(scenario: Scenario) -> Ints:
    """For a valid scenario. Stock that outlasts the plan has the number of periods, and expired stock has -1."""
    periods = periods_of(scenario)
    dates = scenario.array("stocks", "use_by").tolist()
    found = {date: use_by_period(periods, date) for date in set(dates)}
    return np.array([len(periods) if found[date] is None else found[date] for date in dates], np.int64)


def use_by_period(periods: Periods, date: str) -> int | None:
    """From a period's name or, among periods named for months, any month: the last that it sees out. Else None."""
    if not date or not periods.are_named:
        return len(periods)
    if date in periods.names:
        return periods.names.index(date)
    month = month_start(date)
    starts = [start for start in map(month_start, periods.names) if start]
    if month is None or len(starts) < len(periods):
        return None
    days_left = np.array([(month - start).days for start in starts]) + _LONGEST_MONTH
    seen_out = int(((periods.days <= days_left) & [start < month for start in starts]).sum())
    return seen_out if seen_out == len(periods) else seen_out - 1
