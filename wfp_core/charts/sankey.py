"""Tonnes from suppliers, through every hub on their way, to camps, coloured by commodity."""

from collections import defaultdict
from itertools import groupby, pairwise

import networkx as nx
import pandas as pd
import plotly.graph_objects as go

from wfp_core.charts.grouping import fold
from wfp_core.charts.style import INK, OTHER, ROLE_COLOURS, figure, food_paints, plain, translucent, with_footnote
from wfp_core.plan.model import Plan
from wfp_core.scenario.paths import split_path
from wfp_core.wording import count, listing, route, tonnes

MOST_NODES = {"supplier": 8, "hub": 12, "camp": 12}
CAMPS_NAMED_UP_TO = 40
LABEL_WIDTH = 20
# A role, a name, and what tells it from another node of that name.
Node = tuple[str, str, object]


def _camps(paths: pd.DataFrame, last_hub: pd.Series) -> list[Node]:
    """Where there are many, each stands with the others that get most from the same hub."""
    if paths["camp"].nunique() <= CAMPS_NAMED_UP_TO:
        return [("camp", name, "") for name in fold(paths["camp"], paths["mt"], "camp", MOST_NODES["camp"])]
    by_hub = paths.groupby(["camp", last_hub.rename("hub")])["mt"].sum().sort_values().reset_index()
    group = paths["camp"].map(by_hub.drop_duplicates("camp", keep="last").set_index("camp")["hub"])
    names = {hub: count(size, "camp") for hub, size in paths.groupby(group)["camp"].nunique().items()}
    return [("camp", names[hub], hub) for hub in group.tolist()]


def _ways(plan: Plan, paths: pd.DataFrame) -> list[list[Node]]:
    """A Sankey cannot draw a cycle. If the foods together make one, a hub gets a node for each place on the way."""
    sites = set(plan.scenario.names())
    hubs = set(plan.scenario["hubs"]["name"])
    texts = paths["path"].unique().tolist()
    passed = paths["path"].map({text: [site for site in split_path(text, sites) if site in hubs] for text in texts})
    visits = paths.assign(hub=passed).explode("hub", ignore_index=True).dropna(subset="hub")
    folded = fold(visits["hub"], visits["mt"], "hub", MOST_NODES["hub"])
    shown = dict(zip(visits["hub"].tolist(), folded.tolist(), strict=True))
    through = [[name for name, _ in groupby(shown[hub] for hub in own)] for own in passed]
    has_cycle = not nx.is_directed_acyclic_graph(nx.DiGraph([leg for own in through for leg in pairwise(own)]))
    suppliers = fold(paths["supplier"], paths["mt"], "supplier", MOST_NODES["supplier"])
    camps = _camps(paths, pd.Series([own[-1] if own else "" for own in through], paths.index))
    return [
        [("supplier", supplier, ""), *(("hub", hub, at if has_cycle else "") for at, hub in enumerate(own)), camp]
        for supplier, own, camp in zip(suppliers.tolist(), through, camps, strict=True)
    ]


def sankey(plan: Plan, commodity: str | None = None, height: int = 520) -> go.Figure:
    paths = plan.paths if commodity is None else plan.paths[plan.paths["commodity"] == commodity]
    paints = food_paints(plan)
    links: dict[tuple[Node, Node, str], float] = defaultdict(float)
    entering = defaultdict[Node, float](float)
    leaving = defaultdict[Node, float](float)
    for way, food, mt in zip(
        _ways(plan, paths) if len(paths) else [], paths["commodity"].tolist(), paths["mt"], strict=True
    ):
        for origin, destination in pairwise(way):
            links[origin, destination, food if food in paints else "Other foods"] += mt
            leaving[origin] += mt
            entering[destination] += mt
    links = dict(sorted(links.items(), key=lambda link: link[0][2]))
    nodes = {node: index for index, node in enumerate(leaving | entering)}
    through = {node: max(entering[node], leaving[node]) for node in nodes}
    colours = {food: paints.get(food, OTHER).colour for _, _, food in links}
    trace = go.Sankey(
        node={
            "label": [plain(node[1], LABEL_WIDTH) for node in nodes],
            "color": [ROLE_COLOURS[node[0]] for node in nodes],
            "customdata": [f"<b>{plain(node[1])}</b><br>{tonnes(through[node])}" for node in nodes],
            "hovertemplate": "%{customdata}<extra></extra>",
            "pad": 19,
            "thickness": 12,
            "line": {"width": 0},
        },
        link={
            "source": [nodes[origin] for origin, _, _ in links],
            "target": [nodes[destination] for _, destination, _ in links],
            "value": list(links.values()),
            "color": [translucent(colours[food], 0.45) for _, _, food in links],
            "customdata": [
                f"{route(plain(a[1]), plain(b[1]))}<br>{plain(food)}: {tonnes(mt)}"
                for (a, b, food), mt in links.items()
            ],
            "hovertemplate": "%{customdata}<extra></extra>",
        },
        textfont={"color": INK, "shadow": "0 0 2px white, 0 0 2px white, 0 0 3px white"},
    )
    key = [
        go.Bar(x=[None], y=[None], name=plain(food, 28), marker_color=translucent(colour, 0.6), showlegend=True)
        for food, colour in colours.items()
    ]
    sources = sorted((node for node in nodes if node[0] == "supplier"), key=lambda node: -through[node])
    alt = f"Sankey diagram of tonnes to the camps, from {listing(f'{s[1]} ({tonnes(through[s])})' for s in sources)}."
    hidden = {"visible": False}
    chart = figure([trace, *key], alt, height, margin={"l": 4, "r": 4, "t": 40, "b": 14}, xaxis=hidden, yaxis=hidden)
    notes = {
        "The tonnes include what is lost at the camps.": plan.tonnage.lost,
        "The closing reserve is not shown.": plan is plan.whole and plan.tonnage.closing_reserve,
    }
    return with_footnote(chart, " ".join(note for note, mt in notes.items() if mt))
