"""What comes in kind and what by cash, camp by camp."""

import plotly.graph_objects as go

from wfp_core.analysis.cash import transfers
from wfp_core.charts.bars import Series, bars
from wfp_core.charts.grouping import largest
from wfp_core.charts.style import COST_PARTS
from wfp_core.plan.measures.tonnage import LABELS
from wfp_core.plan.model import Plan
from wfp_core.wording import percent, tonnes

MOST_CAMPS = 12


def cash_by_camp(plan: Plan) -> go.Figure:
    table = transfers(plan).groupby("camp", as_index=False)[["cash_mt", "in_kind_mt"]].sum()
    table = largest(table.sort_values(["cash_mt", "in_kind_mt"], ascending=False), "camp", MOST_CAMPS)
    series = [
        Series(name, table[column].tolist(), COST_PARTS[part], list(map(tonnes, table[column])))
        for name, column, part in (
            (LABELS["by_cash"], "cash_mt", "cash"),
            (LABELS["handed_out"], "in_kind_mt", "procurement"),
        )
    ]
    shares = (table["cash_mt"] / (table["cash_mt"] + table["in_kind_mt"])).fillna(0.0)
    return bars(table["camp"].tolist(), series, [f"{percent(each)} cash" for each in shares], "Tonnes", "cash by camp")
