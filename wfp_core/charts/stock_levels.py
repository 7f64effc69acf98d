"""Stock at the end of each period, against the room for it."""

import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.over_time import by_period, columns, line, over_time
from wfp_core.charts.style import INK, PALETTE, food_paints
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.shipping import stores
from wfp_core.wording import month, tonnes

MOST_STORES = 9


def stock_levels(plan: Plan, site: str | None = None) -> go.Figure:
    """By store or, for one store, by commodity."""
    stocks = plan.whole.closing_stocks
    periods = plan.whole.periods
    if site is None:
        table = by_period(stocks, periods, "site", "mt", MOST_STORES)
        traces = columns(table, dict(zip(table.columns, PALETTE, strict=False)), tonnes)
    else:
        table = by_period(stocks[stocks["site"] == site], periods, "commodity", "mt", len(PALETTE))
        room = pd.Series(stores(plan.scenario)[site], periods)
        traces = [*columns(table, food_paints(plan), tonnes), line("Room", room, INK, tonnes, dash="dash")]
    held = table.sum(axis=1)
    peak = f"{tonnes(held.max())}, in {month(str(held.idxmax()))}"
    alt = f"Column chart of the stock at {site or 'each store'}: at most {peak}."
    return over_time(periods, traces, "Tonnes in store at the period's end", alt)
