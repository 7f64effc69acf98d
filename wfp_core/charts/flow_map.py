"""The plan's flows on a map, with width by tonnes."""

from collections import defaultdict
from dataclasses import replace

import plotly.graph_objects as go

from wfp_core.charts.camp_colours import Colouring, bands_for
from wfp_core.charts.network.drawing import (
    LEGEND_HEIGHT,
    MOST_ARROWS,
    link_traces,
    network_figure,
    outline_of,
    with_inset,
)
from wfp_core.charts.network.frame import crowded_frame, frame_for
from wfp_core.charts.network.layout import Layout, lay_out
from wfp_core.charts.style import ALERT, MUTED, OTHER, food_paints, plain
from wfp_core.plan.model import Plan
from wfp_core.scenario.periods import periods_of
from wfp_core.solver.compiling.by_period import by_period
from wfp_core.wording import listing, number, route, tonnes

FOODS_ON_HOVER = 6
INSET_SHARE = 0.38


def flow_map(
    plan: Plan,
    commodity: str | None = None,
    width: int = 900,
    height: int = 520,
    font: int = 12,
    colouring: Colouring | None = None,
) -> go.Figure:
    whole, *closer = flow_maps(plan, commodity, width, height, font, colouring)
    return with_inset(whole, closer[0], INSET_SHARE) if closer else whole


def flow_maps(
    plan: Plan, commodity: str | None, width: int, height: int, font: int, colouring: Colouring | None = None
) -> list[go.Figure]:
    """The whole network and, if some camps run together there, a closer view of them. The two share the width.

    Unless told otherwise, camps are coloured by their share wherever those differ.
    """
    if colouring is None:
        levels = plan.leanest[["has_food", "need_met", "is_short"]].round(4).drop_duplicates()
        colouring = "share" if len(levels) > 1 else ""
    bands = bands_for(plan, colouring)
    flows = plan.flows if commodity is None else plan.flows[plan.flows["commodity"] == commodity]
    period = None if plan is plan.whole else plan.periods[0]
    layout = lay_out(plan.scenario, flows, period=period, bands=bands)
    links = layout.links
    label = layout.sites["label"].to_dict()
    top = links[["from", "to", "mt"]].head(MOST_ARROWS)
    loads = layout.flows.merge(top[["from", "to"]]).groupby(["from", "to", "commodity"])["mt"].sum()
    cargo = defaultdict(list)
    for origin, destination, food, mt in loads.sort_values(ascending=False).reset_index().itertuples(index=False):
        cargo[origin, destination].append(f"{plain(food, 40)}: {number(mt)} t")
    hover = []
    named = []
    for origin, destination, mt in top.itertuples(index=False):
        lines = cargo[origin, destination]
        if len(lines) > FOODS_ON_HOVER + 1:
            lines = [*lines[:FOODS_ON_HOVER], f"and {len(lines) - FOODS_ON_HOVER} more foods"]
        title = f"<b>{route(plain(label[origin]), plain(label[destination]))}</b>"
        hover.append("<br>".join([title, tonnes(mt), *lines]))
        named.append(f"{label[origin]} to {label[destination]} ({tonnes(mt)})")
    heaviest = float(links["mt"].to_numpy().max(initial=0))
    colour = MUTED if commodity is None else food_paints(plan).get(commodity, OTHER).colour
    alt = f"{'Map' if layout.is_map else 'Diagram'} of the flows. The largest: {listing(named[:3]) or 'none'}."
    traces = link_traces(links, heaviest, colour, hover, f"Widest line: {number(heaviest)} t")
    if period is not None and layout.is_map:
        traces += _closed_roads(plan, layout, period)
    left = int(width * (1 - INSET_SHARE))
    right = int(width * INSET_SHARE)
    inner = height - LEGEND_HEIGHT
    closer = crowded_frame(layout, frame_for(layout, left, inner), right, inner)
    if closer is None:
        return [network_figure(layout, traces, alt, width, height, font, bands=bands)]
    return [
        network_figure(layout, [*traces, outline_of(closer)], alt, left, height, font, bands=bands),
        network_figure(
            layout, traces, "The camps that lie close together.", right, height, font, bands=bands, frame=closer
        ),
    ]


def _closed_roads(plan: Plan, layout: Layout, period: str) -> list[go.Scatter]:
    """Those that are closed in this period but not in all."""
    scenario = plan.scenario
    is_open = by_period(scenario, periods_of(scenario)).route_open
    closed = scenario["routes"][~is_open[plan.whole.periods.index(period)] & is_open.any(axis=0)]
    closed = closed[closed["from"].isin(layout.sites.index) & closed["to"].isin(layout.sites.index)]
    if closed.empty:
        return []
    links = replace(layout, flows=closed[["from", "to"]].assign(mt=1.0)).links
    return link_traces(links, 6.0, ALERT, [], "Closed", "dot")
