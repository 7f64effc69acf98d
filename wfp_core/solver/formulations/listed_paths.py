"""Formulation b with its paths written out: the scenario's own, or all simple paths when they are few."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.written_out import WrittenOut, demand_rows
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.network import ORIGIN, Network
from wfp_core.solver.problem.path_set import PathSet

MOST_LISTED_COLUMNS = 20_000


def all_paths(network: Network) -> PathSet | None:
    """Every simple path, or None if there are too many to list."""
    most = MOST_LISTED_COLUMNS // network.foods
    if network.arcs - network.trunk > most:
        return None
    trunk: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    trunk.add_nodes_from(range(network.depots))
    for arc in range(network.trunk):
        trunk.add_edge(int(network.tail[arc]), int(network.head[arc]), arc)
    last_legs: list[list[int]] = [[] for _ in range(network.depots)]
    for arc in range(network.trunk, network.arcs):
        last_legs[network.tail[arc]].append(arc)
    # With every depot as a target the search yields at each step, so dead ends count towards the limit too.
    edge_paths: Iterable[list[Any]] = nx.all_simple_edge_paths(trunk, ORIGIN, set(range(1, network.depots)))
    walks = chain([[]], edge_paths)
    paths: list[list[int]] = []
    for steps, walk in enumerate(walks):
        arcs = [leg[-1] for leg in walk]
        paths += [[*arcs, last] for last in last_legs[walk[-1][1] if walk else ORIGIN]]
        if max(steps, len(paths)) > most:
            return None
    return PathSet.of(network, paths, network.cost)


class ListedPaths(WrittenOut):
    def __init__(self, problem: FlowProblem, control: Control, paths: PathSet) -> None:
        super().__init__(problem, control)
        self.paths = paths
        self.method = "the paths table, at its own rates" if problem.rated else "all simple paths, listed"
        self.food, self.path = np.nonzero(
            paths.worth_listing(problem.network) if problem.rated else np.isfinite(paths.cost)
        )
        self.column_of_leg, arcs = (part.astype(np.int64) for part in paths.legs[self.path].nonzero())
        self.legs = Flows(self.food[self.column_of_leg], arcs, np.ones(len(arcs)))

    def columns(self) -> tuple[Floats, sparse.sparray, sparse.sparray]:
        network = self.problem.network
        width = len(self.path)
        usage = network.limits.usage(self.legs, self.column_of_leg, width)
        balance = demand_rows(self.problem, self.food, self.paths.point[self.path])
        if self.problem.rated:  # such paths have one account, and their legs no cost
            return self.paths.cost[None, self.food, self.path], usage, balance
        return network.spending(self.legs, self.column_of_leg, width), usage, balance

    def flows(self, mt: Floats) -> tuple[Flows, Flows | None]:
        by_arc = self.legs.times(mt[self.column_of_leg])
        by_path = Flows(self.food, self.path, mt)[mt > 0] if self.problem.rated else None
        return by_arc[by_arc.mt > 0], by_path
