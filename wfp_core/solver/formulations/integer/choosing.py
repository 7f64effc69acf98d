"""The integer program: the rations alone, with what is known of the flows as cuts.

For each food k of a whole ration, with grams R_k, a choice y_k and a count of steps n_k:

    portion_k * y_k <= R_k <= most_k * y_k,    R_k == step * n_k,    the sum of y_k <= max_foods
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats
from wfp_core.scenario.tables import MOST_WHOLE_GRAMS
from wfp_core.solver.control import Control
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.rations import Portions, Rations, Specification
from wfp_core.solver.problem.reach import priced_costs
from wfp_core.solver.programs.coupling import Coupling
from wfp_core.solver.programs.glop import Program
from wfp_core.solver.programs.scip import minimise_whole
from wfp_core.solver.programs.solution import Duals
from wfp_core.solver.programs.stage import Stage

# SCIP sees the objective and the cuts at about this size.
_SCALE = 1e3
_A_TRACE = 1e-9


class Cut(NamedTuple):
    """per_gram @ R - credit is at most what the flows add to the objective or, if `is_limit`, at most 0."""

    per_gram: Floats
    credit: float
    is_limit: bool = False

    @classmethod
    def at(cls, duals: Duals, problem: FlowProblem, stage: Stage) -> "Cut":
        network = problem.network
        funds = stage.funds
        coupling = Coupling(network, stage)
        weights = coupling.account_weights + funds.account_prices(duals.funds, network.accounts.count)
        per_gram = problem.rations.per_gram(priced_costs(problem, weights, duals.limits))
        prices = np.append(duals.limits, duals.funds * network.typical_cost)
        credit = float(prices @ coupling.most) - coupling.best_decisions(prices)[1]
        return cls(np.where(np.abs(per_gram) < 1e-100, 0.0, per_gram), credit, stage.aim in ("share", "coverage"))


class Choice(NamedTuple):
    """The least and most grams of the chosen foods, the grams and the `lumps` chosen, and a bound on the objective."""

    bounds: tuple[Floats, Floats]
    grams: Floats
    lumps: Floats
    bound: float


def _most_grams(spec: Specification, portions: Portions, may_want_more: bool) -> Floats:
    """No food is needed for the diet beyond the amount at which it alone meets every minimum that it helps with."""
    useful = np.fmax.reduce(spec.enough_alone()[spec.is_minimum], initial=0.0)
    allowed = spec.most_grams(MOST_WHOLE_GRAMS)
    return allowed if may_want_more else np.minimum(np.maximum(useful, portions.least) + portions.step, allowed)


def bounds_of(rations: Rations, grams: Floats) -> tuple[Floats, Floats]:
    """The least and most grams that keep these whole rations' foods and, if they come in steps, their amounts."""
    low = np.zeros(grams.shape)
    high = np.full(grams.shape, np.inf)
    for at, portions in enumerate(spec.portions for spec in rations.specs):
        if portions and portions.step:
            low[at] = high[at] = (portions.step * (grams[at] / portions.step).round()).round(9) + 0.0
        elif portions:
            low[at] = np.where(grams[at] > _A_TRACE, portions.least, 0.0)
            high[at] = np.where(grams[at] > _A_TRACE, np.inf, 0.0)
    return low, high


