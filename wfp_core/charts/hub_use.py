"""What passes through each hub, against its capacity."""

import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.style import BRAND, GRID, Paint
from wfp_core.plan.model import Plan
from wfp_core.wording import number, percent, tonnes

MOST_BARS = 12


def hub_use(plan: Plan) -> go.Figure:
    used = plan.hubs.query("mt > 0")
    table = used.nlargest(MOST_BARS, "mt")
    spare = (table["capacity_mt"] - table["mt"]).clip(lower=0).fillna(0.0)
    series = [Series("Used", table["mt"].tolist(), Paint(BRAND), [tonnes(mt) for mt in table["mt"]])]
    if spare.any():
        series.append(Series("Spare capacity", spare.tolist(), Paint(GRID), [tonnes(mt) for mt in spare]))
    figures = [
        f"{number(mt)} t" + (f" ({percent(use)} full)" if use > 0 else "")
        for mt, use in zip(table["mt"], table["use"], strict=True)
    ]
    labels = table["hub"].tolist()
    some = f", for the {len(table)} busiest of {len(used)} hubs" if len(table) < len(used) else ""
    return bars(labels, series, figures, f"Tonnes received{some}", "hub use")
