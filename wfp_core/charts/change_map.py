"""The flows gained and lost between two plans."""

import pandas as pd
import plotly.graph_objects as go

from wfp_core.analysis.comparison import Comparison
from wfp_core.charts.network.drawing import MOST_ARROWS, link_traces, network_figure
from wfp_core.charts.network.layout import lay_out
from wfp_core.charts.style import ALERT, plain
from wfp_core.scenario.tables import SITES
from wfp_core.wording import count, route, tonnes

GAINED = "#0072B2"
WIDTH = 470
HEIGHT = 460


def change_map(comparison: Comparison, changes: pd.DataFrame) -> go.Figure:
    before = comparison.before.scenario
    after = comparison.after.scenario
    gone = {table: before[table][~before[table]["name"].isin(after.names())] for table in SITES}
    both = after.replace(**{table: pd.concat([after[table], gone[table]]) for table in SITES})
    layout = lay_out(both, changes.rename(columns={"change_mt": "mt"}))
    links = layout.links
    label = layout.sites["label"].to_dict()
    traces = []
    for part, colour, name, dash in (
        (links[links["mt"] > 0], GAINED, "Gained", "solid"),
        (links[links["mt"] < 0], ALERT, "Lost", "dot"),
    ):
        top = part[["from", "to", "mt"]].head(MOST_ARROWS).itertuples(index=False)
        hover = [f"{route(plain(label[a]), plain(label[b]))}<br>{name}: {tonnes(abs(mt))}" for a, b, mt in top]
        traces += link_traces(part, float(links["mt"].abs().to_numpy().max(initial=0)), colour, hover, name, dash)
    gained = int((changes["change_mt"] > 0).sum())
    alt = f"Map of the changes: more food on {count(gained, 'route')} and less on {len(changes) - gained:,}."
    return network_figure(layout, traces, alt, WIDTH, HEIGHT)
