"""What lies under a network: countries, regions, towns, their names and a scale bar."""

import gzip
import json
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wfp_core.arrays import Floats
from wfp_core.charts.network.frame import Box, Frame, overlap
from wfp_core.charts.style import INK, plain
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.places import gazetteer
from wfp_core.resources import DATA

SEA, LAND, BORDER, REGION_BORDER = "#E6F0F5", "#F7F5F0", "#A39E91", "#DDD8CC"
KM_IN_A_DEGREE = 111.2
REGIONS_UP_TO_DEGREES = 30
REGION_NAMES_UP_TO_DEGREES = 14
PIXELS_FOR_A_NAME = 36_000
_STILL: dict[str, Any] = {"hoverinfo": "skip", "showlegend": False, "meta": "base"}


@cache
def _lines(kind: str) -> list[Floats]:
    lines = json.loads(gzip.decompress((DATA / "map" / "outlines.json.gz").read_bytes()))[kind]
    return [np.column_stack([line["x"], line["y"]]) for line in lines]


@cache
def _corners(kind: str) -> Floats:
    """The lowest and the highest of each line."""
    points = np.vstack(_lines(kind))
    starts = np.cumsum([0, *map(len, _lines(kind)[:-1])])
    return np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], axis=1)


def _in_view(kind: str, frame: Frame, squeeze: float, margin: float) -> list[Floats]:
    """Cut to the frame, widened by `margin` times its size on each side."""
    window = np.transpose([frame.x, frame.y])
    low, high = window + margin * np.ptp(window, axis=0) * [[-1], [1]]
    found = []
    for shift in ([0, 0], [360, 0]) if high[0] > 180 * squeeze else ([0, 0],):
        corners = (_corners(kind) + shift) * [squeeze, 1]
        for at in np.flatnonzero((corners[:, 1] > low).all(axis=1) & (corners[:, 0] < high).all(axis=1)):
            found.append(np.clip((_lines(kind)[at] + shift) * [squeeze, 1], low, high))
    return [_without_straights(points, low, high) for points in found]


def _without_straights(cut: Floats, low: Floats, high: Floats) -> Floats:
    """Of the points that were pushed onto an edge, only the ends of each run are needed."""
    before = np.roll(cut, 1, axis=0)
    after = np.roll(cut, -1, axis=0)
    on_edge = (cut == low) | (cut == high)
    is_between = (on_edge & (cut == before) & (cut == after)).any(axis=1)
    return cut[~is_between | (on_edge.all(axis=1) & (cut != before).any(axis=1))]


def _joined(lines: list[Floats]) -> dict[str, Floats]:
    x, y = np.vstack([np.zeros((0, 2)), *(np.vstack([line, [np.nan, np.nan]]) for line in lines)]).round(3).T
    return {"x": x, "y": y}


def land(frame: Frame, squeeze: float, margin: float = 1.0) -> list[go.Scatter]:
    rings = [np.vstack([ring, ring[:1]]) for ring in _in_view("countries", frame, squeeze, margin) if len(ring) > 2]
    outline = {"mode": "lines", "fill": "toself", "fillcolor": LAND, "line": {"color": BORDER, "width": 1}}
    traces = [go.Scatter(**_joined(rings), **outline, **_STILL)]
    if np.ptp(frame.y) < REGIONS_UP_TO_DEGREES:
        borders = [line for line in _in_view("regions", frame, squeeze, margin / 4) if len(line) > 1]
        traces.append(
            go.Scatter(**_joined(borders), mode="lines", line={"color": REGION_BORDER, "width": 0.8}, **_STILL)
        )
    return traces


