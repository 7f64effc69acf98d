"""A network figure as shapes: land, routes, sites and their names."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import plotly.graph_objects as go
from pptx.enum.shapes import MSO_CONNECTOR, MSO_SHAPE
from pptx.enum.text import PP_ALIGN
from pptx.oxml.ns import qn
from pptx.shapes.freeform import FreeformBuilder
from pptx.util import Length

from wfp_core.arrays import Floats
from wfp_core.charts.network.drawing import LEGEND_HEIGHT
from wfp_core.charts.network.frame import SIDES, Frame
from wfp_core.charts.style import alt_text, unplain
from wfp_core.reports.slides.canvas import Box, add_shape, add_text, describe, emu, fill_text, paint, rgb, unstyle

_SYMBOLS = {"triangle-up": MSO_SHAPE.ISOSCELES_TRIANGLE, "square": MSO_SHAPE.RECTANGLE, "circle": MSO_SHAPE.OVAL}
MOST_THIN_CONNECTORS = 150


def _runs(points: Floats) -> Iterator[Floats]:
    """The stretches between a trace's gaps."""
    for run in np.split(points, np.flatnonzero(np.isnan(points[:, 0]))):
        if len(kept := run[~np.isnan(run[:, 0])]) > 1:
            yield kept


class _Outline(FreeformBuilder):
    """python-pptx looks for a shape's corner anew for each of its points, which takes seconds for a map."""

    @cached_property
    def shape_offset_x(self) -> Length:
        return super().shape_offset_x

    @cached_property
    def shape_offset_y(self) -> Length:
        return super().shape_offset_y


def _freeform(shapes: Any, runs: list[Floats], *, close: bool) -> Any:
    builder = _Outline.new(shapes, emu(runs[0][0, 0]), emu(runs[0][0, 1]), 1.0, 1.0)
    for at, run in enumerate(runs):
        if at:
            builder.move_to(*map(emu, run[0]))
        builder.add_line_segments([(emu(x), emu(y)) for x, y in run[1:]], close)
    return builder.convert_to_shape()


def _stroke(shape: Any, line: Any) -> None:
    shape.line.color.rgb = rgb(line.color)
    shape.line.width = emu(line.width)
    unstyle(shape)


def _add_routes(shapes: Any, runs: list[Floats], line: Any) -> None:
    if len(runs) > MOST_THIN_CONNECTORS and line.width <= 1:
        _stroke(_freeform(shapes, runs, close=False), line)
        return
    for run in (run for run in runs if np.ptp(run, axis=0).any()):
        connector = shapes.add_connector(MSO_CONNECTOR.STRAIGHT, *map(emu, run.ravel()))
        _stroke(connector, line)
        outline = connector.line._get_or_add_ln()
        outline.append(outline.makeelement(qn("a:tailEnd"), type="triangle", w="sm", len="sm"))


def _add_names(shapes: Any, points: Floats, trace: Any) -> None:
    size = trace.textfont.size
    for (x, y), text, side, marker in zip(
        points, map(unplain, trace.text), trace.textposition, trace.marker.size, strict=True
    ):
        (across, up) = SIDES[side]
        width = 0.62 * size * len(text) + 6
        height = 1.4 * size
        x = x + across * (marker + width + 4) / 2
        y = y - up * (marker + height) / 2
        label = shapes.add_textbox(*Box(x - width / 2, y - height / 2, width, height).emus)
        fill_text(label, [text], 0.75 * size, align={1: PP_ALIGN.LEFT, 0: PP_ALIGN.CENTER, -1: PP_ALIGN.RIGHT}[across])


def _add_key(shapes: Any, box: Box, figure: go.Figure) -> None:
    left = box.left
    for trace in sorted(
        (trace for trace in figure.data if trace.name and not trace.xaxis), key=lambda trace: trace.mode == "lines"
    ):
        if trace.mode == "markers":
            add_shape(shapes, _SYMBOLS[trace.marker.symbol], Box(left, box.top + 6, 12, 12), trace.marker.color)
        else:
            add_shape(shapes, MSO_SHAPE.RECTANGLE, Box(left - 8, box.top + 8, 20, 8), trace.line.color)
        add_text(shapes, Box(left + 18, box.top, width := 9.7 * len(trace.name) + 8, 24), [unplain(trace.name)], 12)
        left += width + 40


def add_network(shapes: Any, box: Box, figure: go.Figure) -> None:
    """`figure` must have been drawn for the box's size. It may have an inset."""
    _add_key(shapes, box, figure)
    layout = figure.layout
    views = [
        (None, layout.xaxis, layout.yaxis),
        *([("x2", layout.xaxis2, layout.yaxis2)] if "xaxis2" in layout else []),
    ]
    for name, across, up in views:
        start, end = across.domain or (0, 1)
        area = Box(
            box.left + start * box.width, box.top + LEGEND_HEIGHT, (end - start) * box.width, box.height - LEGEND_HEIGHT
        )
        sea = add_shape(shapes, MSO_SHAPE.RECTANGLE, area, layout.plot_bgcolor.replace("white", "#FFFFFF"))
        describe(sea, alt_text(figure))
        for trace in (trace for trace in figure.data if trace.xaxis == name and len(trace.x)):
            _add_trace(shapes, area, Frame(across.range, up.range, area.width, area.height), trace)


def _add_trace(shapes: Any, area: Box, frame: Frame, trace: Any) -> None:
    x, y = np.broadcast_arrays(*frame.pixel(np.array(trace.x, float), np.array(trace.y, float)))
    points = np.column_stack([area.left + x, area.top + area.height - y])
    low = np.array([area.left, area.top])
    high = np.array([area.left + area.width, area.top + area.height])
    if trace.fill:
        for ring in (ring for ring in _runs(points.clip(low, high)) if np.ptp(ring, axis=0).all()):
            land = _freeform(shapes, [ring], close=True)
            paint(land.fill, trace.fillcolor)
            _stroke(land, trace.line)
    elif trace.mode == "lines" and trace.meta == "base":
        if runs := [run for run in _runs(points.clip(low, high)) if np.ptp(run, axis=0).all()]:
            _stroke(_freeform(shapes, runs, close=False), trace.line)
    elif trace.mode == "lines":
        _add_routes(
            shapes, [part for run in _runs(points) if (part := _part_within(run, low, high)) is not None], trace.line
        )
    elif trace.mode == "text":
        for (left, top), text in zip(points, map(unplain, trace.text), strict=True):
            size = trace.textfont.size
            width = 0.9 * trace.textfont.size * len(text) + 10
            label = shapes.add_textbox(*Box(left - width / 2, top - size, width, 2 * size).emus)
            fill_text(label, [text], 0.75 * size, trace.textfont.color, align=PP_ALIGN.CENTER)
    elif trace.mode == "markers+text":
        _add_names(shapes, points, trace)
    elif trace.marker.symbol in _SYMBOLS:
        for (left, top), size in zip(points, trace.marker.size, strict=True):
            if low[0] <= left <= high[0] and low[1] <= top <= high[1]:
                place = Box(left - size / 2, top - size / 2, size, size)
                add_shape(shapes, _SYMBOLS[trace.marker.symbol], place, trace.marker.color)


def _part_within(line: Floats, low: Floats, high: Floats) -> Floats | None:
    start = line[0]
    step = np.where(line[1] == line[0], 1e-9, line[1] - line[0])
    crossings = np.sort([(low - start) / step, (high - start) / step], axis=0)
    enters = max(crossings[0].max(), 0.0)
    leaves = min(crossings[1].min(), 1.0)
    return start + np.outer([enters, leaves], line[1] - line[0]) if enters < leaves else None
