"""From one plan's cost to another's, part by part."""

import math
from itertools import accumulate

import plotly.graph_objects as go

from wfp_core.charts.bars import ROW_HEIGHT, SIDE_AXIS_ANCHOR, labelled_rows
from wfp_core.charts.style import ALERT, BRAND, figure, plain
from wfp_core.plan.cost_parts import PART_LABELS
from wfp_core.wording import listing, money, signed_money

SAVING = "#44AA99"


def waterfall(
    start: float, changes: dict[str, float], names: tuple[str, str], currency: str, height: int = 340
) -> go.Figure:
    levels = list(accumulate(changes.values(), initial=start))
    labels = [names[0], *(PART_LABELS[part] for part in changes), names[1]]
    figures = [
        money(start, currency),
        *(signed_money(change, currency) for change in changes.values()),
        money(levels[-1], currency),
    ]
    spread = max(max(levels) - min(levels), start / 1000) or 1.0
    step = 10 ** math.floor(math.log10(2 * spread))
    floor = max(0.0, (min(levels) - spread) // step * step)
    rows = list(range(len(labels)))
    trace = go.Waterfall(
        orientation="h",
        y=rows,
        x=[start, *changes.values(), 0],
        measure=["absolute", *["relative"] * len(changes), "total"],
        hoverinfo="skip",
        increasing={"marker": {"color": ALERT}},
        decreasing={"marker": {"color": SAVING}},
        totals={"marker": {"color": BRAND}},
    )
    alt = f"Waterfall chart of the cost: {listing(map(' '.join, zip(labels, figures, strict=True)), len(labels))}."
    title = plain(currency + (", on an axis that does not start at 0" if floor else ""))
    height = max(height, ROW_HEIGHT * len(rows))
    axes = labelled_rows(labels, figures, 22)
    xaxis = {"range": [floor, max(levels) + 0.1 * spread], "title": {"text": title}, "nticks": 4}
    return figure([trace, SIDE_AXIS_ANCHOR], alt, height, showlegend=False, xaxis=xaxis, **axes)
