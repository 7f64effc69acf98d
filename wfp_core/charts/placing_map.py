"""A map that can be clicked anywhere, to place a site."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.network.drawing import LEGEND_HEIGHT, network_figure
from wfp_core.charts.network.frame import Frame
from wfp_core.charts.network.layout import Layout, every_site, squeeze_at
from wfp_core.scenario.model import Scenario

WIDTH = 640
HEIGHT = 450
# Plotly reports clicks only on points, so unseen ones cover the map, this far apart.
MESH_PIXELS = 11


def placing_map(scenario: Scenario, latitude: float, longitude: float, degrees: float) -> go.Figure:
    """`degrees` of latitude around this point. A click's `customdata` is its latitude and longitude."""
    squeeze = squeeze_at(latitude)
    inner = HEIGHT - LEGEND_HEIGHT
    x = longitude * squeeze
    across = degrees / 2 * WIDTH / inner
    frame = Frame((x - across, x + across), (latitude - degrees / 2, latitude + degrees / 2), WIDTH, inner)
    sites = every_site(scenario).dropna(subset=["x", "y"])
    sites = sites.assign(mt=1.0)  # a site with no flow would be drawn pale
    layout = Layout(sites.assign(x=sites["x"] * squeeze), pd.DataFrame(), True, "", squeeze)
    chart = network_figure(layout, [], "Map on which to place a site.", WIDTH, HEIGHT, frame=frame)
    wide = np.linspace(x - 1.3 * across, x + 1.3 * across, int(1.3 * WIDTH) // MESH_PIXELS)
    xs, ys = (each.ravel() for each in np.meshgrid(wide, np.linspace(*frame.y, inner // MESH_PIXELS)))
    unseen = {"opacity": 0}
    chart.update_traces(hoverinfo="skip").add_scatter(
        x=xs,
        y=ys,
        customdata=np.column_stack([ys, xs / squeeze]).round(4).tolist(),
        mode="markers",
        marker=unseen,
        selected={"marker": unseen},
        unselected={"marker": unseen},
        hovertemplate="%{customdata[0]}, %{customdata[1]}<extra></extra>",
        showlegend=False,
    )
    return chart.update_xaxes(fixedrange=True).update_yaxes(fixedrange=True)
