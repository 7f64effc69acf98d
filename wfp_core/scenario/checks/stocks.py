"""Stock that the plan may not be able to keep or move."""

from collections.abc import Iterator

import pandas as pd

from wfp_core.arrays import rows_where
from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.problems import Problem, at


def check(scenario: Scenario) -> Iterator[Problem]:
    if not scenario.has("stocks"):
        return
    stocks = scenario["stocks"]
    periods = periods_of(scenario)
    sites = pd.concat([scenario["hubs"], scenario["camps"]])
    without_store = sites["name"][~(numbers(sites["storage_mt"]) > 0)]
    could_wait = periods.position_of(stocks["period"]).clip(0) < len(periods) - 1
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
