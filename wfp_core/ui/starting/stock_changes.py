"""What a stock count says besides its tonnes: the dates of its lots, and the stock that it leaves out."""

from dataclasses import replace

import pandas as pd

from wfp_core.reports.scenario_changes import MOST_NAMED, Changes
from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario
from wfp_core.wording import listing, month, tonnes

_LOT = ["site", "commodity", "period", "use_by"]
Lots = dict[tuple[str, ...], float]


def as_one_lot(scenario: Scenario) -> Scenario:
    """Without use-by dates, so that a count in several lots compares with the one figure that it replaces."""
    stocks = scenario["stocks"]
    return scenario.replace(stocks=stocks.assign(use_by="")) if "use_by" in stocks and len(stocks) else scenario


def with_lots(changes: Changes, before: Scenario, after: Scenario, given: pd.DataFrame) -> Changes:
    """`given` has the rows of stock that were read."""
    old, new, read = map(_lots, (before["stocks"], after["stocks"], given))
    dated = {lot[:3] for lot in (*old, *new) if lot[3]}
    changed = {lot[:3] for lot in (*old, *new) if old.get(lot) != new.get(lot)}
    dates = [
        f"{_named(lot, mt)} {f'by {month(lot[3])}' if lot[3] else 'with no date'}"
        for lot, mt in new.items()
        if lot[:3] in dated & changed
    ]
    counted = {lot[:2] for lot in read if not lot[2]}
    sites = {site for site, _ in counted}
    stale = [_named(lot, mt) for lot, mt in new.items() if not lot[2] and lot[0] in sites and lot[:2] not in counted]
    edits = [f"To be eaten: {listing(dates, MOST_NAMED)}."] if dates else []
    kept = [f"Keeps stock that the file does not count: {listing(stale, MOST_NAMED)}."] if stale else []
    return replace(changes, edits=[*changes.edits, *edits], unchanged=[*changes.unchanged, *kept])


def _lots(stocks: pd.DataFrame) -> Lots:
    rows = stocks.reindex(columns=[*_LOT, "mt"]).reset_index(drop=True)
    lots: Lots = {}
    for lot, mt in zip(rows[_LOT].astype(object).fillna("").to_numpy(), numbers(rows["mt"]).fillna(0), strict=True):
        lots[tuple(lot)] = lots.get(tuple(lot), 0.0) + mt
    return lots


def _named(lot: tuple[str, ...], mt: float) -> str:
    return f"{tonnes(mt)} of {lot[1]} at {lot[0]}"
