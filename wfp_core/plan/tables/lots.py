"""What a plan leaves of each lot: the stock of one food with one date, at one site from one period."""

import numpy as np
import pandas as pd

from wfp_core.arrays import first_of_each, grouped, totals
from wfp_core.plan.ledger import stock_on_hand
from wfp_core.plan.tables.scope import Scope
from wfp_core.plan.tolerance import TOLERANCE


def left_unused(scope: Scope) -> pd.DataFrame:
    """site, commodity, period, stock_mt, mt, and use_by if any of the stock expires within the plan."""
    scenario = scope.scenario
    there = stock_on_hand(scenario)
    taken = scope.proposal.taken
    keys = ("period", "site", "commodity", "use_by")
    lot = grouped(*(np.append(getattr(there, key), getattr(taken, key)) for key in keys))
    of_table, of_plan = np.split(lot, [len(there.mt)])
    row = first_of_each(of_table)
    held = totals(of_table, there.mt, len(lot))[of_table[row]]
    left = held - totals(of_plan, taken.mt, len(lot))[of_table[row]]
    names = {name: scenario.array("stocks", name)[row] for name in ("site", "commodity")}
    names["period"] = scope.names_of(there.period[row]).to_numpy()
    table = pd.DataFrame(names, dtype="str").assign(stock_mt=held, mt=left)
    if (expires := there.use_by[row] < len(scope.proposal.periods)).any():
        table["use_by"] = pd.Series(np.where(expires, scenario.array("stocks", "use_by")[row], ""), dtype="str")
    return table[left > TOLERANCE * held].reset_index(drop=True)


def with_expiry(unused: pd.DataFrame, why: pd.Series) -> pd.Series:
    """The other reasons take no account of a date. Two of them hold whatever it is."""
    if "use_by" not in unused:
        return why
    return why.mask((unused["use_by"] != "") & ~why.isin(["not_allowed", "no_route"]), "expires")