def scale_bar(frame: Frame, taken: list[Box]) -> list[go.Scatter]:
    longest = np.ptp(frame.x) * KM_IN_A_DEGREE * min(0.2, 130 / frame.width)
    power = 10 ** np.floor(np.log10(longest))
    km = max(step * power for step in (1, 2, 5) if step * power <= longest)
    pixel = np.ptp(frame.x) / frame.width
    left = frame.x[0] + 12 * pixel
    right = frame.x[0] + 12 * pixel + km / KM_IN_A_DEGREE
    y = frame.y[0] + 12 * pixel
    taken.append((0, 0, 75 + (right - left) / pixel, 26))
    tick = y + 5 * pixel
    bar = go.Scatter(
        x=[left, left, right, right], y=[tick, y, y, tick], mode="lines", line={"color": INK, "width": 1.5}, **_STILL
    )
    return [bar, _texts([(right + 30 * pixel, tick, f"{km:,g} km")], 11, INK)]


def _texts(labels: list[tuple[float, float, str]], size: float, colour: str) -> go.Scatter:
    x, y, text = zip(*labels, strict=True) if labels else ((), (), ())
    return go.Scatter(
        x=x, y=y, text=list(map(plain, text)), mode="text", textfont={"size": size, "color": colour}, **_STILL
    )


def names(frame: Frame, squeeze: float, taken: list[Box], sites: list[str]) -> list[go.Scatter]:
    """Countries, then the main towns that no site is named after, then regions, wherever there is room left."""
    places = gazetteer()
    x = (places["longitude"] % 360 if frame.x[1] > 180 * squeeze else places["longitude"]) * squeeze
    is_in_view = x.between(*frame.x) & places["latitude"].between(*frame.y)
    places = places[is_in_view].assign(x=x[is_in_view]).rename(columns={"latitude": "y"})
    most = max(3, int(frame.width * frame.height / PIXELS_FOR_A_NAME))
    pixel = np.ptp(frame.x) / frame.width

    def fitted(candidates: list[tuple[str, Floats]], size: float, rise: float = 0) -> list[tuple[float, float, str]]:
        placed: list[tuple[float, float, str]] = []
        for text, spots in candidates:
            half = (0.4 if text.isupper() else 0.3) * size * len(text) + 3
            for spot_x, spot_y in spots if len(placed) < most else ():
                across, up = frame.pixel(spot_x, spot_y + rise * pixel)
                box = (across - half, up - 0.7 * size - rise / 2, across + half, up + 0.7 * size)
                is_inside = min(box[:2]) >= 0 and box[2] <= frame.width and box[3] <= frame.height
                if is_inside and not any(overlap(box, other) for other in taken):
                    taken.append(box)
                    placed.append((spot_x, spot_y + rise * pixel, text))
                    break
        return placed

    countries = fitted([(name.upper(), spots) for name, spots in _middles(places, "country")], 13)
    named = " ".join(map(fold, sites))
    largest = places.nlargest(4 * most, "population")[["name", "x", "y"]].to_numpy()
    towns = fitted([(name, np.array([[x, y]])) for name, x, y in largest if fold(name) not in named], 10, rise=9)
    is_close = np.ptp(frame.y) < REGION_NAMES_UP_TO_DEGREES
    regions = fitted([(name.upper(), spots) for name, spots in _middles(places, "region")] if is_close else [], 9)
    dots = {"symbol": "circle", "size": [4] * len(towns), "color": "#7A746A"}
    return [
        _texts(regions, 9, "#A39E91"),
        _texts(countries, 13, "#7A746A"),
        go.Scatter(
            x=[x for x, _, _ in towns], y=[y - 9 * pixel for _, y, _ in towns], mode="markers", marker=dots, **_STILL
        ),
        _texts(towns, 10, "#6B665C"),
    ]


def _middles(places: pd.DataFrame, area: str) -> list[tuple[str, Floats]]:
    """For each area, the widest first, some spots that are inside it: between its places, and near its middle."""
    named = places[places[area] != ""]
    positions = named[["x", "y"]].to_numpy()
    found = []
    for name, rows in named.groupby(area).indices.items():
        points = positions[rows]
        low = points.min(axis=0)
        high = points.max(axis=0)
        points = points[np.argsort(np.abs(points - (low + high) / 2).sum(axis=1))[:12]]
        spots = np.vstack([(points[1:] + points[:1]) / 2, points])
        found.append((float((high - low).sum()), str(name), spots))
    return [(name, spots) for _, name, spots in sorted(found, key=lambda each: -each[0])]
