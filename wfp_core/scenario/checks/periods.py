"""Periods and the rows that are dated by them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wfp_core.arrays import first_of_each, rows_where
from wfp_core.scenario.cells import numbers
from wfp_core.scenario.dated_rows import subjects
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import Periods, periods_of
from wfp_core.scenario.problems import FIRST_ROW, Problem, at
from wfp_core.scenario.tables import DATED, MOST_PERIODS
from wfp_core.wording import count, month_start


def check(scenario: Scenario) -> Iterator[Problem]:
    if scenario.version == 1:
        return
    periods = periods_of(scenario)
    if len(periods) > MOST_PERIODS:
        message = f"There are {len(periods):,} periods, and a plan can have at most {MOST_PERIODS}."
        yield at(MOST_PERIODS, "periods", "name", message, "Use longer periods, or plan a shorter time.")
        return
    yield from _order(periods)
    for table in filter(scenario.has, DATED):
        yield from _dates(periods, table, scenario[table])
        yield from _overlaps(scenario, periods, table)
    yield from _lead_times(scenario, periods)
    yield from _list_price_capacities(scenario["price_changes"])
    if scenario.has_periods and scenario.has("paths"):
        message = "Door-to-door paths are for one period only, and this scenario has periods."
        yield Problem("error", "paths", None, "", message, "Give each route a cost, and delete these rows.")


def _order(periods: Periods) -> Iterator[Problem]:
    """Only months can be checked: any other name may stand anywhere."""
    starts = [month_start(name) for name in periods.names]
    for row in range(1, len(starts)):
        before = starts[row - 1]
        start = starts[row]
        if not before or not start:
            continue
        if start < before:
            message = f"{periods.names[row]} stands after {periods.names[row - 1]}."
            yield at(row, "periods", "name", message, "Put the periods in time order.")
        elif (start - before).days > max(31, periods.days[row - 1] + 3):
            message = f"Nobody is fed between {periods.names[row - 1]} and {periods.names[row]}."
            yield at(row, "periods", "name", message, "Add the missing months, or lengthen the days.", "warning")


def _dates(periods: Periods, table: str, rows: pd.DataFrame) -> Iterator[Problem]:
    for row in rows_where((rows["period"] == "") & (rows["until"] != "")):
        message = f"The row holds until {rows['until'].iat[row]}, but does not say from when."
        yield at(row, table, "period", message, "Enter its first period, or clear until so that it always holds.")
    first, last = periods.spans(rows)
    for row in rows_where((last >= 0) & (last < first)):
        message = f"{rows['until'].iat[row]} comes before {rows['period'].iat[row]}, where the row starts."
        yield at(row, table, "until", message, "Swap the two, or leave until blank for one period.")


def _overlaps(scenario: Scenario, periods: Periods, table: str) -> Iterator[Problem]:
    rows = scenario[table]
    about = subjects(scenario, table, rows)
    row, period = periods.in_force(rows)
    _, first, same = np.unique(
        about.factorize()[0][row] * len(periods) + period, return_index=True, return_inverse=True
    )
    repeats = np.flatnonzero(first[same] != np.arange(len(row)))
    for entry in repeats[first_of_each(row[repeats])]:
        what = ", ".join(filter(None, about[row[entry]]))
        when = f" in {periods.names[period[entry]]}" if periods.are_named else ""
        message = f"Row {row[first[same[entry]]] + FIRST_ROW} already holds for “{what}”{when}."
        yield at(row[entry], table, "period", message, "Join the two rows, or give them periods that do not overlap.")


def _lead_times(scenario: Scenario, periods: Periods) -> Iterator[Problem]:
    for table in ("suppliers", "offers", "routes"):
        leads = numbers(scenario.column(table, "lead_periods"))
        if scenario.has_periods:
            for row in rows_where(leads >= len(periods)):
                message = f"A lead of {count(leads[row], 'period')} is too long for any food to arrive within the plan."
                yield at(row, table, "lead_periods", message, "Check that it is in periods, not days.", "warning")
        elif (leads > 0).any():
            message = "Lead times are ignored, because the scenario has no periods."
            yield Problem("warning", table, None, "lead_periods", message, "Plan by month to use them.")


def _list_price_capacities(changes: pd.DataFrame) -> Iterator[Problem]:
    for row in rows_where((changes["supplier"] == "") & numbers(changes["capacity_mt"]).notna()):
        message = "The capacity is ignored, because a list price has none."
        yield at(row, "price_changes", "capacity_mt", message, "Name the supplier that it limits.", "warning")
