"""What each rule counts in a proposal, and whether that is within its bounds."""

from typing import Any

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats
from wfp_core.plan.audit.balances import bought_with_cash, by_site, eaten
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import TOLERANCE

_COLUMNS = ["row", "name", "period", "mt", "whole_mt", "amount", "min", "max", "holds", "is_at_min", "is_at_max"]
_A_GRAM = 1e-6


def results(proposal: Proposal) -> pd.DataFrame:
    """A row for each rule or, if it holds in each period, for each of those."""
    rules = proposal.scenario["rules"]
    rows = []
    for row, (rule, first, last) in enumerate(
        zip(rules.to_dict("records"), *proposal.periods.spans(rules), strict=True)
    ):
        counted, whole = (by_period[first : last + 1] for by_period in measured(proposal, rule))
        if rule["each_period"]:
            sums = list(zip(proposal.periods.names[first : last + 1], counted, whole, strict=True))
        else:
            sums = [("", counted.sum(), whole.sum())]
        rows += [(row, rule["name"], period, mt, of, *_judged(rule, mt, of)) for period, mt, of in sums]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _judged(rule: dict[Any, Any], mt: float, whole: float) -> tuple[float, float, float, bool, bool, bool]:
    """The amount, its bounds, whether it is within them, and whether it is at each. A share of nothing is NaN."""
    unit = whole if rule["unit"] == "share" else 1.0
    rounding = TOLERANCE * (whole if rule["unit"] == "share" else mt) + _A_GRAM
    above, below = mt - rule["min"] * unit, rule["max"] * unit - mt
    holds = not (above < -rounding or below < -rounding)
    is_at_min, is_at_max = (bool(unit and abs(room) <= rounding) for room in (above, below))
    return mt / unit if unit else np.nan, rule["min"], rule["max"], holds, is_at_min, is_at_max


def measured(proposal: Proposal, rule: dict[Any, Any]) -> tuple[Floats, Floats]:
    """By period, the tonnes that the rule counts, and the whole of which they are a share."""
    scenario = proposal.scenario

    def matching(table: str, **cells: str) -> Flags:
        named = [scenario.array(table, column) == cell for column, cell in cells.items() if cell]
        return np.asarray(np.all([np.ones(scenario.size(table), bool), *named], axis=0))

    if rule["measure"] == "cash":
        camps = matching("camps", name=rule["camp"])
        counted = bought_with_cash(proposal)[scenario.size("suppliers", "hubs") :][camps]
        whole = eaten(proposal, proposal.baskets, proposal.basket_of)[camps]
    else:
        shipped = proposal.shipped
        whole = by_site(proposal, shipped.origin, shipped.commodity, shipped.ordered, shipped.mt)
        whole = whole[: scenario.size("suppliers")]
        counted = whole[matching("suppliers", name=rule["supplier"], origin=rule["origin"])]
    foods = matching("commodities", name=rule["commodity"], group=rule["food_group"])
    return counted[:, :, foods].sum(axis=(0, 2)), whole[:, :, foods].sum(axis=(0, 2))
