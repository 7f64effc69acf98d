"""Each nutrient against its minimum, and which foods supply it."""

import numpy as np
import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.style import INK, OTHER, food_paints, with_footnote
from wfp_core.plan.model import Plan
from wfp_core.wording import percent

WIDEST_PERCENT = 300
MOST_NUTRIENTS = 20


def nutrition(plan: Plan) -> go.Figure:
    """With very many nutrients, those nearest their minimum are shown."""
    required = plan.nutrition.dropna(subset="coverage")
    paints = food_paints(plan)
    table = required.nsmallest(MOST_NUTRIENTS, "coverage").sort_index()
    by_food = plan.nutrient_sources.pivot_table("coverage", "nutrient", "commodity", "sum")
    by_food = by_food.reindex(index=table["nutrient"], columns=plan.ration["commodity"]).fillna(0.0)
    parts = [(food, by_food[food], paints[food]) for food in by_food if food in paints]
    if rest := [food for food in by_food if food not in paints]:
        parts.append(("Other foods", by_food[rest].sum(axis=1), OTHER))
    series = [
        Series(str(food), (100 * shares).tolist(), paint, [f"{percent(share)} of the minimum" for share in shares])
        for food, shares, paint in parts
    ]
    is_short = table["shortfall"] > 0
    short = np.select([is_short & (table["coverage"] < plan.target), is_short], [" (short)", " (short at times)"], "")
    figures = [percent(share) + mark for share, mark in zip(table["coverage"], short, strict=True)]
    labels = table["nutrient"].tolist()
    some = f", for the {len(table)} tightest of {len(required)}" if len(table) < len(required) else ""
    chart = bars(labels, series, figures, f"Share of the daily minimum{some}", "nutrients against their minimums")
    chart.add_vline(100, line={"color": INK, "width": 1.5, "dash": "dash"})
    if plan.target < 1:
        chart.add_vline(100 * plan.target, line={"color": INK, "width": 1.5})
        mean = " on average" * plan.ration_varies
        with_footnote(chart, f"The solid line is the target: the ration is planned at {percent(plan.target)}{mean}.")
    widest = min(WIDEST_PERCENT, 105 * table["coverage"].to_numpy().max(initial=1))
    return chart.update_xaxes(ticksuffix="%", range=[0, widest], dtick=100 if widest > 200 else 50)
