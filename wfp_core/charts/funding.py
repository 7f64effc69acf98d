"""Budget against share of a full ration: one line or, under priorities, one for each ration."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wfp_core.analysis.funding import terms_of
from wfp_core.charts.style import ALERT, BRAND, SERIES_PAINTS, figure, plain, translucent
from wfp_core.wording import listing, money, percent

HEIGHT = 380
_SHARE = "Share of a full ration"
# Lines often lie on one another, so each has its own dashes and marks as well as its colour.
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_MARKS = ("circle", "square", "triangle-up", "cross", "x", "triangle-down")


def _without_unbuyable_shares(curve: pd.DataFrame) -> pd.DataFrame:
    """With portions, the lowest shares all cost the smallest whole ration. Less money than that buys nothing."""
    budgets = curve["budget"].to_numpy()
    first = int(np.argmax(curve["coverage"].to_numpy() > 0))
    if len(budgets) < first + 2 or not np.isclose(budgets[first], budgets[first + 1], rtol=1e-6):
        return curve
    return curve.assign(coverage=curve["coverage"].mask(np.arange(len(curve)) == first, 0.0))


def _lines(points: pd.DataFrame, by_ration: bool) -> pd.DataFrame:
    """A column of shares for each line, by budget."""
    shares = pd.DataFrame(points["shares"].tolist()) if by_ration else points[["coverage"]].set_axis([_SHARE], axis=1)
    return shares.set_axis(points["budget"].tolist())


def _line(name: str, shares: pd.Series, currency: str, **look: Any) -> go.Scatter:
    whose = "" if name == _SHARE else f" for {name}"
    hover = [
        plain(f"{money(float(budget), currency)}: {percent(share)}{whose}")
        for budget, share in zip(shares.index, shares, strict=True)
    ]
    points = {"x": shares.index.tolist(), "y": shares.tolist(), "hovertext": hover}
    return go.Scatter(name=plain(name, 30), mode="lines+markers", hoverinfo="text", **points, **look)


def funding(curve: pd.DataFrame, currency: str) -> go.Figure:
    terms = terms_of(curve)
    by_ration = terms.has_priorities and len(curve["shares"].iat[0]) > 1
    on_time = curve[~curve["is_today"]] if terms.is_late else curve
    lines = _lines(on_time if by_ration else _without_unbuyable_shares(on_time), by_ration)
    area = {} if by_ration else {"fill": "tozeroy", "fillcolor": translucent(BRAND, 0.08)}
    traces = [
        _line(
            str(name),
            lines[name],
            currency,
            line={"color": paint.colour, "width": 3, "dash": dash},
            marker_symbol=mark,
            **area,
        )
        for name, paint, dash, mark in zip(lines, cycle(SERIES_PAINTS), cycle(_DASHES), cycle(_MARKS))
    ]
    top = _lines(curve[~curve["is_today"]], by_ration).tail(1)
    peaks = listing(percent(top[name].iat[0]) + f" for {name}" * by_ration for name in top)
    alt = (
        f"Line chart of the share of a full ration by budget, which reaches {peaks} at {money(top.index[0], currency)}."
    )
    widest = 1.04 * curve["budget"].max() or 1.0
    chart = figure(
        traces,
        alt,
        HEIGHT,
        showlegend=by_ration,
        xaxis={"title": {"text": plain(f"Budget ({currency})")}, "range": [0, widest], "nticks": 7},
        yaxis={"title": {"text": _SHARE}, "tickformat": ".0%", "range": [0, 1.16], "dtick": 0.25},
    )
    if curve["is_today"].any():
        today = _lines(curve[curve["is_today"]], by_ration)
        budget = today.index[0]
        shares = today.iloc[0].tolist()
        label = "Today's funding, as it arrives" if terms.is_late else "Today's budget"
        outcome = ", no plan" if not terms.has_plan_today else "" if by_ration else f", {percent(shares[0])}"
        _mark_today(chart, plain(f"{label}: {money(budget, currency)}{outcome}"), budget, shares, widest)
    return chart


def _mark_today(chart: go.Figure, text: str, budget: float, shares: list[float], widest: float) -> None:
    marker = {"symbol": "diamond", "size": 16, "color": ALERT}
    chart.add_shape(type="line", x0=budget, x1=budget, y0=0, y1=1.04, line={"color": ALERT, "dash": "dash"})
    chart.add_scatter(
        name=text, x=[budget] * len(shares), y=shares, mode="markers", marker=marker, hoverinfo="skip", showlegend=False
    )
    side = "right" if budget > widest / 2 else "left"
    chart.add_annotation(
        x=budget, y=1.04, text=text, showarrow=False, xanchor=side, yanchor="bottom", font={"color": ALERT}
    )
