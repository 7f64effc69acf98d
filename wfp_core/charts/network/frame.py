"""The window onto a layout: its extent, and labels that do not collide."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from wfp_core.arrays import Floats
from wfp_core.charts.network.layout import Layout
from wfp_core.wording import shorten

LABEL_WIDTH = 22
MOST_LABELS = 40
CROWDED_PIXELS = 22
FEWEST_IN_A_CROWD = 4
SIDES = {"middle right": (1, 0), "middle left": (-1, 0), "top center": (0, 1), "bottom center": (0, -1)}
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Frame:
    """The layout's x and y ranges, shown on `width` by `height` pixels."""

    x: tuple[float, float]
    y: tuple[float, float]
    width: float
    height: float

    def pixel(self, x: Any, y: Any) -> tuple[Any, Any]:
        """From the lower left corner, for one point or arrays of them."""
        across = (x - self.x[0]) / (self.x[1] - self.x[0])
        up = (y - self.y[0]) / (self.y[1] - self.y[0])
        return across * self.width, up * self.height


def frame_for(layout: Layout, width: float, height: float) -> Frame:
    if not layout.is_map:
        return Frame((-0.6, 1.6), (0, 1), width, height)
    points = layout.sites[["x", "y"]].to_numpy(float)
    low = points.min(axis=0)
    high = points.max(axis=0)
    per_pixel = (np.maximum(high - low, 0.2) / [0.76 * width, 0.86 * height]).max()
    (x, y) = (low + high) / 2
    (across, up) = per_pixel * np.array([width, height]) / 2
    return Frame((x - across, x + across), (y - up, y + up), width, height)


def crowded_frame(layout: Layout, whole: Frame, width: float, height: float) -> Frame | None:
    """A closer view of the largest group of camps whose markers run together in `whole`, if there is one."""
    camps = layout.sites[layout.sites["role"] == "camp"]
    if not layout.is_map or layout.camps_are_grouped or len(camps) < FEWEST_IN_A_CROWD:
        return None
    spots = np.column_stack(whole.pixel(*camps[["x", "y"]].to_numpy(float).T))
    group = connected_components(np.linalg.norm(spots[:, None] - spots, axis=2) < CROWDED_PIXELS)[1]
    crowd = camps[group == np.bincount(group).argmax()]
    closer = frame_for(replace(layout, sites=crowd), width, height)
    is_much_closer = np.ptp(closer.x) / width < 0.5 * np.ptp(whole.x) / whole.width
    return closer if len(crowd) >= FEWEST_IN_A_CROWD and is_much_closer else None


def within(layout: Layout, frame: Frame) -> pd.DataFrame:
    """The sites in view."""
    return layout.sites[layout.sites["x"].between(*frame.x) & layout.sites["y"].between(*frame.y)]


def marker_sizes(layout: Layout) -> Floats:
    """Diameters in pixels, which grow with the square root of the tonnes handled."""
    mt = layout.sites["mt"].to_numpy(float)
    smallest, growth = (6, 12) if len(mt) < 120 else (4, 8)
    sizes = smallest + growth * np.sqrt(mt / (mt.max(initial=0) or 1.0))
    return np.where(layout.sites["band"].notna() | (not mt.any()), np.maximum(sizes, smallest + 4), sizes)


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def place_labels(layout: Layout, frame: Frame, font: float, taken: list[Box]) -> dict[str, tuple[str, str]]:
    """The text and side for as many sites as fit, busiest first. The others are named on hover.

    The room that they and the markers take is added to `taken`.
    """
    sites = layout.sites.assign(radius=marker_sizes(layout) / 2).loc[within(layout, frame).index]
    sites = sites.sort_values(["band", "mt"], ascending=False, kind="stable")
    spots = [(*frame.pixel(x, y), radius) for x, y, radius in sites[["x", "y", "radius"]].to_numpy(float)]
    crowded = len(sites) > 120
    markers: list[Box] = [(x - r, y - r, x + r, y + r) for x, y, r in spots[: MOST_LABELS if crowded else None]]
    idle = set(sites.index[(sites["mt"] == 0) & sites["band"].isna()]) if sites["mt"].any() else set()
    placed: dict[str, tuple[str, str]] = {}
    for name, label, role, (x, y, radius) in zip(sites.index, sites["label"], sites["role"], spots, strict=True):
        if len(placed) == (MOST_LABELS // 3 if crowded else MOST_LABELS):
            break
        if name.startswith(" ") or name in idle:
            continue
        text = shorten(label, LABEL_WIDTH if layout.is_map else int((0.27 * frame.width - 14) / (0.58 * font)))
        half_x = 0.29 * font * len(text) + 2
        half_y = 0.7 * font
        preferred = {"supplier": "middle left", "hub": "top center", "camp": "middle right"}[role]
        for side in dict.fromkeys([preferred, *SIDES]):
            at_x = x + SIDES[side][0] * (radius + 2 + half_x)
            at_y = y + SIDES[side][1] * (radius + 2 + half_y)
            box = (at_x - half_x, at_y - half_y, at_x + half_x, at_y + half_y)
            inside = min(box[:2]) >= 0 and box[2] <= frame.width and box[3] <= frame.height
            if inside and not any(overlap(box, other) for other in (*taken, *markers)):
                taken.append(box)
                placed[name] = (text, side)
                break
    taken += markers
    return placed
