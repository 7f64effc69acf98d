"""Budget against share of a full ration."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wfp_core.analysis.funding import is_late
from wfp_core.charts.style import ALERT, BRAND, figure, plain, translucent
from wfp_core.wording import money, percent

HEIGHT = 380


def _without_unbuyable_shares(curve: pd.DataFrame) -> pd.DataFrame:
    """With portions, the lowest shares all cost the smallest whole ration. Less money than that buys nothing."""
    budgets = curve["budget"].to_numpy()
    if len(budgets) < 3 or not np.isclose(budgets[1], budgets[2], rtol=1e-6):
        return curve
    return curve.assign(coverage=curve["coverage"].mask(np.arange(len(curve)) == 1, 0.0))


def funding(curve: pd.DataFrame, currency: str) -> go.Figure:
    on_time = curve[~curve["is_today"]] if is_late(curve) else curve
    on_time = _without_unbuyable_shares(on_time)
    hover = [
        plain(f"{money(budget, currency)}: {percent(share)}")
        for budget, share in on_time[["budget", "coverage"]].to_numpy()
    ]
    line = {"line": {"color": BRAND, "width": 3}, "fill": "tozeroy", "fillcolor": translucent(BRAND, 0.08)}
    traces = [
        go.Scatter(
            x=on_time["budget"].tolist(),
            y=on_time["coverage"].tolist(),
            mode="lines+markers",
            hovertext=hover,
            hoverinfo="text",
            **line,
        )
    ]
    top = curve[~curve["is_today"]].iloc[-1]
    peak = f"{percent(top['coverage'])} at {money(top['budget'], currency)}"
    alt = f"Line chart of the share of a full ration by budget, which reaches {peak}."
    widest = 1.04 * curve["budget"].max() or 1.0
    chart = figure(
        traces,
        alt,
        HEIGHT,
        showlegend=False,
        xaxis={"title": {"text": plain(f"Budget ({currency})")}, "range": [0, widest], "nticks": 7},
        yaxis={"title": {"text": "Share of a full ration"}, "tickformat": ".0%", "range": [0, 1.16], "dtick": 0.25},
    )
    label = "Today's funding, as it arrives" if is_late(curve) else "Today's budget"
    for budget, share in curve[curve["is_today"]][["budget", "coverage"]].to_numpy():
        marker = {"symbol": "diamond", "size": 16, "color": ALERT}
        chart.add_shape(type="line", x0=budget, x1=budget, y0=0, y1=1.04, line={"color": ALERT, "dash": "dash"})
        chart.add_scatter(x=[budget], y=[share], mode="markers", marker=marker, hoverinfo="skip")
        text = plain(f"{label}: {money(budget, currency)}, {percent(share)}")
        side = "right" if budget > widest / 2 else "left"
        chart.add_annotation(
            x=budget, y=1.04, text=text, showarrow=False, xanchor=side, yanchor="bottom", font={"color": ALERT}
        )
    return chart
