"""What can be delivered where, and at what cost, whichever set of paths applies."""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.network import Network
from wfp_core.solver.problem.shortest_paths import shortest_paths

# Not quite 0, so that an infinite cost stays infinite.
_WEIGHTLESS = 1e-200


def landed_costs(problem: FlowProblem, extra: Floats | float = 0.0) -> Floats:
    """The cheapest tonne of each food (rows) at each point, with `extra` added to the cost by food and arc."""
    network = problem.network
    paths = problem.rated
    if paths is None:
        return shortest_paths(network, network.cost + extra).landed
    landed = np.full((network.points, network.foods), np.inf)
    np.minimum.at(landed, paths.point, (paths.cost + paths.along(np.broadcast_to(extra, network.cost.shape))).T)
    return landed.T


def priced_costs(problem: FlowProblem, weights: Floats, prices: Floats) -> Floats:
    """The same, with each account's money counted at its weight and a dual price on each limit."""
    network = problem.network
    paths = problem.rated
    weights = np.maximum(weights, _WEIGHTLESS)
    if paths is None:
        return shortest_paths(network, network.limits.charged(network.weighted_cost(weights), prices)).landed
    weighted = replace(problem, rated=replace(paths, cost=weights[0] * paths.cost))
    return landed_costs(weighted, network.limits.charged(np.zeros(network.cost.shape), prices))


def reaches(problem: FlowProblem) -> Flags:
    """Whether each food (rows) can get to each point. A capacity of 0 blocks the way."""
    network = problem.network
    return np.isfinite(landed_costs(problem, network.barriers(network.limits.most == 0)))


def on_sale(network: Network) -> Flags:
    """Whether each food can be bought, or is in stock."""
    return np.asarray(np.isfinite(network.cost[:, network.sources]).any(axis=1))
