"""What can be delivered where, and at what cost, whichever set of paths applies."""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.network import Network
from wfp_core.solver.problem.shortest_paths import shortest_paths

# Not quite 0, so that an infinite cost stays infinite.
_WEIGHTLESS = 1e-200


def landed_costs(problem: Problem, extra: Floats | float = 0.0) -> Floats:
    """The cheapest tonne of each food (rows) at each point, with `extra` added to the cost by food and arc."""
    network = problem.network
    paths = problem.rated
    if paths is None:
        return shortest_paths(network, np.maximum(network.cost + extra, 0.0)).landed
    landed = np.full((network.points, network.foods), np.inf)
    np.minimum.at(landed, paths.point, (paths.cost + paths.along(np.broadcast_to(extra, network.cost.shape))).T)
    return landed.T


def tolled_costs(problem: Problem, weights: Floats, tolls: Floats) -> Floats:
    """The same, with each account's money counted at its weight and a toll on each capacity."""
    network = problem.network
    paths = problem.rated
    weights = np.maximum(weights, _WEIGHTLESS)
    if paths is None:
        return shortest_paths(network, network.with_tolls(network.weighted_cost(weights), tolls)).landed
    weighted = replace(problem, rated=replace(paths, cost=weights[0] * paths.cost))
    return landed_costs(weighted, network.with_tolls(np.zeros(network.cost.shape), tolls))


def reaches(problem: Problem) -> Flags:
    """Whether each food (rows) can get to each point. A capacity of 0 blocks the way."""
    network = problem.network
    barriers = np.where(network.capacities.mt > 0, 0.0, np.inf)
    return np.isfinite(landed_costs(problem, network.with_tolls(np.zeros(network.cost.shape), barriers)))


def on_sale(network: Network) -> Flags:
    """Whether each food can be bought, or is in stock."""
    return np.asarray(np.isfinite(network.cost[:, network.sources]).any(axis=1))
