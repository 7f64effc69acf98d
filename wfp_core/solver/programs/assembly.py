"""Join the rations' rows to a formulation's columns, under the coupling rows."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.network import Network
from wfp_core.solver.programs.coupling import Coupling
from wfp_core.solver.programs.glop import Optimum, Program
from wfp_core.solver.programs.solution import Duals
from wfp_core.solver.programs.stage import Stage

# Sums that should cancel leave this much of a typical tonne's cost behind, and GLOP would take it seriously.
_ROUNDING = 1e-11
# The same in tonnes, where weights of both signs meet.
_CANCELLED = 1e-13


@dataclass(frozen=True, eq=False)
class Supply:
    """A formulation's part of the program, over the rations' grams and then its own columns.

    spending:  money for each unit, by account
    usage:     usage @ x <= the most of each limit
    balance:   balance @ x == 0, or >= 0 with `may_exceed`
    """

    spending: Floats
    usage: sparse.sparray
    balance: sparse.sparray
    may_exceed: bool = False

    @property
    def cost(self) -> Floats:
        return self.spending.sum(axis=0)

    def with_decisions(self, network: Network) -> "Supply":
        """As further columns."""
        if not len(network.decisions):
            return self
        no_balance = sparse.csr_array((self.balance.shape[0], len(network.decisions)))
        return Supply(
            np.hstack([self.spending, network.decisions.spending]),
            sparse.hstack([self.usage, network.limits.of_decision.T]),
            sparse.hstack([self.balance, no_balance]),
            self.may_exceed,
        )


@dataclass(frozen=True, eq=False)
class PriceRange:
    """A tonne of each coupling row costs `low`, and a tonne over it `high`. So its dual stays between the two."""

    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Assembly:
    """Rows: rations, coupling, balance. Columns: rations, overflows, the formulation's own, decisions.

    Only the coupling rows that can bind are `present`. Their dual prices lie within `range`.
    """

    problem: FlowProblem
    program: Program
    ration_rows: int
    ration_columns: int
    present: Ints
    range: PriceRange

    @property
    def coupling_rows(self) -> int:
        return len(self.range.low)

    @property
    def first_own_column(self) -> int:
        return self.ration_columns + len(self.present)

    @property
    def first_decision_column(self) -> int:
        return len(self.program.cost) - len(self.problem.network.decisions)

    @property
    def first_balance_row(self) -> int:
        return self.ration_rows + len(self.present)

    def grams(self, optimum: Optimum) -> Floats:
        shape = self.problem.rations.may_hold.shape
        return np.maximum(optimum.values[: shape[0] * shape[1]], 0).reshape(shape)

    def level(self, optimum: Optimum) -> float:
        return float(optimum.values[self.problem.rations.may_hold.size])

    def own(self, optimum: Optimum) -> Floats:
        return np.maximum(optimum.values[self.first_own_column : self.first_decision_column], 0)

    def decided(self, optimum: Optimum) -> Floats:
        return np.maximum(optimum.values[self.first_decision_column :], 0)

    @property
    def is_lump(self) -> Flags:
        """By column."""
        return np.append(np.zeros(self.first_decision_column, bool), self.problem.network.decisions.is_lump)

    def overflow(self, optimum: Optimum) -> Floats:
        """For each coupling row, in tonnes or their typical cost."""
        return self._for_every_row(optimum.values[self.ration_columns : self.first_own_column])

    def prices(self, optimum: Optimum) -> Floats:
        """For each coupling row, of a tonne or its typical cost."""
        above = np.maximum(-optimum.duals[self.ration_rows : self.first_balance_row], 0)
        return self.range.low + self._for_every_row(above)

    def duals(self, optimum: Optimum) -> Duals:
        return duals_of(self.problem, self.prices(optimum), optimum)

    def _for_every_row(self, values: Floats) -> Floats:
        spread = np.zeros(self.coupling_rows)
        spread[self.present] = values
        return spread


def duals_of(problem: FlowProblem, prices: Floats, optimum: Optimum) -> Duals:
    """From the price of each coupling row, and the optimum of a program that starts with the rations' rows."""
    limits, funds = np.split(prices, [len(problem.network.limits)])
    return Duals(limits, funds / problem.network.typical_cost, optimum.duals[: len(problem.rations.requirements)])


def assemble(
    problem: FlowProblem, rations: Program, supply: Supply, stage: Stage, prices: PriceRange | None = None
) -> Assembly:
    """Without `prices`, only the stage's aim can let a limit overflow."""
    network = problem.network
    grams = problem.rations.may_hold.size
    own = supply.spending.shape[1] - grams
    supply = supply.with_decisions(network)
    least_decided, most_decided = network.decisions.bounds(stage.decided)
    ration_rows, ration_columns = rations.matrix.shape
    money = stage.funds.drawn(supply.spending) / network.typical_cost
    money[np.abs(money) < _ROUNDING] = 0.0
    coupling = Coupling(network, stage)
    prices = prices or PriceRange(np.zeros(len(coupling)), _penalties(stage, len(coupling)))
    prices = PriceRange(np.minimum(prices.low, coupling.penalty), np.minimum(prices.high, coupling.penalty))
    usage = sparse.vstack([supply.usage, sparse.coo_array(money)], format="csr")
    usage.data[np.abs(usage.data) < _CANCELLED] = 0.0
    usage.eliminate_zeros()
    # A row that no column touches is still broken if its bound is negative.
    present = np.flatnonzero(((np.diff(usage.indptr) > 0) | (coupling.most < 0)) & (coupling.penalty > 0))
    count = len(present)

    top = rations.matrix.tocoo()
    below = sparse.vstack([usage[present], supply.balance], format="coo")
    shifted = np.where(below.col < grams, below.col, below.col + ration_columns + count - grams)
    rows = np.concatenate([top.row, ration_rows + below.row, ration_rows + np.arange(count)])
    columns = np.concatenate([top.col, shifted, ration_columns + np.arange(count)])
    entries = np.concatenate([top.data, below.data, -np.ones(count)])
    shape = ration_rows + below.shape[0], ration_columns + count + own + len(network.decisions)

    penalties = (prices.high - prices.low)[present]
    is_elastic = np.isfinite(penalties)
    money_cost = coupling.account_weights @ supply.spending + prices.low @ usage
    money_cost[np.abs(money_cost) < _ROUNDING * network.typical_cost] = 0.0
    cost = np.concatenate([rations.cost, np.where(is_elastic, penalties, 0.0), money_cost[grams:]])
    cost[:grams] += money_cost[:grams]
    balances = supply.balance.shape[0]
    program = Program(
        cost,
        sparse.csr_array((entries, (rows, columns)), shape=shape),
        np.concatenate([rations.row_low, np.full(count, -np.inf), np.zeros(balances)]),
        np.concatenate(
            [rations.row_high, coupling.most[present], np.full(balances, np.inf if supply.may_exceed else 0.0)]
        ),
        np.concatenate([rations.low, np.zeros(count + own), least_decided]),
        np.concatenate([rations.high, np.where(is_elastic, np.inf, 0.0), np.full(own, np.inf), most_decided]),
        cost_unit=1.0 if stage.counts_tonnes else network.typical_cost / 100,
    )
    return Assembly(problem, program, ration_rows, ration_columns, present, prices)


def _penalties(stage: Stage, rows: int) -> Floats:
    """For a tonne over each coupling row."""
    if stage.penalties is not None:
        return stage.penalties
    return np.full(rows, 1.0 if stage.aim == "overflow" else np.inf)
