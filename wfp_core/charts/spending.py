"""Spending against the funding and the budget, period by period."""

from functools import partial

import plotly.graph_objects as go

from wfp_core.charts.over_time import columns, line, over_time
from wfp_core.charts.style import ALERT, BRAND, COST_PARTS
from wfp_core.plan.cost_parts import PART_LABELS
from wfp_core.plan.model import Plan
from wfp_core.wording import money


def spending_so_far(plan: Plan) -> go.Figure:
    table = plan.whole.spending.set_index("period")
    settings = plan.scenario.settings
    written = partial(money, currency=settings.currency)
    traces = [line("Spent so far", table["spent_so_far"], BRAND, written)]
    if table["funding_so_far"].notna().any():
        traces.append(line("Funding so far", table["funding_so_far"], ALERT, written, dash="dash", shape="hvh"))
    if settings.budget is not None:
        traces.append(line("Budget", table["cost"] * 0 + settings.budget, "#882255", written, dash="dot"))
    alt = f"Line chart of the money spent so far, which reaches {written(plan.money.spent)}."
    return over_time(plan.whole.periods, traces, settings.currency, alt)


def payments(plan: Plan) -> go.Figure:
    table = plan.whole.spending.set_index("period")
    currency = plan.scenario.settings.currency
    paints = {PART_LABELS[part]: paint for part, paint in COST_PARTS.items()}
    traces = columns(
        table[list(plan.cost_parts)].rename(columns=PART_LABELS), paints, partial(money, currency=currency)
    )
    alt = f"Column chart of what is paid in each period: at most {money(table['cost'].max(), currency)}."
    return over_time(plan.whole.periods, traces, currency, alt)
