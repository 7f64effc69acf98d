"""The cost borne by each commodity, supplier or camp."""

from typing import Literal

import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.grouping import largest
from wfp_core.charts.style import COST_PARTS
from wfp_core.plan.cost_parts import PART_LABELS
from wfp_core.plan.model import Plan
from wfp_core.plan.tables.moves import CLOSING_RESERVE
from wfp_core.wording import money

MOST_BARS = 12


def cost_by(plan: Plan, what: Literal["commodity", "supplier", "camp"]) -> go.Figure:
    currency = plan.scenario.settings.currency
    table = plan.cost_by(what)
    is_reserve = (table[what] == CLOSING_RESERVE) & (what == "camp")
    table = pd.concat([largest(table[~is_reserve], what, MOST_BARS), table[is_reserve]])
    series = [
        Series(PART_LABELS[part], table[part].tolist(), paint, [money(cost, currency) for cost in table[part]])
        for part, paint in COST_PARTS.items()
        if part in table and table[part].any()
    ]
    labels = table[what].tolist()
    figures = [money(cost, currency) for cost in table["cost"]]
    return bars(labels, series, figures, currency, f"cost by {what}")
