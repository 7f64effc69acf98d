"""When each row of the stocks table is there, and until when it may be eaten."""

import numpy as np
import pandas as pd

from wfp_core.arrays import Ints
from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import Periods, periods_of
from wfp_core.wording import month, month_start, tonnes

_LONGEST_MONTH = 31


def arrival_periods(scenario: Scenario) -> Ints:
    return periods_of(scenario).position_of(scenario.array("stocks", "period")).clip(0)


def other_orders(scenario: Scenario, rows: pd.DataFrame) -> pd.Series:
    """In words, by row, the orders under way for the same site and food as an order in `rows`, but in other periods."""
    key = ["site", "commodity", "period"]
    held, new = (each["stocks"].reindex(columns=[*key, "mt"]) for each in (scenario, scenario.replace(stocks=rows)))
    held, new = (each[each["period"].fillna("") != ""] for each in (held, new))
    old, coming = (pd.MultiIndex.from_frame(each[key]) for each in (held, new))
    others = held[old.droplevel("period").isin(coming.droplevel("period")) & ~old.isin(coming)]
    orders = zip(numbers(others["mt"]).fillna(0), others[key].to_numpy().tolist(), strict=True)
    words = [f"{tonnes(mt)} of {food} at {site} in {month(period)}" for mt, (site, food, period) in orders]
    return pd.Series(words, others.index, object)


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