@dataclass
class RationChoice:
    """`program` is a stage's over the rations, and `size` the rough size of its objective.

    Columns: those of `program`, the flows' part of the objective, then y and n for each food of a whole ration.
    `is_lump` marks the program's own columns that are 0 or 1.
    Under a limit with negative weights, a plan `may_want_more` of a food than the diet needs.
    """

    rations: Rations
    program: Program
    size: float
    cuts: list[Cut] = field(default_factory=list)
    may_want_more: bool = False
    is_lump: Flags | None = None

    def __post_init__(self) -> None:
        whole = [(at, spec, spec.portions) for at, spec in enumerate(self.rations.specs) if spec.portions]
        foods = self.rations.foods
        self.columns = np.ravel([at * foods + np.arange(foods) for at, _, _ in whole]).astype(np.int64)
        self.least = np.ravel([portions.least for _, _, portions in whole])
        self.most = np.ravel([_most_grams(spec, portions, self.may_want_more) for _, spec, portions in whole])
        self.most_foods = whole[0][2].most_foods if whole else 0.0
        self.step = whole[0][2].step if whole else 0.0

    def best(
        self, control: Control, work: float = np.inf, most: float = np.inf, hint: tuple[Floats, Floats] | None = None
    ) -> Choice | None:
        """`work` and `most` are as for `minimise_whole`. `hint` has the grams and the lumps of a good choice."""
        program = self._with_portions()
        width = len(self.program.cost)
        count = len(self.columns)
        lumps = np.flatnonzero([] if self.is_lump is None else self.is_lump)
        is_integer = np.arange(len(program.cost)) > width
        is_integer[lumps] = True
        start = hint and np.append(hint[1][: len(lumps)], self._integers(hint[0]))
        found = minimise_whole(program, is_integer, control, work, most, start)
        if found is None:
            return None
        grams = found.values[: self.rations.may_hold.size].copy()
        is_chosen, steps = np.split(found.values[width + 1 :].round(), [count])
        grams[self.columns] = self.step * steps if self.step else grams[self.columns] * is_chosen
        grams = grams.reshape(self.rations.may_hold.shape)
        low, high = bounds_of(self.rations, grams)
        grams = grams.clip(low, high)
        return Choice((low, high), grams, found.values[lumps].round() + 0.0, found.bound * self.size / _SCALE)

    def _integers(self, grams: Floats) -> Floats:
        own = grams.flat[self.columns]
        return np.concatenate([own > _A_TRACE, (own / self.step).round() if self.step else 0 * own])

    def _with_portions(self) -> Program:
        own = self.program
        count = len(self.columns)
        foods = self.rations.foods
        width = len(own.cost)
        each = sparse.eye_array(count)
        diagonal = sparse.diags_array
        grams = sparse.csr_array((np.ones(count), (np.arange(count), self.columns)), shape=(count, width))
        cut_rows, cut_limits, is_barred = self._cut_rows()
        counting = sparse.kron(sparse.eye_array(count // foods), np.ones((1, foods)))
        rows: list[tuple[list[Any], Any, Any]] = [
            ([own.matrix, None, None, None], own.row_low, own.row_high),
            (
                [sparse.csr_array(cut_rows[:, :width]), sparse.csr_array(cut_rows[:, width:]), None, None],
                -np.inf,
                cut_limits,
            ),
            ([grams, None, diagonal(-self.least), None], 0.0, np.inf),
            ([grams, None, diagonal(-self.most), None], -np.inf, 0.0),
            ([None, None, counting, None], 0.0, self.most_foods),
            ([grams * bool(self.step), None, None, -self.step * each], 0.0, 0.0),
        ]
        heights = [next(block for block in blocks if block is not None).shape[0] for blocks, _, _ in rows]
        low, high = (
            np.concatenate([np.broadcast_to(row[side], height) for row, height in zip(rows, heights, strict=True)])
            for side in (1, 2)
        )
        most_steps = np.floor(self.most / self.step + 1e-9) if self.step else np.zeros(count)
        return Program(
            np.concatenate([own.cost * _SCALE / self.size, [1.0], np.zeros(2 * count)]),
            sparse.csr_array(sparse.block_array([blocks for blocks, _, _ in rows])),
            low,
            high,
            np.concatenate([own.low, np.zeros(1 + 2 * count)]),
            np.concatenate([np.where(is_barred, 0.0, own.high), [np.inf], np.ones(count), most_steps]),
        )

    def _cut_rows(self) -> tuple[Floats, Floats, np.ndarray]:
        """The rows, their upper limits, and the grams that cannot be delivered at all."""
        width = len(self.program.cost)
        rows = np.zeros((len(self.cuts), width + 1))
        limits = np.zeros(len(self.cuts))
        for at, cut in enumerate(self.cuts):
            largest = np.abs(cut.per_gram[np.isfinite(cut.per_gram)]).max(initial=0.0)
            scale = (abs(cut.credit) or largest or 1.0) if cut.is_limit else self.size
            rows[at, : cut.per_gram.size] = cut.per_gram.ravel() * _SCALE / scale
            rows[at, width] = 0.0 if cut.is_limit else -1.0
            limits[at] = cut.credit * _SCALE / scale
        is_barred = np.isinf(rows).sum(axis=0) > 0
        return np.where(is_barred | (np.abs(rows) < 1e-12), 0.0, rows), limits, is_barred[:width]
