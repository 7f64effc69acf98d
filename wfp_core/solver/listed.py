"""Formulation b with its paths written out: the scenario's own, or all simple paths when they are few."""

from dataclasses import dataclass
from itertools import chain, pairwise

import networkx as nx
import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints, positions
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import split_path
from wfp_core.solver.control import Control
from wfp_core.solver.network import Network
from wfp_core.solver.ration import Ration
from wfp_core.solver.solution import Flows
from wfp_core.solver.whole import WholeProgram, demand_rows, incidence

MOST_LISTED_COLUMNS = 20_000


@dataclass(frozen=True, eq=False)
class PathSet:
    """`legs` marks each path's routes (paths by routes), and `cost` is by commodity and path.

    `texts` is given when the paths and their rates are the scenario's own.
    """

    legs: sparse.csr_array
    camp: Ints
    cost: Floats
    texts: tuple[str, ...] | None = None

    def along(self, by_route: Floats) -> Floats:
        """Sum a figure by commodity and route along each path."""
        return np.asarray(self.legs @ by_route.T).T


def _route_index(network: Network) -> dict[tuple[int, int], int]:
    return {ends: route for route, ends in enumerate(zip(network.tail.tolist(), network.head.tolist(), strict=True))}


def _path_set(network: Network, paths: list[list[int]], by_route: Floats) -> PathSet:
    routes, starts = np.fromiter(chain(*paths), np.int64), np.cumsum([0, *map(len, paths)])
    legs = sparse.csr_array((np.ones(len(routes)), routes.copy(), starts), shape=(len(paths), len(network.tail)))
    return PathSet(legs, network.camp_of[routes[starts[1:] - 1]], np.asarray(legs @ by_route.T).T)


def all_paths(network: Network) -> PathSet | None:
    """Every simple path, or None if there are too many to list."""
    most = MOST_LISTED_COLUMNS // len(network.foods)
    if len(network.tail) - network.trunk > most:
        return None
    route_of = _route_index(network)
    trunk: nx.DiGraph[int] = nx.DiGraph(list(route_of)[: network.trunk])
    trunk.add_nodes_from(range(network.depots))
    last_legs: list[list[int]] = [[] for _ in range(network.depots)]
    for route in range(network.trunk, len(network.tail)):
        last_legs[network.tail[route]].append(route)
    # With every depot as a target the search yields at each step, so dead ends count towards the limit too.
    depots = set(range(network.depots))
    walks = chain.from_iterable(nx.all_simple_paths(trunk, start, depots) for start in range(network.suppliers))
    paths: list[list[int]] = []
    for steps, walk in enumerate(walks):
        paths += [[*(route_of[leg] for leg in pairwise(walk)), last] for last in last_legs[walk[-1]]]
        if max(steps, len(paths)) > most:
            return None
    return _path_set(network, paths, network.cost)


def rated_paths(scenario: Scenario, network: Network) -> PathSet:
    """The paths table's open paths, at its rates. A commodity's own row beats a row for all."""
    table, route_of = scenario["paths"], _route_index(network)
    site = {name: index for index, name in enumerate(network.sites)}
    paths = {}
    for text in table["path"].unique():
        legs = list(pairwise(site[name] for name in split_path(text, site)))
        if all(leg in route_of for leg in legs):
            paths[text] = [route_of[leg] for leg in legs]
    path, food = positions(table["path"], list(paths)), positions(table["commodity"], network.foods)
    rate, rates = table["cost_per_mt"].to_numpy(), np.full((len(network.foods), len(paths)), np.inf)
    for_all, own = (path >= 0) & (food < 0), (path >= 0) & (food >= 0)
    rates[:, path[for_all]] = rate[for_all]
    rates[food[own], path[own]] = rate[own]
    bare = _path_set(network, list(paths.values()), network.price[:, network.tail] + network.handling)
    return PathSet(bare.legs, bare.camp, bare.cost + rates, tuple(paths))


class ListedPaths(WholeProgram):
    def __init__(self, network: Network, ration: Ration, control: Control, paths: PathSet) -> None:
        super().__init__(network, ration, control)
        self.paths = paths
        self.method = "all simple paths, listed" if paths.texts is None else "the paths table, at its own rates"
        self.food, self.path = np.nonzero(np.isfinite(paths.cost))
        self.column_of_leg, self.route_of_leg = paths.legs[self.path].nonzero()

    def columns(self) -> tuple[Floats, sparse.sparray, sparse.sparray]:
        by_leg = self.network.usage(self.food[self.column_of_leg], self.route_of_leg)
        usage = by_leg @ incidence(self.column_of_leg, len(self.path)).T
        balance = demand_rows(self.network, self.food, self.paths.camp[self.path])
        return self.paths.cost[self.food, self.path], usage, balance

    def flows(self, mt: Floats) -> tuple[Flows, Flows | None]:
        by_route = Flows(self.food[self.column_of_leg], self.route_of_leg.astype(np.int64), mt[self.column_of_leg])
        by_path = None if self.paths.texts is None else Flows(self.food, self.path, mt)[mt > 0]
        return by_route[by_route.mt > 0], by_path
