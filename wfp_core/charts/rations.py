"""Several rations, food by food."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.grouping import largest
from wfp_core.charts.style import SERIES_PAINTS
from wfp_core.plan.model import Plan
from wfp_core.wording import number

MOST_FOODS = 12


def rations(plans: Mapping[str, Plan]) -> go.Figure:
    grams = pd.DataFrame(
        {at: plan.ration.set_index("commodity")["grams"] for at, plan in enumerate(plans.values())}
    ).fillna(0.0)
    ordered = grams.loc[grams.sum(axis=1).sort_values(ascending=False).index].rename_axis("commodity").reset_index()
    table = largest(ordered, "commodity", MOST_FOODS)
    series = [
        Series(name, table[at].tolist(), SERIES_PAINTS[at % len(SERIES_PAINTS)], [f"{number(g)} g" for g in table[at]])
        for at, name in enumerate(plans)
    ]
    figures = [" | ".join(map(number, row)) for row in table[list(range(len(plans)))].to_numpy()]
    chart = bars(table["commodity"].tolist(), series, figures, "Grams per person per day", "the rations")
    return chart.update_layout(
        barmode="group", bargap=0.2, height=chart.layout.height + 8 * max(len(plans) - 2, 0) * len(table)
    )
