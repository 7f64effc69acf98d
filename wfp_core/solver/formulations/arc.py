"""Formulation a: a flow for each arc and food."""

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.written_out import WrittenOut, beside_rations, demand_rows, incidence
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.network import ORIGIN, Network


def conservation_rows(network: Network, foods: Ints, arcs: Ints) -> sparse.sparray:
    """For each food and each depot but the origin:  what enters - what leaves == 0."""
    passing = network.depots - 1

    def at(nodes: Ints) -> sparse.csc_array:
        rows = np.where((nodes != ORIGIN) & (nodes < network.depots), foods * passing + nodes - 1, -1)
        return incidence(rows, network.foods * passing)

    return at(network.head[arcs]) - at(network.tail[arcs])


class Arcs(WrittenOut):
    method = "a flow for every route and commodity"

    def __init__(self, problem: FlowProblem, control: Control) -> None:
        super().__init__(problem, control)
        network = problem.network
        can_start = np.isfinite(problem.cheapest.distance)[:, network.tail]
        foods, arcs = np.nonzero(np.isfinite(network.cost) & can_start)
        self.tonne_of_each = Flows(foods, arcs, np.ones(len(arcs)))

    def columns(self) -> tuple[Floats, sparse.sparray, sparse.sparray]:
        network = self.problem.network
        each = self.tonne_of_each
        depots = beside_rations(self.problem, conservation_rows(network, each.foods, each.arcs))
        points = demand_rows(self.problem, each.foods, network.head[each.arcs] - network.depots)
        columns = np.arange(len(each)), len(each)
        return network.spending(each, *columns), network.limits.usage(each, *columns), sparse.vstack([depots, points])

    def flows(self, mt: Floats) -> tuple[Flows, None]:
        return self.tonne_of_each.times(mt)[mt > 0], None
