"""Horizontal bars with each row's figure written beside it: the shape of most of our charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from wfp_core.charts.style import Paint, figure, plain
from wfp_core.wording import listing

ROW_HEIGHT = 28
ROWS_READ_OUT = 13
LABEL_WIDTH = 28
# Plotly draws the right-hand axis only if a trace uses it.
SIDE_AXIS_ANCHOR = {"type": "scatter", "x": [None], "y": [0], "yaxis": "y2", "showlegend": False, "hoverinfo": "skip"}


@dataclass(frozen=True)
class Series:
    """`paint` is one for all rows or one for each; `notes` are the hover texts' figures."""

    name: str
    values: Sequence[float]
    paint: Paint | Sequence[Paint]
    notes: Sequence[str]


def _marker(paint: Paint | Sequence[Paint]) -> dict[str, object]:
    if isinstance(paint, Paint):
        return paint.marker
    marker = Paint("").marker
    hatch = marker["pattern"] | {"shape": [each.pattern for each in paint]}
    return marker | {"color": [each.colour for each in paint], "pattern": hatch}


def labelled_rows(labels: Sequence[str], figures: Sequence[str], label_width: int) -> dict[str, Any]:
    """Axes that put each row's name on the left and its figure on the right, where neither can overlap a bar."""
    rows = list(range(len(labels)))
    side = {"tickvals": rows, "range": [len(rows) - 0.5, -0.5], "showgrid": False}
    right = {
        "overlaying": "y",
        "side": "right",
        "automargin": True,
        "zeroline": False,
        "fixedrange": True,
        "ticklabelstandoff": 6,
    }
    return {
        "yaxis": side | {"ticktext": [plain(label, label_width) for label in labels]},
        "yaxis2": side | right | {"ticktext": [plain(text) for text in figures], "tickmode": "array"},
    }


def bars(
    labels: Sequence[str],
    series: Sequence[Series],
    figures: Sequence[str],
    axis_title: str,
    subject: str,
    label_width: int = LABEL_WIDTH,
) -> go.Figure:
    """Stack `series` for each label, top to bottom, with `figures` in a column on the right."""
    rows = list(range(len(labels)))
    traces = [
        go.Bar(
            x=list(each.values),
            y=rows,
            orientation="h",
            name=plain(each.name, LABEL_WIDTH),
            marker=_marker(each.paint),
            hovertext=[
                f"<b>{plain(label)}</b><br>{plain(each.name)}: {plain(note)}"
                for label, note in zip(labels, each.notes, strict=True)
            ],
            hoverinfo="text",
        )
        for each in series
    ]
    legend_rows = 0 if len(series) < 2 else int(np.ceil(len(series) / 3))
    return figure(
        [*traces, SIDE_AXIS_ANCHOR],
        f"Bar chart of {subject}: {listing(map(' '.join, zip(labels, figures, strict=True)), ROWS_READ_OUT)}.",
        height=70 + ROW_HEIGHT * len(rows) + 22 * legend_rows,
        barmode="relative",
        bargap=0.3,
        showlegend=len(series) > 1,
        xaxis={
            "title": {"text": plain(axis_title)},
            "rangemode": "tozero",
            "nticks": 5,
        },
        **labelled_rows(labels, figures, label_width),
    )
