"""A formulation whose every column is written out and handed to GLOP at once."""

import copy
from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.control import Control
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.programs.assembly import Assembly, Supply, assemble
from wfp_core.solver.programs.glop import minimise
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage, ration_program


def incidence(rows: Ints, height: int) -> sparse.csc_array:
    """A 1 in the given row of each column; an empty column where the row is negative."""
    columns = np.flatnonzero(rows >= 0)
    return sparse.csc_array((np.ones(len(columns)), (rows[columns], columns)), shape=(height, len(rows)))


def demand_rows(problem: FlowProblem, foods: Ints, points: Ints) -> sparse.sparray:
    """For each point j and food k:  what arrives - the sum over rations r of demand_jr * issued_k * R_rk == 0.

    The problem statement has >=. No cost is negative, so equality loses nothing and rules out a surplus.
    """
    network = problem.network
    rations = problem.rations
    demand = rations.demand.T.tocoo(copy=True)
    demand.resize((network.points, len(rations)))
    needed = sparse.kron(demand, sparse.diags_array(rations.issued), format="coo")
    arriving = incidence(np.where(points >= 0, points * network.foods + foods, -1), network.points * network.foods)
    return sparse.hstack([-needed, arriving])


def beside_rations(problem: FlowProblem, block: sparse.sparray) -> sparse.sparray:
    """`block` with empty columns for the rations' grams on its left."""
    return sparse.hstack([sparse.csc_array((block.shape[0], problem.rations.may_hold.size)), block])


class WrittenOut(ABC):
    method = ""

    def __init__(self, problem: FlowProblem, control: Control) -> None:
        self.problem = problem
        self.control = control
        self.variables = self.constraints = 0
        self.partial: Solution | None = None
        self.highest_share = 1.0

    @abstractmethod
    def columns(self) -> tuple[Floats, sparse.sparray, sparse.sparray]:
        """The own columns' spending and usage, and the balance rows over the rations and those columns."""

    @abstractmethod
    def flows(self, mt: Floats) -> tuple[Flows, Flows | None]:
        """The columns' values as flows by arc and, if charged by path, by path."""

    def with_rations(self, rations: Rations) -> Self:
        twin = copy.copy(self)
        twin.problem = replace(self.problem, rations=rations)
        vars(twin).pop("_supply", None)
        return twin

    @cached_property
    def _supply(self) -> Supply:
        spending, usage, balance = self.columns()
        padded = np.hstack([np.zeros((len(spending), self.problem.rations.may_hold.size)), spending])
        return Supply(padded, beside_rations(self.problem, usage), balance)

    def assembled(self, stage: Stage) -> Assembly:
        problem = self.problem
        reward = problem.typical_tonnes * problem.network.typical_cost
        return assemble(problem, ration_program(problem.rations, stage, reward), self._supply, stage)

    def optimise(self, stage: Stage) -> Solution | None:
        problem = self.problem
        supply = self._supply
        assembly = self.assembled(stage)
        self.variables = len(supply.cost)
        self.constraints = assembly.program.matrix.shape[0]
        optimum = minimise(assembly.program, self.control)
        if optimum is None:
            return None
        grams = assembly.grams(optimum)
        mt = assembly.own(optimum)
        flows, path_flows = self.flows(mt)
        flows = replace(flows, decided=assembly.decided(optimum))
        return Solution(
            grams=grams,
            shares=stage.shares_at(problem.rations, assembly.level(optimum)),
            cost=float(supply.cost[grams.size :] @ mt + problem.network.spent_regardless(flows).sum()),
            flows=flows,
            duals=assembly.duals(optimum),
            path_flows=path_flows,
            cheapest_for=stage if stage.aim == "cost" else None,
        )
