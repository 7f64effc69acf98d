"""Join the ration's rows to a formulation's columns, under the capacities and the budget."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.glop import Optimum, Program
from wfp_core.solver.network import Network
from wfp_core.solver.ration import Stage

_OVERFLOW_AIM_PENALTY = 1.0


@dataclass(frozen=True, eq=False)
class Supply:
    """A formulation's part of the program, over the ration's grams and then its own columns.

    cost:     money for each unit
    usage:    usage @ x <= capacities
    balance:  balance @ x == 0, or <= 0 where `is_slack`
    """

    cost: Floats
    usage: sparse.sparray
    balance: sparse.sparray
    is_slack: Flags


@dataclass(frozen=True, eq=False)
class Assembly:
    """Rows: ration, capacities, budget, balance. Columns: ration, overflow of each capacity and the budget, own."""

    program: Program
    foods: int
    ration_rows: int
    ration_columns: int
    limits: int
    budget_scale: float

    @property
    def first_own_column(self) -> int:
        return self.ration_columns + self.limits

    @property
    def first_balance_row(self) -> int:
        return self.ration_rows + self.limits

    def grams(self, optimum: Optimum) -> Floats:
        return np.maximum(optimum.values[: self.foods], 0)

    def share(self, optimum: Optimum) -> float:
        return float(optimum.values[self.foods])

    def own(self, optimum: Optimum) -> Floats:
        return np.maximum(optimum.values[self.first_own_column :], 0)

    def overflow(self, optimum: Optimum) -> Floats:
        return optimum.values[self.ration_columns : self.first_own_column]

    def prices(self, optimum: Optimum) -> tuple[Floats, float]:
        """The price of each capacity per tonne, and of the budget per unit of money."""
        prices = np.maximum(-optimum.duals[self.ration_rows : self.first_balance_row], 0)
        return (prices[:-1], float(prices[-1]) / self.budget_scale) if self.budget_scale else (prices, 0.0)


def assemble(network: Network, ration: Program, supply: Supply, stage: Stage, penalty: float = np.inf) -> Assembly:
    """With a finite `penalty`, each tonne over a capacity is allowed at that price."""
    foods, (ration_rows, ration_columns) = len(network.foods), ration.matrix.shape
    usage, limit, budget_scale = [supply.usage], network.capacities.mt, 0.0
    if stage.budget is not None:
        # Dividing by the cost of a typical tonne puts the budget row in the same units as the capacities.
        budget_scale = network.typical_cost
        usage.append(sparse.csr_array(supply.cost[None, :] / budget_scale))
        limit = np.append(limit, stage.budget / budget_scale)
    if stage.aim == "overflow":
        penalty = _OVERFLOW_AIM_PENALTY
    limits, own, elastic = len(limit), len(supply.cost) - foods, bool(np.isfinite(penalty))

    top, below = ration.matrix.tocoo(), sparse.vstack([*usage, supply.balance], format="coo")
    shifted = np.where(below.col < foods, below.col, below.col + ration_columns + limits - foods)
    rows = np.concatenate([top.row, ration_rows + below.row, ration_rows + np.arange(limits)])
    columns = np.concatenate([top.col, shifted, ration_columns + np.arange(limits)])
    entries = np.concatenate([top.data, below.data, -np.ones(limits)])
    shape = ration_rows + below.shape[0], ration_columns + limits + own

    cost = np.concatenate([ration.cost, np.full(limits, penalty if elastic else 0.0), np.zeros(own)])
    cost[:foods] += stage.cost_weight * supply.cost[:foods]
    cost[shape[1] - own :] += stage.cost_weight * supply.cost[foods:]
    program = Program(
        cost,
        sparse.csr_array((entries, (rows, columns)), shape=shape),
        np.concatenate([ration.row_low, np.full(limits, -np.inf), np.where(supply.is_slack, -np.inf, 0.0)]),
        np.concatenate([ration.row_high, limit, np.zeros(len(supply.is_slack))]),
        np.concatenate([ration.low, np.zeros(limits + own)]),
        np.concatenate([ration.high, np.full(limits, np.inf if elastic else 0.0), np.full(own, np.inf)]),
        cost_unit=1.0 if stage.aim == "overflow" else network.typical_cost / 100,
    )
    return Assembly(program, foods, ration_rows, ration_columns, limits, budget_scale)
