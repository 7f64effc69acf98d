"""The stocks table, with each row's lot.

Lot 0 is food that outlasts the plan. Lot j holds each food's stock with its j-th latest date, so there are only
as many lots as one food has dates.
"""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Floats, Ints, totals
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.stock_dates import arrival_periods, use_by_periods


@dataclass(frozen=True, eq=False)
class Lots:
    """One entry for each site, period, lot and food. `use_by` is by lot and food, and -1 where there is none.

    Foods are rows of the commodities table.
    """

    site: Ints
    period: Ints
    lot: Ints
    food: Ints
    mt: Floats
    use_by: Ints


def lots_of(scenario: Scenario, periods: int) -> Lots:
    """Beside each dated entry there is one in lot 0, if only of 0 tonnes, so that a mend can borrow more there."""
    foods = scenario.size("commodities")
    if not scenario.has("stocks"):
        none = np.zeros(0, np.int64)
        return Lots(none, none, none, none, np.zeros(0), np.full((1, foods), periods))
    site = scenario.size("suppliers") + scenario.rows_named("stocks", "site")
    food = scenario.rows_named("stocks", "commodity")
    period = arrival_periods(scenario)
    last = use_by_periods(scenario)
    is_usable = last >= period

    has_date = np.zeros((foods, periods + 1), bool)
    has_date[:, periods] = has_date[food[is_usable], last[is_usable]] = True
    lot_of = np.cumsum(has_date[:, ::-1], axis=1)[:, ::-1] - 1
    use_by = np.full((lot_of.max() + 1, foods), -1)
    use_by[lot_of[has_date], np.nonzero(has_date)[0]] = np.nonzero(has_date)[1]

    rows = np.column_stack([site, period, np.where(is_usable, lot_of[food, last], 0), food])
    keys, entry = np.unique(np.vstack([rows, rows * [1, 1, 0, 1]]), axis=0, return_inverse=True)
    mt = scenario.array("stocks", "mt") * is_usable
    order = np.argsort(mt)  # so that they add up to the same last digit in any order
    site, period, lot, food = keys.T
    return Lots(site, period, lot, food, totals(entry.ravel()[order], mt[order], len(keys)), use_by)
