"""A formulation whose every column is written out and handed to GLOP at once."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.assembly import Supply, assemble
from wfp_core.solver.control import Control
from wfp_core.solver.glop import minimise
from wfp_core.solver.network import Network
from wfp_core.solver.ration import Ration, Stage
from wfp_core.solver.solution import Flows, Solution


def incidence(rows: Ints, height: int) -> sparse.csc_array:
    """A 1 in the given row of each column; an empty column where the row is negative."""
    columns = np.flatnonzero(rows >= 0)
    return sparse.csc_array((np.ones(len(columns)), (rows[columns], columns)), shape=(height, len(rows)))


def demand_rows(network: Network, foods: Ints, camps: Ints) -> sparse.sparray:
    """For each camp j and commodity k:  what arrives - demand_j * R_k == 0.

    The problem statement has >=. No cost is negative, so equality loses nothing and rules out a surplus.
    """
    count = len(network.foods)
    needed = sparse.kron(sparse.csc_array(network.demand[:, None]), sparse.eye_array(count))
    arriving = incidence(np.where(camps >= 0, camps * count + foods, -1), len(network.camps) * count)
    return sparse.hstack([-needed, arriving])


def beside_ration(network: Network, block: sparse.sparray) -> sparse.sparray:
    """`block` with empty columns for the ration's grams on its left."""
    return sparse.hstack([sparse.csc_array((block.shape[0], len(network.foods))), block])


class WholeProgram(ABC):
    method = ""

    def __init__(self, network: Network, ration: Ration, control: Control) -> None:
        self.network, self.ration, self.control = network, ration, control
        self.variables = self.constraints = 0
        self.partial: Solution | None = None

    @abstractmethod
    def columns(self) -> tuple[Floats, sparse.sparray, sparse.sparray]:
        """The own columns' cost and usage, and the balance rows over the ration and those columns."""

    @abstractmethod
    def flows(self, mt: Floats) -> tuple[Flows, Flows | None]:
        """The columns' values as flows by route and, if charged by path, by path."""

    def optimise(self, stage: Stage) -> Solution | None:
        network = self.network
        cost, usage, balance = self.columns()
        padded = np.concatenate([np.zeros(len(network.foods)), cost])
        supply = Supply(padded, beside_ration(network, usage), balance, np.zeros(balance.shape[0], bool))
        assembly = assemble(network, self.ration.program(stage, network.typical_total), supply, stage)
        self.variables, self.constraints = len(padded), assembly.program.matrix.shape[0]
        optimum = minimise(assembly.program, self.control)
        if optimum is None:
            return None
        mt = assembly.own(optimum)
        flows, path_flows = self.flows(mt)
        return Solution(
            grams=assembly.grams(optimum),
            share=assembly.share(optimum),
            cost=float(cost @ mt),
            flows=flows,
            tolls=assembly.prices(optimum)[0],
            limit_duals=optimum.duals[: len(self.ration.limits)],
            path_flows=path_flows,
        )
