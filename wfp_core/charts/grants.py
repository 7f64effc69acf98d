"""What becomes of each grant."""

from functools import partial

import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.style import ALERT, BRAND, OTHER, Paint
from wfp_core.plan.model import Plan
from wfp_core.wording import money


def use_of_grants(plan: Plan) -> go.Figure:
    grants = plan.grants
    written = partial(money, currency=plan.scenario.settings.currency)
    parts = {
        "Spent": (grants["spent"], Paint(BRAND)),
        "Lapses unspent": (grants["lapses"], Paint(ALERT, "/")),
        "Left at the end": (grants["left"] - grants["lapses"], OTHER),
    }
    series = [Series(name, sums.tolist(), paint, list(map(written, sums))) for name, (sums, paint) in parts.items()]
    amounts = list(map(written, grants["amount"]))
    return bars(grants["name"].tolist(), series, amounts, plan.scenario.settings.currency, "the use of each grant")
