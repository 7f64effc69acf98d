"""Shortest paths with parallel arcs and negative weights, against Bellman and Ford's method."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from tests.support.effort import tries
from tests.support.networks import seeds
from wfp_core.solver.formulations.listed_paths import all_paths
from wfp_core.solver.problem.decisions import Decisions
from wfp_core.solver.problem.limits import NO_LIMITS
from wfp_core.solver.problem.network import ORIGIN, Accounts, Network
from wfp_core.solver.problem.shortest_paths import shortest_paths

DEPOTS, POINTS, ARCS = 6, 2, 30


def random_network(seed):
    """Few nodes for so many arcs, so that many are parallel. One that climbs a level may be negative."""
    draw = np.random.default_rng(seed)
    level = np.array([0, 1, 1, 2, 2, 3, 4, 4])
    tail, head = draw.integers(0, DEPOTS, ARCS), np.sort(draw.integers(1, DEPOTS + POINTS, ARCS))
    is_kept = (level[head] >= level[tail]) & (head != tail)
    tail, head = tail[is_kept], head[is_kept]
    cost = draw.integers(1, 50, (2, len(tail))) - 30.0 * (level[head] > level[tail])
    nothing = np.zeros(len(tail), np.int64)
    accounts = Accounts(nothing, 0.0 * nothing, nothing, np.zeros(1), np.ones(1))
    return Network(DEPOTS, POINTS, 0, tail, head, level[:DEPOTS], cost, NO_LIMITS, accounts, Decisions.none(1))


@tries(100)
@given(seeds)
def test_the_paths_found_are_the_shortest_and_cost_what_they_say(seed):
    network = random_network(seed)
    trees = shortest_paths(network, network.cost)
    listed = all_paths(network)
    for food, cost in enumerate(network.cost):
        graph = nx.MultiDiGraph()
        graph.add_node(ORIGIN)
        graph.add_weighted_edges_from(zip(network.tail.tolist(), network.head.tolist(), cost, strict=True))
        found = nx.single_source_bellman_ford_path_length(graph, ORIGIN)
        expected = [found.get(DEPOTS + point, np.inf) for point in range(POINTS)]
        assert trees.landed[food].tolist() == expected
        assert [listed.cost[food, listed.point == point].min(initial=np.inf) for point in range(POINTS)] == expected
    is_reached = np.isfinite(trees.landed)
    assert network.spent(trees.carrying(is_reached * 1.0)).sum() == pytest.approx(trees.landed[is_reached].sum())
