"""A layout's pieces as Plotly traces. Plain scatter traces need nothing from the internet."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wfp_core.arrays import Floats
from wfp_core.charts.camp_colours import Bands
from wfp_core.charts.network import base_map
from wfp_core.charts.network.frame import Box, Frame, frame_for, marker_sizes, place_labels, within
from wfp_core.charts.network.layout import Layout
from wfp_core.charts.style import (
    INK,
    ROLE_COLOURS,
    ROLE_SYMBOLS,
    TOOLBAR_PIXELS,
    figure,
    plain,
    translucent,
    with_footnote,
)
from wfp_core.wording import people, tonnes

LEGEND_HEIGHT = 30
MOST_ARROWS = 150
# An arrow is aimed from an unseen point before it. On the site itself, that point would take the site's clicks.
ARROW_SPAN = (0.5, 0.55)
_ROLES = ("hub", "supplier", "camp")


def line_widths(links: pd.DataFrame, heaviest: float) -> pd.Series:
    """Pixels in proportion to tonnes, in half steps. The lightest flows share the thinnest line."""
    return (links["mt"].abs() / (heaviest or 1.0) * 18).round().clip(lower=2) / 2


def _along(links: pd.DataFrame, axis: str, shares: Sequence[float]) -> Floats:
    start = links[f"{axis}0"].to_numpy(float)
    end = links[f"{axis}1"].to_numpy(float)
    return start[:, None] + np.outer(end - start, shares)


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
    x, y = (_along(shown, axis, ARROW_SPAN).ravel() for axis in "xy")
    moves = (shown["x0"] != shown["x1"]) | (shown["y0"] != shown["y1"])
    sizes = np.column_stack([np.zeros(len(shown)), (5 + line_widths(shown, heaviest)) * moves]).ravel()
    marker = {"symbol": "arrow", "angleref": "previous", "size": sizes, "color": colour, "line": {"width": 0}}
    texts = [text for each in hover for text in (each, each)]
    ends = shown[["from", "to"]].to_numpy().repeat(2, axis=0).tolist()
    traces.append(
        go.Scatter(
            x=x,
            y=y,
            mode="markers",
            marker=marker,
            hovertext=texts,
            hoverinfo="text",
            customdata=ends,
            showlegend=False,
        )
    )
    if name:
        line = {"width": 4, "color": colour, "dash": dash}
        traces.append(go.Scatter(x=[None], y=[None], mode="lines", line=line, name=plain(name, 30)))
    return traces


def _site_traces(
    layout: Layout, labels: dict[str, tuple[str, str]], font: int, bands: Bands | None
) -> list[go.Scatter]:
    sites = layout.sites.assign(size=marker_sizes(layout))
    traces = []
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
            "size": part["size"].to_numpy(),
        }
        marker |= {"opacity": np.where((part["mt"] > 0) | is_banded, 1, 0.4), "line": {"color": "white", "width": 1}}
        legend = {"name": plain(name), "legendrank": list(ROLE_SYMBOLS).index(role)}
        x, y = part[["x", "y"]].to_numpy(float).T
        traces.append(
            go.Scatter(
                x=x,
                y=y,
                mode="markers",
                marker=marker,
                hovertext=hover,
                hoverinfo="text",
                customdata=[[site, ""] for site in part.index],
                **legend,
            )
        )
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
    frame: Frame | None = None,
) -> go.Figure:
    """`over` drawn between the land and the sites. Labels stay apart at `width` pixels or more."""
    frame = frame or frame_for(layout, width, height - LEGEND_HEIGHT)
    taken = list[Box]()
    under = []
    scale = base_map.scale_bar(frame, taken) if layout.is_map else []
    labels = place_labels(layout, frame, font, taken)
    if layout.is_map:
        site_names = within(layout, frame)["label"].head(MOST_ARROWS).tolist()
        under = [*base_map.land(frame, layout.squeeze), *base_map.names(frame, layout.squeeze, taken, site_names)]
    axis = {"visible": False, "fixedrange": not layout.is_map}
    chart = figure(
        [*under, *over, *_site_traces(layout, labels if named else {}, font, bands), *scale],
        alt,
        height,
        plot_bgcolor=base_map.SEA if layout.is_map else "white",
        margin={"l": 0, "r": TOOLBAR_PIXELS, "t": LEGEND_HEIGHT, "b": 0},
        dragmode="pan",
        showlegend=True,
        xaxis=axis | {"range": frame.x},
        yaxis=axis | {"range": frame.y} | ({"scaleanchor": "x"} if layout.is_map else {}),
    )
    return with_footnote(chart.update_layout(legend_itemsizing="constant"), layout.note)


def with_inset(whole: go.Figure, closer: go.Figure, share: float) -> go.Figure:
    """One figure, with `closer` in this share of its width on the right."""
    whole.add_traces([trace.update(xaxis="x2", yaxis="y2", showlegend=False) for trace in closer.data])
    return whole.update_layout(
        xaxis_domain=[0, 0.995 - share],
        xaxis2=closer.layout.xaxis.to_plotly_json() | {"domain": [1.005 - share, 1], "anchor": "y2"},
        yaxis2=closer.layout.yaxis.to_plotly_json() | {"anchor": "x2", "scaleanchor": "x2"},
    )


def outline_of(frame: Frame) -> go.Scatter:
    (left, right) = frame.x
    (bottom, top) = frame.y
    corners = {"x": [left, right, right, left, left], "y": [bottom, bottom, top, top, bottom]}
    return go.Scatter(
        **corners, mode="lines", line={"color": INK, "width": 1}, hoverinfo="skip", showlegend=False, meta="base"
    )
