"""Tonnes from suppliers, through the last hub on their way, to camps. Three columns can hold no cycle."""

from itertools import pairwise

import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.grouping import fold
from wfp_core.charts.style import INK, OTHER, ROLE_COLOURS, figure, food_paints, plain, translucent
from wfp_core.plan.model import Plan
from wfp_core.wording import count, listing, route, tonnes

MOST_NODES = {"supplier": 8, "hub": 9, "camp": 10}
CAMPS_NAMED_UP_TO = 40


def _grouped_paths(paths: pd.DataFrame) -> pd.DataFrame:
    paths = paths.rename(columns={"last_hub": "hub"})
    paths["hub"] = paths["hub"].where(paths["hub"] != "")
    for role in ("supplier", "hub"):
        paths[role] = fold(paths[role], paths["mt"], role, MOST_NODES[role]).where(paths[role].notna())
    if paths["camp"].nunique() <= CAMPS_NAMED_UP_TO:
        return paths.assign(camp=fold(paths["camp"], paths["mt"], "camp", MOST_NODES["camp"]), camp_group="")
    by_hub = paths.groupby(["camp", paths["hub"].fillna("")])["mt"].sum().sort_values().reset_index()
    group = paths["camp"].map(by_hub.drop_duplicates("camp", keep="last").set_index("camp")["hub"])
    sizes = paths.groupby(group)["camp"].nunique()
    return paths.assign(camp=group.map(sizes.map(lambda size: count(size, "camp"))), camp_group=group)


def sankey(plan: Plan, commodity: str | None = None, height: int = 520, label_width: int = 20) -> go.Figure:
    paths = plan.paths if commodity is None else plan.paths[plan.paths["commodity"] == commodity]
    grouped = _grouped_paths(paths).groupby(["supplier", "hub", "camp", "camp_group"], dropna=False)["mt"].sum()
    links: dict[tuple[tuple[str, ...], tuple[str, ...]], float] = {}
    for supplier, hub, camp, group, mt in grouped.reset_index().itertuples(index=False):
        stops = [("supplier", supplier), *([] if pd.isna(hub) else [("hub", hub)]), ("camp", camp, group)]
        for leg in pairwise(stops):
            links[leg] = links.get(leg, 0.0) + mt
    nodes = {node: index for index, node in enumerate(dict.fromkeys(node for leg in links for node in leg))}
    through = {node: max(sum(mt for leg, mt in links.items() if leg[end] == node) for end in (0, 1)) for node in nodes}
    colour = "#8797A0" if commodity is None else food_paints(plan).get(commodity, OTHER).colour
    trace = go.Sankey(
        node={
            "label": [plain(node[1], label_width) for node in nodes],
            "color": [ROLE_COLOURS[node[0]] for node in nodes],
            "customdata": [f"<b>{plain(node[1])}</b><br>{tonnes(through[node])}" for node in nodes],
            "hovertemplate": "%{customdata}<extra></extra>",
            "pad": 19,
            "thickness": 12,
            "line": {"width": 0},
        },
        link={
            "source": [nodes[origin] for origin, _ in links],
            "target": [nodes[destination] for _, destination in links],
            "value": list(links.values()),
            "color": translucent(colour, 0.4),
            "customdata": [f"{route(plain(a[1]), plain(b[1]))}<br>{tonnes(mt)}" for (a, b), mt in links.items()],
            "hovertemplate": "%{customdata}<extra></extra>",
        },
        textfont={"color": INK, "shadow": "none"},
    )
    sources = sorted((node for node in nodes if node[0] == "supplier"), key=lambda node: -through[node])
    alt = f"Sankey diagram of tonnes to the camps, from {listing(f'{s[1]} ({tonnes(through[s])})' for s in sources)}."
    return figure([trace], alt, height, margin={"l": 4, "r": 4, "t": 14, "b": 14})
