"""A layout's pieces as Plotly traces. Plain scatter traces need nothing from the internet."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.camp_colours import Bands
from wfp_core.charts.network.frame import frame_for, marker_sizes, outlines, place_labels
from wfp_core.charts.network.layout import Layout
from wfp_core.charts.style import ROLE_COLOURS, ROLE_SYMBOLS, figure, plain, translucent, with_footnote
from wfp_core.wording import people, tonnes

SEA, LAND, BORDER = "#E6F0F5", "#F7F5F0", "#BDB8AC"
LEGEND_HEIGHT = 30
MOST_ARROWS = 150
_ROLES = ("hub", "supplier", "camp")


def line_widths(links: pd.DataFrame, heaviest: float) -> pd.Series:
    """Pixels in proportion to tonnes, in half steps. The lightest flows share the thinnest line."""
    return (links["mt"].abs() / (heaviest or 1.0) * 18).round().clip(lower=2) / 2


def link_traces(
    links: pd.DataFrame, heaviest: float, colour: str, hover: Sequence[str], name: str = "", dash: str = "solid"
) -> list[go.Scatter]:
    """Lines by width, and an arrow on each that `hover` describes (the first so many, heaviest first)."""
    traces = []
    for width, part in links.groupby(line_widths(links, heaviest)):
        gap = np.full(len(part), np.nan)
        x, y = (np.column_stack([part[f"{axis}0"], part[f"{axis}1"], gap]).ravel() for axis in "xy")
        is_faint = width == 1 and len(links) > MOST_ARROWS
        line = {"width": width, "color": translucent(colour, 0.2 if is_faint else 0.55), "dash": dash}
        traces.append(go.Scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False))
    shown = links.iloc[: len(hover)]
    x, y = (np.column_stack([(a := shown[f"{axis}0"]), a + 0.55 * (shown[f"{axis}1"] - a)]).ravel() for axis in "xy")
    moves = (shown["x0"] != shown["x1"]) | (shown["y0"] != shown["y1"])
    sizes = np.column_stack([np.zeros(len(shown)), (5 + line_widths(shown, heaviest)) * moves]).ravel()
    marker = {"symbol": "arrow", "angleref": "previous", "size": sizes, "color": colour, "line": {"width": 0}}
    texts = [text for each in hover for text in ("", each)]
    kinds = ["skip", "text"] * len(hover)
    traces.append(
        go.Scatter(x=x, y=y, mode="markers", marker=marker, hovertext=texts, hoverinfo=kinds, showlegend=False)
    )
    if name:
        line = {"width": 4, "color": colour, "dash": dash}
        traces.append(go.Scatter(x=[None], y=[None], mode="lines", line=line, name=plain(name, 30)))
    return traces


def _site_traces(
    layout: Layout, labels: dict[str, tuple[str, str]], font: int, bands: Bands | None
) -> list[go.Scatter]:
    sites, traces = layout.sites.assign(size=marker_sizes(layout)), []
    kinds = [
        (role, role.title(), ROLE_COLOURS[role], (sites["role"] == role) & sites["band"].isna()) for role in _ROLES
    ]
    kinds += [("camp", *bands.legend[band], sites["band"] == band) for band in sorted(bands.legend)] if bands else []
    for role, name, colour, is_it in kinds:
        part = sites[is_it]
        if part.empty and bands:
            continue
        hover = [
            "<br>".join(
                filter(
                    None,
                    [
                        f"<b>{plain(label)}</b>",
                        people(fed) if fed else "",
                        plain(figure),
                        tonnes(mt) if mt else "No flow",
                    ],
                )
            )
            for label, fed, figure, mt in part[["label", "people", "figure", "mt"]].to_numpy()
        ]
        is_banded = part["band"].notna()
        marker = {
            "symbol": ROLE_SYMBOLS[role],
            "color": colour,
            "size": np.where(is_banded, part["size"].clip(lower=11), part["size"]),
        }
        marker |= {"opacity": np.where((part["mt"] > 0) | is_banded, 1, 0.4), "line": {"color": "white", "width": 1}}
        legend = {"name": plain(name), "legendrank": list(ROLE_SYMBOLS).index(role)}
        x, y = part[["x", "y"]].to_numpy(float).T
        traces.append(go.Scatter(x=x, y=y, mode="markers", marker=marker, hovertext=hover, hoverinfo="text", **legend))
    named = sites.loc[list(labels)]
    names = go.Scatter(
        x=named["x"].to_numpy(),
        y=named["y"].to_numpy(),
        mode="markers+text",
        marker={"size": named["size"].to_numpy(), "opacity": 0},
        text=[plain(text) for text, _ in labels.values()],
        textposition=[side for _, side in labels.values()],
        textfont={"size": font, "shadow": "0 0 2px white, 0 0 2px white, 0 0 3px white, 0 0 3px white"},
        hoverinfo="skip",
        showlegend=False,
    )
    return [*traces, names]


def network_figure(
    layout: Layout,
    over: list[Any],
    alt: str,
    width: int,
    height: int,
    font: int = 12,
    named: bool = True,
    bands: Bands | None = None,
) -> go.Figure:
    """`over` drawn between the land and the sites. Labels stay apart at `width` pixels or more."""
    frame, land = frame_for(layout, width, height - LEGEND_HEIGHT), []
    if layout.is_map and (rings := outlines(layout, frame)):
        x, y = np.vstack([np.vstack([ring, ring[:1], [np.nan, np.nan]]) for ring in rings]).round(3).T
        style = {"mode": "lines", "fill": "toself", "fillcolor": LAND, "line": {"color": BORDER, "width": 0.8}}
        land.append(go.Scatter(x=x, y=y, hoverinfo="skip", showlegend=False, **style))
    axis = {"visible": False, "fixedrange": not layout.is_map}
    chart = figure(
        [*land, *over, *_site_traces(layout, place_labels(layout, frame, font) if named else {}, font, bands)],
        alt,
        height,
        plot_bgcolor=SEA if layout.is_map else "white",
        margin={"l": 0, "r": 0, "t": LEGEND_HEIGHT, "b": 0},
        dragmode="pan",
        showlegend=True,
        xaxis=axis | {"range": frame.x},
        yaxis=axis | {"range": frame.y} | ({"scaleanchor": "x"} if layout.is_map else {}),
    )
    return with_footnote(chart.update_layout(legend_itemsizing="constant"), layout.note)
