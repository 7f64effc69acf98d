"""Stock at the end of each period, against the room for it."""

import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.over_time import by_period, columns, line, over_time
from wfp_core.charts.style import INK, MUTED, PALETTE, Paint, food_paints
from wfp_core.plan.measures.tonnage import LABELS
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.shipping import stores
from wfp_core.wording import month, tonnes

MOST_STORES = 9
UNUSED = Paint(MUTED, "/")


def stock_levels(plan: Plan, site: str | None = None) -> go.Figure:
    """By store or, for one store, by commodity. Unused stock is a layer of its own."""
    periods = plan.whole.periods
    kept, there = (
        table if site is None else table[table["site"] == site]
        for table in (plan.whole.closing_stocks, plan.whole.in_store)
    )
    if site is None:
        table = by_period(kept, periods, "site", "mt", MOST_STORES)
        traces = columns(table, dict(zip(table.columns, PALETTE, strict=False)), tonnes)
    else:
        traces = columns(by_period(kept, periods, "commodity", "mt", len(PALETTE)), food_paints(plan), tonnes)
    totals = there.groupby("period")[["mt", "unused_mt"]].sum().reindex(list(periods), fill_value=0.0)
    if totals["unused_mt"].any():
        traces += columns(totals["unused_mt"].to_frame(LABELS["unused"]), {LABELS["unused"]: UNUSED}, tonnes)
    room = stores(plan.scenario)
    if site is not None and site in room:
        traces.append(line("Room", pd.Series(room[site], periods), INK, tonnes, dash="dash"))
    held = totals["mt"]
    peak = f"{tonnes(held.max())}, in {month(str(held.idxmax()))}"
    alt = f"Column chart of the stock at {site or 'each store'}: at most {peak}."
    return over_time(periods, traces, "Tonnes in store at the period's end", alt)
