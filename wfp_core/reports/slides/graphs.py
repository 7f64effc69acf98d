"""Bar, waterfall and line figures as native charts."""

import io
import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import plotly.graph_objects as go
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE, XL_TICK_MARK
from pptx.enum.dml import MSO_LINE, MSO_PATTERN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from wfp_core.charts.style import ALERT, BRAND, GRID, INK, MUTED, alt_text, unplain
from wfp_core.files.sheets import new_workbook, write_cell
from wfp_core.reports.slides.canvas import WIDTH, Box, describe, paint, rgb

MOST_ROWS_THAT_WRAP = 8
WIDEST_LABELS = 0.5
LETTER_PIXELS_PER_POINT = 0.78
# LibreOffice draws only the diagonal patterns in their true colours.
_HATCHES = dict.fromkeys("/.|+", MSO_PATTERN.LIGHT_UPWARD_DIAGONAL) | dict.fromkeys(
    "\\x-", MSO_PATTERN.LIGHT_DOWNWARD_DIAGONAL
)


class _TextStaysText(CategoryChartData):
    """python-pptx's own sheet would store a name such as =1+1 as a formula."""

    @property
    def xlsx_blob(self) -> bytes:
        target = io.BytesIO()
        with new_workbook(target) as workbook:
            sheet = workbook.add_worksheet("Sheet1")
            columns = [
                ["", *(category.label for category in self.categories)],
                *([each.name, *each.values] for each in self),
            ]
            for column, cells in enumerate(columns):
                for row, cell in enumerate(cells):
                    write_cell(sheet, row, column, cell)
        return target.getvalue()


def _hatch(fill: Any, colour: str, pattern: str | None) -> None:
    if not pattern:
        paint(fill, colour)
        return
    fill.patterned()
    fill.pattern, fill.fore_color.rgb, fill.back_color.rgb = _HATCHES[pattern], rgb("#FFFFFF"), rgb(colour)


def _place(shapes: Any, kind: Any, box: Box, data: Any, figure: go.Figure, points: float) -> Any:
    frame = shapes.add_chart(kind, *box.emus, data)
    describe(frame, alt_text(figure))
    chart = frame.chart
    chart.font.size = Pt(points)
    chart.font.color.rgb = rgb(INK)
    chart.has_title = False
    chart.has_legend = False
    return chart


def _style_axis(axis: Any, source: Any, number_format: str, longest: float = 0.0) -> None:
    axis.has_major_gridlines = True
    axis.major_tick_mark = XL_TICK_MARK.NONE
    axis.major_gridlines.format.line.color.rgb = rgb(GRID)
    axis.format.line.fill.background()
    axis.tick_labels.number_format = number_format
    axis.tick_labels.number_format_is_linked = False
    axis.minimum_scale, axis.maximum_scale = source.range or (0, None)
    if span := (axis.maximum_scale or longest) - axis.minimum_scale:
        # At most six steps, so that long figures do not run into each other.
        power = 10 ** math.floor(math.log10(span / 6))
        axis.major_unit = source.dtick or next(step * power for step in (1, 2, 5, 10) if span <= 6 * step * power)
    run = axis.axis_title.text_frame.paragraphs[0].add_run()
    run.text = unplain(source.title.text)
    run.font.size = Pt(12)
    run.font.bold = False
    run.font.color.rgb = rgb(MUTED)


def _bars(shapes: Any, box: Box, figure: go.Figure, series: Sequence[tuple[str, Sequence[float]]]) -> Any:
    """A native bar chart runs from the bottom up, so its rows are reversed."""
    layout = figure.layout
    data: Any = _TextStaysText(number_format="#,##0.##")  # type: ignore[no-untyped-call]
    rows = zip(layout.yaxis.ticktext or (), layout.yaxis2.ticktext or (), strict=True)
    data.categories = [f"{unplain(label)}: {unplain(written)}" for label, written in rows][::-1] or ["None"]
    for name, values in series or [("None", [0])]:
        data.add_series(name, values[::-1])
    kind = XL_CHART_TYPE.BAR_CLUSTERED if layout.barmode == "group" else XL_CHART_TYPE.BAR_STACKED
    points = min(16, round(0.32 * box.height / len(data.categories)))
    chart = _place(shapes, kind, box, data, figure, points)
    label_width = max(len(category.label) for category in data.categories) * points * LETTER_PIXELS_PER_POINT
    if len(data.categories) > MOST_ROWS_THAT_WRAP and label_width < WIDEST_LABELS * box.width and box.width > WIDTH / 2:
        _leave_room(chart, label_width / box.width + 0.02)
    chart.plots[0].gap_width = 45
    chart.plots[0].vary_by_categories = False
    chart.category_axis.major_tick_mark = XL_TICK_MARK.NONE
    chart.category_axis.format.line.color.rgb = rgb(GRID)
    longest = max(map(sum, zip(*(values for _, values in series), strict=True)), default=0.0)
    _style_axis(chart.value_axis, layout.xaxis, '0"%"' if layout.xaxis.ticksuffix else "#,##0", longest)
    chart.value_axis.tick_labels.font.size = Pt(11)
    return chart


