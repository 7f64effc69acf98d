"""The ration, in grams per person per day."""

import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.grouping import largest
from wfp_core.charts.style import OTHER, PALETTE, food_paints
from wfp_core.plan.model import Plan
from wfp_core.wording import number


def ration(plan: Plan) -> go.Figure:
    table = largest(plan.ration, "commodity", len(PALETTE) + 1)
    paints = food_paints(plan)
    foods = table["commodity"].tolist()
    notes = [f"{number(grams)} g" for grams in table["grams"]]
    series = Series("Each day", table["grams"].tolist(), [paints.get(food, OTHER) for food in foods], notes)
    return bars(foods, [series], notes, "Grams per person per day", "the daily ration")
