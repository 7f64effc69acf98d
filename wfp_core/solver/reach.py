"""What can be delivered where, and at what cost, whichever set of paths applies."""

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.listed import PathSet
from wfp_core.solver.network import Network
from wfp_core.solver.pricing import shortest_paths


def landed_costs(network: Network, paths: PathSet | None, tolls: Floats, price_factor: float = 1.0) -> Floats:
    """The cheapest tonne of each commodity (rows) in each camp, with a toll on each capacity and prices scaled."""
    by_route = network.tolls(tolls)
    if price_factor != 1:
        by_route += (price_factor - 1) * np.nan_to_num(network.price[:, network.tail], posinf=0.0)
    if paths is None:
        return shortest_paths(network, np.maximum(network.cost + by_route, 0.0)).landed
    landed = np.full((len(network.camps), len(network.foods)), np.inf)
    np.minimum.at(landed, paths.camp, (paths.cost + paths.along(by_route)).T)
    return landed.T


def reaches(network: Network, paths: PathSet | None) -> Flags:
    """Whether each commodity (rows) can get to each camp. A capacity of 0 blocks the way."""
    return np.isfinite(landed_costs(network, paths, np.where(network.capacities.mt > 0, 0.0, np.inf)))


def on_sale(network: Network) -> Flags:
    return np.asarray(np.isfinite(network.price[:, : network.suppliers]).any(axis=1))