def _leave_room(chart: Any, share: float) -> None:
    """For the labels, on the left. Left to itself, a viewer wraps long ones, and in low rows drops every other one."""
    place = {"x": share, "y": 0.02, "w": 0.95 - share, "h": 0.76}
    modes = '<c:layoutTarget val="inner"/><c:xMode val="edge"/><c:yMode val="edge"/>'
    sides = "".join(f'<c:{side} val="{value:.3f}"/>' for side, value in place.items())
    area = chart._chartSpace.plotArea
    for automatic in area.xpath("c:layout"):
        area.remove(automatic)
    area.insert(0, parse_xml(f"<c:layout {nsdecls('c')}><c:manualLayout>{modes}{sides}</c:manualLayout></c:layout>"))


def add_bars(shapes: Any, box: Box, figure: go.Figure) -> None:
    traces = [trace for trace in figure.data if trace.type == "bar"]
    chart = _bars(shapes, box, figure, [(unplain(trace.name), trace.x) for trace in traces])
    for series, trace in zip(chart.plots[0].series, traces, strict=False):
        if isinstance(trace.marker.color, str):
            _hatch(series.format.fill, trace.marker.color, trace.marker.pattern.shape)
        else:
            for point, colour, pattern in zip(
                series.points, trace.marker.color[::-1], trace.marker.pattern.shape[::-1], strict=False
            ):
                _hatch(point.format.fill, colour, pattern)
    if len(traces) > 1:
        _add_legend(chart)


def _add_legend(chart: Any) -> None:
    chart.has_legend = True
    chart.legend.position = XL_LEGEND_POSITION.BOTTOM
    chart.legend.include_in_layout = False
    chart.legend.font.size = Pt(12)


def add_over_time(shapes: Any, box: Box, figure: go.Figure) -> None:
    """Stacked columns or lines, with the periods along the bottom."""
    data: Any = _TextStaysText(number_format="#,##0")  # type: ignore[no-untyped-call]
    data.categories = list(map(unplain, figure.layout.meta["periods"]))
    for trace in figure.data:
        data.add_series(unplain(trace.name), trace.y)
    is_stacked = figure.data[0].type == "bar"
    chart = _place(shapes, XL_CHART_TYPE.COLUMN_STACKED if is_stacked else XL_CHART_TYPE.LINE, box, data, figure, 12)
    values = np.array([trace.y for trace in figure.data])
    _style_axis(chart.value_axis, figure.layout.yaxis, "#,##0", (values.sum(axis=0) if is_stacked else values).max())
    chart.category_axis.major_tick_mark = XL_TICK_MARK.NONE
    for series, trace in zip(chart.plots[0].series, figure.data, strict=True):
        if is_stacked:
            chart.plots[0].gap_width = 35
            _hatch(series.format.fill, trace.marker.color, trace.marker.pattern.shape)
        else:
            series.format.line.color.rgb = rgb(trace.line.color)
            series.format.line.dash_style = MSO_LINE.DASH if trace.line.dash else MSO_LINE.SOLID
            series.smooth = False
    _add_legend(chart)


def add_waterfall(shapes: Any, box: Box, figure: go.Figure) -> None:
    """Stacked bars on an invisible base."""
    trace = figure.data[0]
    steps = trace.x[1:-1]
    levels = list(accumulate(trace.x[:-1]))
    base = [0, *(min(level, level + step) for level, step in zip(levels, steps, strict=False)), 0]
    chart = _bars(shapes, box, figure, [("Base", base), ("Amount", [levels[0], *map(abs, steps), levels[-1]])])
    hidden, visible = chart.plots[0].series
    hidden.format.fill.background()
    colours = [BRAND, *((trace.increasing if step > 0 else trace.decreasing).marker.color for step in steps), BRAND]
    for point, colour in zip(visible.points, colours[::-1], strict=True):
        paint(point.format.fill, colour)


def add_curve(shapes: Any, box: Box, figure: go.Figure) -> None:
    """The funding curve, and today's budget if it is marked."""
    data = XyChartData()
    for trace in figure.data:
        # A name that began with a user's text could be stored as a formula.
        is_ration = figure.layout.showlegend and trace.mode != "markers"
        points = data.add_series("Share for " * is_ration + unplain(trace.name))
        for x, y in zip(trace.x, trace.y, strict=True):
            points.add_data_point(x, y)
    chart = _place(shapes, XL_CHART_TYPE.XY_SCATTER_LINES, box, data, figure, 14)
    _style_axis(chart.category_axis, figure.layout.xaxis, "#,##0")
    _style_axis(chart.value_axis, figure.layout.yaxis, "0%")
    for series, trace in zip(chart.plots[0].series, figure.data, strict=True):
        is_today = trace.mode == "markers"
        colour = ALERT if is_today else trace.line.color
        series.format.line.color.rgb = rgb(colour)
        series.marker.style = XL_MARKER_STYLE.DIAMOND if is_today else XL_MARKER_STYLE.CIRCLE
        series.marker.size = 16 if is_today else 6
        series.smooth = False
        paint(series.marker.format.fill, colour)
    if len(figure.data) > 1:
        _add_legend(chart)
