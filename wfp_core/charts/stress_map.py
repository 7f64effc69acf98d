"""The worst losses, numbered on the plan's network."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.network.drawing import link_traces, network_figure
from wfp_core.charts.network.frame import frame_for
from wfp_core.charts.network.layout import lay_out
from wfp_core.charts.style import ALERT, GREY, plain
from wfp_core.plan.model import Plan
from wfp_core.wording import listing

MOST_MARKED = 8
BADGE_PIXELS = 20
WIDTH = 470
HEIGHT = 460


def stress_map(plan: Plan, losses: pd.DataFrame) -> go.Figure:
    worst = losses.head(MOST_MARKED)
    layout = lay_out(plan.scenario, plan.flows, keep={*worst["site"], *worst["to"]})
    links = layout.links
    frame = frame_for(layout, WIDTH, HEIGHT)
    marked = links.merge(worst[["site", "to"]].rename(columns={"site": "from"}))
    heaviest = float(links["mt"].to_numpy().max(initial=0))
    traces = [*link_traces(links, heaviest, GREY, []), *link_traces(marked.assign(mt=0.4), 1.0, ALERT, [], dash="dot")]
    chart = network_figure(
        layout,
        traces,
        f"Map of the worst losses, in order: {listing(worst['name'], MOST_MARKED)}.",
        WIDTH,
        HEIGHT,
        named=False,
    )
    badges: list[np.ndarray] = []
    for rank, (name, site, to) in enumerate(worst[["name", "site", "to"]].itertuples(index=False), 1):
        ends = layout.sites.reindex([site, to or site])[["x", "y"]].to_numpy(float)
        if np.isnan(ends).any():
            continue
        x, y = ends.mean(axis=0)
        spot = np.array(frame.pixel(x, y))
        # Each badge takes the nearest free place on a widening spiral, and a line ties it to its site or route.
        turns = (
            (1.3 + step / 8) * BADGE_PIXELS * np.array([np.cos(2.4 + step), np.sin(2.4 + step)]) for step in range(200)
        )
        shift = next(
            turn for turn in turns if all(np.abs(spot + turn - other).max() > 1.2 * BADGE_PIXELS for other in badges)
        )
        badges.append(spot + shift)
        style = {
            "font": {"color": "white", "size": 13},
            "bgcolor": ALERT,
            "arrowcolor": ALERT,
            "arrowwidth": 1.5,
            "width": 14,
        }
        chart.add_annotation(x=x, y=y, ax=shift[0], ay=-shift[1], text=f"<b>{rank}</b>", hovertext=plain(name), **style)
    return chart
