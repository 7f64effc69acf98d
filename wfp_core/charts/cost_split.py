"""The total cost, split into its parts."""

import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.style import COST_PARTS
from wfp_core.plan.cost_parts import PART_LABELS
from wfp_core.plan.model import Plan
from wfp_core.wording import money, percent


def cost_split(plan: Plan) -> go.Figure:
    currency = plan.scenario.settings.currency
    costs = plan.cost_parts
    labels = [PART_LABELS[part] for part in costs]
    notes = [f"{money(cost, currency)} ({percent(cost / (plan.total_cost or 1))})" for cost in costs.values()]
    return bars(
        labels,
        [Series("Cost", list(costs.values()), [COST_PARTS[part] for part in costs], notes)],
        notes,
        currency,
        "the cost",
    )
