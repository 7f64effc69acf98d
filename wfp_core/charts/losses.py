"""The worst losses in rank order."""

import math
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.style import ALERT, BRAND, Paint, with_footnote
from wfp_core.plan.model import Plan
from wfp_core.wording import number, people, signed_money

MOST_BARS = 10
NOTE = (
    "Each loss is re-planned for fair shares, with portions set aside. Food is counted by its energy. Extra cost is "
    "shown only where everyone still gets what they did."
)


def _figure(loss: dict[Any, Any], currency: str) -> str:
    marks = {", breaks a rule": loss.get("rules_set_aside"), ", less reserve": loss.get("reserve_lost_mt", 0) > 0}
    return _effect(loss, currency) + "".join(mark for mark, applies in marks.items() if applies)


def _effect(loss: dict[Any, Any], currency: str) -> str:
    if math.isnan(loss["people_short"]):
        return "not solved"
    if loss["person_days_lost"]:
        return f"{people(loss['people_short'])}, {number(loss['person_days_lost'])} person-days"
    if loss["people_short"] or math.isnan(loss["extra_cost"]):
        return "a poorer ration"
    return signed_money(loss["extra_cost"], currency)


def loss_chart(losses: pd.DataFrame, plan: Plan) -> go.Figure:
    """Each effect is a share of its own whole: all the food, or the plan's cost."""
    worst = losses.head(MOST_BARS)
    currency = plan.scenario.settings.currency
    figures = [_figure(loss, currency) for loss in worst.to_dict("records")]
    extra = worst["extra_cost"].fillna(0.0).clip(lower=0) / (plan.total_cost or 1)
    series = [
        Series("Food lost", (100 * worst["ration_lost"].fillna(0.0)).tolist(), Paint(ALERT), figures),
        Series("Extra cost", (100 * extra).tolist(), Paint(BRAND), figures),
    ]
    labels = [f"{rank}. {name}" for rank, name in enumerate(worst["name"], 1)]
    chart = bars(labels, series, figures, "Share of the food or of the cost", "the worst losses", label_width=32)
    return with_footnote(chart.update_xaxes(ticksuffix="%", nticks=3), NOTE)
