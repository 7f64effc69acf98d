"""The one kind of row that ties a network's flows together. For each limit l, with x_ka tonnes of food k on arc a:

    the sum over k and a of  w_lka * x_ka  +  the sum over decisions d of  v_ld * y_d  <=  most_l

The weights may have either sign. A lower bound is kept as the upper bound of the negated sum, so that no dual price is
negative. A soft limit may be missed, at its penalty for each tonne.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints, totals
from wfp_core.solver.problem.flows import Flows


@dataclass(frozen=True, eq=False)
class Limits:
    """`penalty` is infinite for a hard limit. The weights are the sum of two parts, which keeps them sparse.

    `of_arc` (arcs by limits) counts all foods alike. A tally is a set of arcs, marked in `tallies` (arcs by tallies),
    and `of_tally` has a row for each food and tally in turn. `of_decision` is by decision and limit.

    `allow_less` is whether any rations that can be delivered still can if they lose some grams.
    """

    most: Floats
    penalty: Floats
    of_arc: sparse.csr_array
    tallies: sparse.csr_array
    of_tally: sparse.csr_array
    of_decision: sparse.csr_array
    allow_less: bool = True

    def __len__(self) -> int:
        return len(self.most)

    @property
    def _weights(self) -> dict[str, Any]:
        return {"of_arc": self.of_arc, "of_tally": self.of_tally, "of_decision": self.of_decision}

    @cached_property
    def is_soft(self) -> Flags:
        return np.isfinite(self.penalty)

    @cached_property
    def is_signed(self) -> Flags:
        """Whether some weight is negative."""
        negative = [part.indices[part.data < 0] for part in self._weights.values()]
        return np.bincount(np.concatenate(negative), minlength=len(self)) > 0

    @cached_property
    def is_capacity(self) -> Flags:
        """Whether it is hard, and can only be used up."""
        return ~self.is_soft & ~self.is_signed & (self.most >= 0)

    @cached_property
    def counts_all_foods(self) -> Flags:
        return np.bincount(self.of_arc.indices, minlength=len(self)) > 0

    @cached_property
    def unsigned(self) -> "Limits":
        """What these count is the size of the terms that each limit adds up."""
        return replace(self, **{name: abs(part) for name, part in self._weights.items()})

    def without(self, lifted: Flags) -> "Limits":
        """Nothing counts towards these."""
        kept = sparse.diags_array(1.0 - lifted)
        weights: dict[str, Any] = {name: sparse.csr_array(part @ kept) for name, part in self._weights.items()}
        return replace(self, most=np.where(lifted, abs(self.most), self.most), **weights)

    def terms(self, flows: Flows) -> tuple[Ints, Ints, Floats]:
        """(limit, entry of the flows, what it counts) for each term that is not 0."""
        entry, limit, weight = _rows(self.of_arc, flows.arcs)
        tallied, tally, _ = _rows(self.tallies, flows.arcs)
        term, own_limit, own_weight = _rows(self.of_tally, flows.foods[tallied] * self.tallies.shape[1] + tally)
        entry = np.concatenate([entry, tallied[term]])
        return np.concatenate([limit, own_limit]), entry, np.concatenate([weight, own_weight]) * flows.mt[entry]

    def usage(self, flows: Flows, columns: Ints, width: int) -> sparse.csr_array:
        """What these flows count, by limit and by the column that each belongs to."""
        limit, entry, counted = self.terms(flows)
        return sparse.csr_array((counted, (limit, columns[entry])), shape=(len(self), width))

    def used(self, flows: Flows) -> Floats:
        limit, _, counted = self.terms(flows)
        return totals(limit, counted, len(self)) + (flows.decided @ self.of_decision if len(flows.decided) else 0.0)

    def charged(self, cost: Floats, prices: Floats) -> Floats:
        """By food and arc:  cost_ka + the sum over l of price_l * w_lka."""
        charged: Floats = cost + self.of_arc @ prices
        if self.of_tally.nnz:
            by_tally = (self.of_tally @ prices).reshape(len(cost), -1)
            arcs, tallies = self._tallied
            charged[:, arcs] += (tallies @ by_tally.T).T
        return charged

    def drawn_on(self, is_chosen: Flags, shape: tuple[int, ...]) -> Flags:
        """By food and arc, whether it uses any of the chosen limits that are capacities."""
        return self.charged(np.zeros(shape), (is_chosen & self.is_capacity).astype(float)) > 0

    @cached_property
    def _tallied(self) -> tuple[Ints, sparse.csr_array]:
        arcs = np.flatnonzero(np.diff(self.tallies.indptr))
        return arcs, self.tallies[arcs]


NO_LIMITS = Limits(np.zeros(0), np.zeros(0), *(sparse.csr_array((0, 0)) for _ in range(4)))


def _rows(matrix: sparse.csr_array, rows: Ints) -> tuple[Ints, Ints, Floats]:
    """(position in `rows`, column, value) for each entry in those rows."""
    if not matrix.nnz or not len(rows):
        return np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0)
    picked = matrix[rows]
    return np.repeat(np.arange(len(rows)), np.diff(picked.indptr)), picked.indices.astype(np.int64), picked.data
