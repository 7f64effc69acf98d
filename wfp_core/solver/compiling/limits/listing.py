"""Collect limits, decisions and their terms, a whole array at a time."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling.labels import EATEN, KINDS_OF_DECISION, KINDS_OF_LIMIT, Labels, Step
from wfp_core.solver.compiling.name_order import food_rows, ranks
from wfp_core.solver.problem.decisions import Decisions
from wfp_core.solver.problem.limits import Limits
from wfp_core.solver.problem.network import Network

Whole = Ints | int
_Entries = list[tuple[Any, ...]]


class LimitList:
    """Arguments are broadcast against each other. `food_row` is each food's row of the commodities table."""

    def __init__(self, scenario: Scenario, network: Network, labels: Labels) -> None:
        self.scenario = scenario
        self.network = network
        self.labels = labels
        self.food_row = food_rows(scenario)
        self.allow_less = True
        self._limits: _Entries = []
        self._of_arc: _Entries = []
        self._tallies: _Entries = []
        self._of_tally: _Entries = []
        self._decisions: _Entries = []
        self._of_decision: _Entries = []
        self._spending: _Entries = []
        self._limit_count = self._tally_count = self._decision_count = 0

    @cached_property
    def site_rank(self) -> Ints:
        """Each site's place in the order of their names."""
        return ranks(self.labels.sites.tolist())

    @cached_property
    def is_issue(self) -> Flags:
        """By arc, whether it hands food out in kind."""
        return np.asarray((self.labels.node_stream[self.network.head] == EATEN) & ~self.is_step(Step.BUY_WITH_CASH))

    @cached_property
    def delivered(self) -> Floats:
        """By food, the real tonnes for each one on an arc into a point. Those arcs count what would be issued."""
        return 1 - self.scenario.figures("commodities", "loss")[self.food_row]

    def is_step(self, step: Step) -> Flags:
        return np.asarray(self.labels.step == step)

    def declare(
        self, kind: str, most: Floats, subject: Whole, period: Whole, food: Whole = -1, penalty: Floats | float = np.inf
    ) -> Ints:
        """New limits, with nothing counted yet. Returns their numbers."""
        self._limits.append((most, penalty, KINDS_OF_LIMIT.index(kind), subject, food, period))
        self._limit_count += most.size
        return np.arange(self._limit_count - most.size, self._limit_count).reshape(most.shape)

    def count_arcs(self, limits: Ints, arcs: Ints) -> None:
        """Each tonne of any food."""
        self._of_arc.append((1.0, arcs, limits))

    def tally(self, arcs: Ints, group: Whole, groups: int) -> Ints:
        """A tally for each group of these arcs. Returns their numbers."""
        self._tallies.append((1.0, arcs, self._tally_count + group))
        self._tally_count += groups
        return np.arange(self._tally_count - groups, self._tally_count)

    def count_tallies(self, limits: Ints, tallies: Ints, foods: Ints, weight: Floats | float = 1.0) -> None:
        self._of_tally.append((weight, foods, tallies, limits))

    def decide(self, kind: str, subject: Ints, period: Whole, food: Whole, high: Floats | None = None) -> Ints:
        """New decisions, from 0 to `high`. Without that they are lumps, of 0 or 1. Returns their numbers."""
        most = 1.0 if high is None else high
        self._decisions.append((most, high is None, KINDS_OF_DECISION.index(kind), subject, food, period))
        self._decision_count += len(subject)
        return np.arange(self._decision_count - len(subject), self._decision_count)

    def count_decisions(self, limits: Ints, decisions: Ints, weight: Floats | float) -> None:
        self._of_decision.append((weight, decisions, limits))

    def spend(self, accounts: Ints, decisions: Ints, money: Floats | float) -> None:
        self._spending.append((money, accounts, decisions))

    def finished(self) -> tuple[Network, Labels]:
        network = self.network
        most, penalty, *of_limits = _joined(self._limits, 6)
        high, is_lump, *of_decisions = _joined(self._decisions, 6)
        weight, food, tally, limit = _joined(self._of_tally, 4)
        tallies = self._tally_count
        limits = Limits(
            most.astype(float),
            penalty.astype(float),
            _matrix(_joined(self._of_arc, 3), network.arcs, len(most)),
            _matrix(_joined(self._tallies, 3), network.arcs, tallies),
            _matrix([weight, food * tallies + tally, limit], network.foods * tallies, len(most)),
            _matrix(_joined(self._of_decision, 3), len(high), len(most)),
            self.allow_less,
        )
        spending = _matrix(_joined(self._spending, 3), network.accounts.count, len(high)).toarray()
        decisions = Decisions(high.astype(float), is_lump.astype(bool), spending)
        named = np.array(of_limits, np.int64), np.array(of_decisions, np.int64)
        return replace(network, limits=limits, decisions=decisions), replace(
            self.labels, limits=named[0], decisions=named[1]
        )


def _joined(entries: _Entries, fields: int) -> list[np.ndarray]:
    spread = [[np.zeros(0, np.int64)] * fields, *(np.broadcast_arrays(*each) for each in entries)]
    return [np.concatenate([each[field].ravel() for each in spread]) for field in range(fields)]


def _matrix(entries: list[np.ndarray], height: int, width: int) -> sparse.csr_array:
    values, rows, columns = entries
    if not len(values):
        return sparse.csr_array((height, width))
    matrix = sparse.csr_array((values.astype(float), (rows, columns)), shape=(height, width))
    matrix.eliminate_zeros()
    return matrix
