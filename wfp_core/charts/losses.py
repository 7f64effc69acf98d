"""The worst losses in rank order."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.style import ALERT, BRAND, Paint, with_footnote
from wfp_core.plan.model import Plan
from wfp_core.wording import people, percent, signed_money

MOST_BARS = 10
NOTE = (
    "Ration lost is judged by the least-met minimum. Everyone gets the same ration, so a food that can no longer "
    "reach one camp is lost to all. Extra cost is shown only where everyone still gets what they did."
)


def _fall(share: float) -> str:
    return f"falls to {percent(share)}" if share else "a minimum is lost"


def loss_chart(losses: pd.DataFrame, plan: Plan) -> go.Figure:
    """Each effect is a share of its own whole: the people fed, a full ration, or the plan's cost."""
    worst, currency = losses.head(MOST_BARS), plan.scenario.settings.currency
    cut_off, extra = worst["people_cut_off"].fillna(0.0), worst["extra_cost"].fillna(0.0).clip(lower=0)
    lost = worst["ration_lost"].fillna(0.0).where(worst["mean_coverage"].gt(0) | (cut_off == 0), 0.0)
    effects = (
        ("People cut off", cut_off / (plan.people or 1), Paint(ALERT), [people(each) for each in cut_off]),
        ("Ration lost", lost, Paint("#E69F00", "/"), [_fall(each) for each in worst["coverage"]]),
        (
            "Extra cost",
            extra / (plan.total_cost or 1),
            Paint(BRAND, "."),
            [signed_money(each, currency) for each in extra],
        ),
    )
    series = [Series(name, (100 * shares).tolist(), paint, notes) for name, shares, paint, notes in effects]
    figures = np.select(
        [worst["people_cut_off"].isna(), (cut_off > 0) & (lost > 0), cut_off > 0, lost > 0, worst["extra_cost"].isna()],
        ["not solved", [f"{each} + ration" for each in effects[0][3]], effects[0][3], effects[1][3], "fewer nutrients"],
        effects[2][3],
    )
    labels = [f"{rank}. {name}" for rank, name in enumerate(worst["name"], 1)]
    chart = bars(
        labels, series, figures.tolist(), "Share of people, ration or cost", "the worst losses", label_width=32
    )
    return with_footnote(chart.update_xaxes(ticksuffix="%", nticks=3), NOTE)
