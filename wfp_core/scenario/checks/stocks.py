"""Stock that the plan may not be able to keep, move or use in time, and reserves with nowhere to be kept."""

from collections.abc import Iterator

import pandas as pd

from wfp_core.arrays import rows_where
from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.problems import Problem, at
from wfp_core.scenario.reserves import camp_reserve_days, has_reserve, hub_reserve_days, hubs_have_a_store
from wfp_core.scenario.stock_dates import arrival_periods, use_by_period
from wfp_core.wording import month


def check(scenario: Scenario) -> Iterator[Problem]:
    if scenario.has("stocks"):
        yield from _places(scenario)
        yield from _dates(scenario)
    if has_reserve(scenario):
        yield from _reserves(scenario)


def _dates(scenario: Scenario) -> Iterator[Problem]:
    periods = periods_of(scenario)
    dates = scenario.array("stocks", "use_by")
    if not periods.are_named and any(dates):
        message = "Use-by dates are ignored, because the scenario has no periods."
        yield Problem("warning", "stocks", None, "use_by", message, "Plan by month to use them.")
    arrives = arrival_periods(scenario)
    for row in rows_where(dates != ""):
        if (last := use_by_period(periods, dates[row])) is None:
            remedy = f"Enter a period's name, such as {periods.names[-1]}, or leave it blank if it outlasts the plan."
            yield at(row, "stocks", "use_by", f"“{dates[row]}” is not in periods.", remedy)
        elif last < arrives[row]:
            message = f"It is past its date, {month(dates[row])}, before it can be used."
            yield at(row, "stocks", "use_by", message, "Check the date. The plan leaves it unused.", "warning")


def _reserves(scenario: Scenario) -> Iterator[Problem]:
    if scenario.has("paths"):
        message = "Door-to-door paths end at a camp, so they cannot fill a reserve."
        yield Problem("error", "paths", None, "", message, "Use route costs, or clear reserve_days.")
    if hub_reserve_days(scenario).any() and not hubs_have_a_store(scenario):
        message = "No hub has a store, so the hubs' reserve cannot be kept."
        yield Problem("warning", "hubs", None, "storage_mt", message, "Enter each hub's room for stock.")
    for row in rows_where((camp_reserve_days(scenario) > 0) & ~(scenario.figures("camps", "storage_mt") > 0)):
        message = f"{scenario.array('camps', 'name')[row]} has no store, so its reserve cannot be kept."
        yield at(row, "camps", "reserve_days", message, "Enter its storage_mt, or clear the reserve.", "warning")


def _places(scenario: Scenario) -> Iterator[Problem]:
    stocks = scenario["stocks"]
    periods = periods_of(scenario)
    sites = pd.concat([scenario["hubs"], scenario["camps"]])
    without_store = sites["name"][~(numbers(sites["storage_mt"]) > 0)]
    could_wait = arrival_periods(scenario) < len(periods) - 1
    must_move = stocks["site"].isin(without_store) & could_wait
    for row in rows_where(must_move & ~stocks["site"].where(must_move).duplicated()):
        message = f"{stocks['site'].iat[row]} has no store, so its stock must move or be eaten in its own period."
        yield at(row, "stocks", "site", message, "Enter the site's storage_mt, or the rest goes unused.", "warning")
    if scenario.has("paths"):
        for row in rows_where(stocks["site"].isin(scenario["hubs"]["name"]) & ~stocks["site"].duplicated()):
            message = (
                f"Door-to-door paths start at a supplier, so they cannot move the stock at {stocks['site'].iat[row]}."
            )
            yield at(row, "stocks", "site", message, "Use route costs, or the stock goes unused.", "warning")
