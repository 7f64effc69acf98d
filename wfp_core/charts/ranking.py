"""The largest values of one figure, by name: savings, or costs per person."""

from collections.abc import Callable

import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.bars import Series, bars
from wfp_core.charts.style import BRAND, Paint

MOST_BARS = 10


def ranking(names: pd.Series, values: pd.Series, written: Callable[[float], str], measure: str) -> go.Figure:
    ranked = values[values > 0].astype(float)
    top = ranked.nlargest(MOST_BARS)
    figures = [written(value) for value in top]
    some = f", for the {len(top)} largest of {len(ranked):,}" if len(top) < len(ranked) else ""
    series = Series(measure, top.tolist(), Paint(BRAND), figures)
    return bars(names[top.index].tolist(), [series], figures, measure + some, measure.lower(), label_width=40)
