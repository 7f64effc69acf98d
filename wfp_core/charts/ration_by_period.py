"""One ration's grams, period by period."""

import plotly.graph_objects as go

from wfp_core.charts.over_time import by_period, columns, over_time
from wfp_core.charts.style import PALETTE, food_paints
from wfp_core.plan.model import Plan
from wfp_core.wording import listing, number


def ration_by_period(plan: Plan) -> go.Figure:
    """`plan` is narrowed to one ration. Where a period has several baskets, this is their mean over people."""
    rows = plan.rations
    fed = rows["period"].map(plan.baskets.groupby("period")["people"].sum())
    table = by_period(
        rows.assign(grams=rows["grams"] * rows["people"] / fed), plan.periods, "commodity", "grams", len(PALETTE)
    )
    traces = columns(table, food_paints(plan), lambda grams: f"{number(grams)} g")
    alt = f"Column chart of the ration in each period, made of {listing(table.columns)}."
    return over_time(plan.periods, traces, "Grams per person per day", alt)
