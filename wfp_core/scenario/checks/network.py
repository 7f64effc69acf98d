"""Routes and paths: priced, pointing the right way, and joined up."""

from collections.abc import Iterator
from itertools import pairwise

import networkx as nx
import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, rows_where
from wfp_core.scenario.cells import texts
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import route_ends, split_path
from wfp_core.scenario.problems import Problem, at, nearest
from wfp_core.scenario.tables import SITES
from wfp_core.wording import route


def check(scenario: Scenario) -> Iterator[Problem]:
    routes = scenario["routes"]
    if routes.empty:
        yield Problem("warning", "routes", None, "", "There are no routes.", "Add routes from suppliers to camps.")
    ignored = np.zeros(len(routes), bool)
    for column, wrong, why in (
        ("to", routes["to"].isin(scenario["suppliers"]["name"]), "ends at a supplier, and suppliers only send food"),
        ("from", routes["from"].isin(scenario["camps"]["name"]), "starts at a camp, and camps only receive food"),
        ("to", (routes["from"] == routes["to"]) & (routes["to"] != ""), "ends where it starts"),
    ):
        for row in rows_where(wrong.to_numpy() & ~ignored):
            message = f"The route {_label(routes, row)} is ignored: it {why}."
            yield at(row, "routes", column, message, "Reverse it, delete it, or route it through a hub.", "warning")
        ignored |= wrong.to_numpy()
    yield from _costs(scenario, ignored)
    yield from _paths(scenario)
    yield from _unreached_hubs(scenario, routes[~ignored])


def _label(frame: pd.DataFrame, row: int) -> str:
    return route(str(frame["from"].iat[row]), str(frame["to"].iat[row]))


def _costs(scenario: Scenario, ignored: Flags) -> Iterator[Problem]:
    routes = scenario["routes"]
    own = scenario["route_costs"]
    cost = routes["cost_per_mt"]
    blank = (cost.isna() if cost.dtype == float else texts(cost) == "").to_numpy() & ~ignored
    changes = scenario["route_changes"]
    if own.empty and changes.empty and not blank.any():
        return
    sites = set(scenario.names())
    ends = route_ends(routes)
    own_ends = route_ends(own)
    priced = {
        *own_ends,
        *(leg for path in scenario["paths"]["path"].unique() for leg in pairwise(split_path(path, sites))),
    }
    priced.update(route_ends(changes[texts(changes["cost_per_mt"]) != ""]))
    for row in rows_where(blank):
        if ends[row] not in priced:
            remedy = "Enter its cost per tonne (0 if it is free), or price it in route_costs."
            yield at(row, "routes", "cost_per_mt", f"The route {_label(routes, row)} has no cost.", remedy)
    existing = set(ends)
    for table, legs in (("route_costs", own_ends), ("route_changes", route_ends(changes))):
        for position, leg in enumerate(legs):
            if leg not in existing and sites.issuperset(leg):
                yield at(position, table, "to", f"There is no route {route(*leg)}.", "Add it to the routes table.")


def _paths(scenario: Scenario) -> Iterator[Problem]:
    paths = scenario["paths"]
    if paths.empty:
        return
    role = {name: table for table in SITES for name in scenario[table]["name"]}
    existing = set(route_ends(scenario["routes"]))
    spelling: dict[tuple[str, ...], str] = {}
    distinct = paths["path"].drop_duplicates()
    for row, text in zip(distinct.index.tolist(), distinct, strict=True):
        if not text:
            continue
        sites = split_path(text, role)
        if unknown := [site for site in sites if site not in role]:
            guess = nearest(unknown[0], role)
            remedy = f"Did you mean “{guess}”?" if guess else "Write the sites' names with > between them."
            yield at(row, "paths", "path", f"“{unknown[0]}” is not a supplier, hub or camp.", remedy)
        elif [role[site] for site in sites] != ["suppliers", *["hubs"] * (len(sites) - 2), "camps"]:
            message = f"“{text}” does not run from a supplier through hubs to a camp."
            yield at(row, "paths", "path", message, "Write it as Supplier > Hub > Camp.")
        elif len(set(sites)) < len(sites):
            yield at(row, "paths", "path", f"“{text}” visits a hub twice.", "Take the loop out.")
        elif missing := [leg for leg in pairwise(sites) if leg not in existing]:
            remedy = "Add it to the routes table; its cost may stay blank."
            yield at(row, "paths", "path", f"There is no route {route(*missing[0])}.", remedy)
        elif (first := spelling.setdefault(tuple(sites), text)) != text:
            yield at(row, "paths", "path", f"This path is also written “{first}”.", "Write it the same way each time.")


def _unreached_hubs(scenario: Scenario, routes: pd.DataFrame) -> Iterator[Problem]:
    hubs = scenario["hubs"]["name"]
    sources = list({*scenario["suppliers"]["name"].tolist(), *scenario["stocks"]["site"].tolist()})
    graph: nx.DiGraph[str] = nx.DiGraph(route_ends(routes[routes["to"].isin(hubs)]))
    graph.add_nodes_from(sources)
    reached = {site for layer in nx.bfs_layers(graph, sources) for site in layer}
    for row, hub in enumerate(hubs):
        if hub and hub not in reached:
            message = f"No route from any supplier reaches “{hub}”, so it is not used."
            yield at(row, "hubs", "name", message, "Add a route into it, or delete it.", "warning")
