"""The window onto a layout: its extent, the outlines inside it, and labels that do not collide."""

import gzip
import json
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.charts.network.layout import Layout
from wfp_core.resources import DATA
from wfp_core.wording import shorten

LABEL_WIDTH = 22
MOST_LABELS = 40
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
        across, up = (x - self.x[0]) / (self.x[1] - self.x[0]), (y - self.y[0]) / (self.y[1] - self.y[0])
        return across * self.width, up * self.height


def frame_for(layout: Layout, width: float, height: float) -> Frame:
    if not layout.is_map:
        return Frame((-0.6, 1.6), (0, 1), width, height)
    points = layout.sites[["x", "y"]].to_numpy(float)
    low, high = points.min(axis=0), points.max(axis=0)
    per_pixel = (np.maximum(high - low, 0.2) / [0.76 * width, 0.86 * height]).max()
    (x, y), (across, up) = (low + high) / 2, per_pixel * np.array([width, height]) / 2
    return Frame((x - across, x + across), (y - up, y + up), width, height)


@cache
def _rings() -> list[Floats]:
    rings = json.loads(gzip.decompress((DATA / "outlines.json.gz").read_bytes()))
    return [np.column_stack([ring["x"], ring["y"]]) for ring in rings]


def outlines(layout: Layout, frame: Frame, margin: float = 1.0) -> list[Floats]:
    """The countries' rings, cut to the frame widened by `margin` times its size on each side."""
    window = np.transpose([frame.x, frame.y])
    low, high = window + margin * np.ptp(window, axis=0) * [[-1], [1]]
    shifts = (0, 360) if high[0] > 180 * layout.squeeze else (0,)
    found = []
    for ring in ((ring + np.array([shift, 0])) * [layout.squeeze, 1] for ring in _rings() for shift in shifts):
        if (ring.max(axis=0) > low).all() and (ring.min(axis=0) < high).all():
            cut = np.clip(ring, low, high)
            on_edge = (cut == low) | (cut == high)
            between = (on_edge & (cut == np.roll(cut, 1, axis=0)) & (cut == np.roll(cut, -1, axis=0))).any(axis=1)
            corner = on_edge.all(axis=1) & (cut != np.roll(cut, 1, axis=0)).any(axis=1)
            if len(kept := cut[~between | corner]) > 2:
                found.append(kept)
    return found


def marker_sizes(layout: Layout) -> Floats:
    """Diameters in pixels, which grow with the square root of the tonnes handled."""
    mt = layout.sites["mt"].to_numpy(float)
    smallest, growth = (6, 12) if len(mt) < 120 else (4, 8)
    return smallest + growth * np.sqrt(mt / (mt.max(initial=0) or 1.0))


def _overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def place_labels(layout: Layout, frame: Frame, font: float) -> dict[str, tuple[str, str]]:
    """The text and side for as many sites as fit, busiest first. The others are named on hover."""
    sites = layout.sites.assign(radius=marker_sizes(layout) / 2).sort_values("mt", ascending=False, kind="stable")
    spots = [(*frame.pixel(x, y), radius) for x, y, radius in sites[["x", "y", "radius"]].to_numpy(float)]
    crowded = len(sites) > 120
    markers: list[Box] = [(x - r, y - r, x + r, y + r) for x, y, r in spots[: MOST_LABELS if crowded else None]]
    idle = set(sites.index[sites["mt"] == 0]) if sites["mt"].any() else set()
    taken: list[Box] = []
    placed: dict[str, tuple[str, str]] = {}
    for name, label, role, (x, y, radius) in zip(sites.index, sites["label"], sites["role"], spots, strict=True):
        if len(placed) == (MOST_LABELS // 3 if crowded else MOST_LABELS):
            break
        if name.startswith(" ") or name in idle:
            continue
        text = shorten(label, LABEL_WIDTH if layout.is_map else int((0.27 * frame.width - 14) / (0.58 * font)))
        half_x, half_y = 0.29 * font * len(text) + 2, 0.7 * font
        preferred = {"supplier": "middle left", "hub": "top center", "camp": "middle right"}[role]
        for side in dict.fromkeys([preferred, *SIDES]):
            at_x, at_y = x + SIDES[side][0] * (radius + 2 + half_x), y + SIDES[side][1] * (radius + 2 + half_y)
            box = (at_x - half_x, at_y - half_y, at_x + half_x, at_y + half_y)
            inside = min(box[:2]) >= 0 and box[2] <= frame.width and box[3] <= frame.height
            if inside and not any(_overlap(box, other) for other in (*taken, *markers)):
                taken.append(box)
                placed[name] = (text, side)
                break
    return placed
