"""Cost against the share bought locally, or with cash."""

import plotly.graph_objects as go

from wfp_core.analysis.rules.curve import Point, ShareCurve
from wfp_core.charts.style import ALERT, BRAND, GREY, MUTED, figure, plain, translucent
from wfp_core.wording import money, percent

HEIGHT = 360
_TITLES = {"local": "Share of tonnes from local suppliers", "cash": "Share of the food bought with cash"}
# A narrower band has no room for its label.
_LABELLED = 0.12


def cost_by_share(curve: ShareCurve, currency: str, today: Point | None = None) -> go.Figure:
    """For a curve that has points."""

    def label(point: Point) -> str:
        return plain(f"{percent(point.share)}, {money(point.cost, currency)}")

    line = go.Scatter(
        x=[point.share for point in curve.points],
        y=[point.cost for point in curve.points],
        mode="lines+markers",
        line={"color": BRAND, "width": 3},
        hovertext=list(map(label, curve.points)),
        hoverinfo="text",
    )
    costs = [point.cost for point in (*curve.points, *filter(None, [today]))]
    room = 0.15 * max(max(costs) - min(costs), 0.01 * max(costs), 1.0)
    chart = figure(
        [line],
        f"Line chart of cost against the {_TITLES[curve.of].lower()}. It is lowest at {label(curve.cheapest)}.",
        HEIGHT,
        showlegend=False,
        xaxis={"title": {"text": _TITLES[curve.of]}, "tickformat": ".0%", "range": [-0.02, 1.02], "dtick": 0.1},
        yaxis={
            "title": {"text": plain(f"Total cost ({currency})")},
            "tickformat": ",.0f",
            "range": [max(min(costs) - room, 0), max(costs) + room],
        },
    )
    for start, end in ((0.0, curve.too_low), (curve.too_high, 1.0)):
        if start is not None and end is not None:
            chart.add_vrect(start, end, fillcolor=translucent(GREY, 0.25), line_width=0, layer="below")
            if end - start >= _LABELLED:
                middle = {"x": (start + end) / 2, "y": 0.5, "yref": "paper"}
                chart.add_annotation(text="Cannot be reached", showarrow=False, font={"color": MUTED}, **middle)
    if today:
        marker = {"symbol": "diamond", "size": 16, "color": ALERT}
        chart.add_scatter(x=[today.share], y=[today.cost], mode="markers", marker=marker, hoverinfo="skip")
        is_on_the_left = today.share > 0.5
        is_rising = today.share > curve.cheapest.share - 1e-6
        chart.add_annotation(
            x=today.share,
            y=today.cost,
            text=f"Today's plan: {label(today)}",
            showarrow=False,
            xanchor="right" if is_on_the_left else "left",
            yshift=20 if is_rising == is_on_the_left else -20,  # clear of the line
            font={"color": ALERT},
            bgcolor="rgba(255,255,255,0.8)",
        )
    return chart
