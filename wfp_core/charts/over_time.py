"""Columns and lines with the periods along the bottom."""

from collections.abc import Callable, Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.style import OTHER, Paint, figure, plain
from wfp_core.wording import month, month_start

MOST_TICKS = 13
HEIGHT = 380


def columns(table: pd.DataFrame, paints: Mapping[str, Paint], written: Callable[[float], str]) -> list[go.Bar]:
    """`table` is indexed by period, and each of its columns is a layer."""
    return [
        go.Bar(marker=paints.get(str(name), OTHER).marker, **_series(str(name), values, written))
        for name, values in table.items()
    ]


def line(name: str, values: pd.Series, colour: str, written: Callable[[float], str], **look: str) -> go.Scatter:
    return go.Scatter(
        mode="lines+markers", line={"color": colour, "width": 2.5, **look}, **_series(name, values, written)
    )


def _series(name: str, values: pd.Series, written: Callable[[float], str]) -> dict[str, object]:
    hover = [
        f"<b>{plain(month(str(period)))}</b><br>{plain(name)}: {plain(written(value))}"
        for period, value in values.items()
    ]
    return {
        "name": plain(name, 28),
        "x": list(range(len(values))),
        "y": values.tolist(),
        "hovertext": hover,
        "hoverinfo": "text",
    }


def over_time(periods: Sequence[str], traces: Sequence[object], axis_title: str, alt: str) -> go.Figure:
    shown = range(0, len(periods), -(-len(periods) // MOST_TICKS))
    labels = [month(period, short=True) for period in periods]
    ticks = _ticks([periods[at] for at in shown])
    chart = figure(
        list(traces),
        alt,
        HEIGHT,
        barmode="stack",
        bargap=0.25,
        showlegend=True,
        xaxis={"tickvals": list(shown), "ticktext": ticks, "tickangle": 0, "showgrid": False},
        yaxis={"title": {"text": plain(axis_title), "standoff": 12}, "rangemode": "tozero", "tickformat": ",~r"},
    )
    return chart.update_layout(meta={"alt": alt, "periods": labels})


def _ticks(periods: Sequence[str]) -> list[str]:
    """A month's year stands under it only where it changes."""
    ticks = []
    year = None
    for period in periods:
        if start := month_start(period):
            ticks.append(month(period, short=True)[:3] + ("" if start.year == year else f"<br>{start.year}"))
            year = start.year
        else:
            ticks.append(plain(period, 12))
    return ticks


def by_period(table: pd.DataFrame, periods: Sequence[str], layer: str, value: str, most: int) -> pd.DataFrame:
    """A column for each of the largest layers, and one for the rest."""
    wide = table.pivot_table(value, "period", layer, "sum").reindex(list(periods)).fillna(0.0)
    ranked = wide.sum().sort_values(ascending=False, kind="stable").index
    if len(ranked) <= most:
        return wide[ranked]
    return wide[ranked[: most - 1]].assign(**{f"{len(ranked) - most + 1} others": wide[ranked[most - 1 :]].sum(axis=1)})
