"""Formulation a: a flow for each route and commodity."""

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.network import Network
from wfp_core.solver.solution import Flows
from wfp_core.solver.whole import WholeProgram, beside_ration, demand_rows, incidence


def conservation_rows(network: Network, foods: Ints, routes: Ints) -> sparse.sparray:
    """For each hub and commodity:  what enters - what leaves == 0."""

    def at(sites: Ints) -> sparse.csc_array:
        is_hub = (sites >= network.suppliers) & (sites < network.depots)
        rows = np.where(is_hub, foods * network.hubs + sites - network.suppliers, -1)
        return incidence(rows, len(network.foods) * network.hubs)

    return at(network.head[routes]) - at(network.tail[routes])


class Arcs(WholeProgram):
    method = "a flow for every route and commodity"

    def columns(self) -> tuple[Floats, sparse.sparray, sparse.sparray]:
        network = self.network
        foods, routes = np.nonzero(np.isfinite(network.cost))
        hubs = beside_ration(network, conservation_rows(network, foods, routes))
        balance = sparse.vstack([hubs, demand_rows(network, foods, network.camp_of[routes])])
        return network.cost[foods, routes], network.usage(foods, routes), balance

    def flows(self, mt: Floats) -> tuple[Flows, None]:
        foods, routes = np.nonzero(np.isfinite(self.network.cost))
        return Flows(foods, routes, mt)[mt > 0], None
