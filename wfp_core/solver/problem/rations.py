"""The rations: the limits on each, and the points that it feeds."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints, first_of_each, totals

FOOD_AGAINST_NUTRIENT = 0.1


class Limit(NamedTuple):
    """The cell of the scenario that a row enforces. `about` is the table that declares `name`.

    A minimum that `is_important` is part of a full ration, but not of its share in a shortage. If it also `has_floor`,
    it still holds at its ration's floor.
    """

    table: str
    row: int
    column: str
    about: str
    name: str
    amount: float
    is_important: bool = False
    has_floor: bool = False

    @property
    def is_minimum(self) -> bool:
        return self.column.startswith("min")


@dataclass(frozen=True, eq=False)
class Portions:
    """What makes a ration whole. A food has 0 grams or its `least`, in multiples of `step` if that is not 0."""

    least: Floats
    most_foods: float
    step: float


class Energy(NamedTuple):
    """The nutrient that is energy, and how much of it a gram of each food gives."""

    name: str
    amounts: Floats


@dataclass(frozen=True, eq=False)
class Rules:
    """`amounts` has a row for each of `limits`: what one gram of each food counts towards it."""

    name: str
    limits: tuple[Limit, ...]
    amounts: Floats
    may_hold: Flags
    portions: Portions | None = None
    energy: Energy | None = None

    @cached_property
    def scale(self) -> Floats:
        return np.array([limit.amount or 1.0 for limit in self.limits])

    @cached_property
    def is_minimum(self) -> Flags:
        return np.array([limit.is_minimum for limit in self.limits], bool)

    @cached_property
    def is_nutrient_minimum(self) -> Flags:
        return self.is_minimum & np.array([limit.about == "nutrients" for limit in self.limits], bool)

    @cached_property
    def is_important(self) -> Flags:
        return np.array([limit.is_important for limit in self.limits], bool)

    @cached_property
    def has_floor(self) -> Flags:
        return np.array([limit.has_floor for limit in self.limits], bool)

    @cached_property
    def coverage_weights(self) -> Floats:
        """Nutrient minimums count alike. That of a food counts only where it has given way, and then for less."""
        weights = np.where(self.is_nutrient_minimum, 1.0, FOOD_AGAINST_NUTRIENT * self.is_important)
        return weights / (weights.sum() or 1.0)

    def share_given(self, grams: Floats) -> float:
        """The share of the essential minimums that a basket meets."""
        return float((self.amounts @ grams / self.scale)[self.is_minimum & ~self.is_important].min(initial=1.0))

    def with_limit(self, limit: Limit, amounts: Floats) -> "Rules":
        return replace(self, limits=(*self.limits, limit), amounts=np.vstack([self.amounts, amounts]))

    def without(self, dropped: list[int]) -> "Rules":
        kept = [row for row in range(len(self.limits)) if row not in dropped]
        return replace(self, limits=tuple(self.limits[row] for row in kept), amounts=self.amounts[kept])


@dataclass(frozen=True, eq=False)
class Rations:
    """A ration is one basket in grams a day, the same for all whom it feeds. Several may follow the same `rules`.

    Each entry of `ration`, `point` and `mt_per_gram` says how many tonnes a point needs for each gram of a ration.
    The entries of one `distribution` are those that would have the same basket even if it were not steady.
    """

    foods: int
    rules: tuple[Rules, ...]
    ration: Ints
    point: Ints
    mt_per_gram: Floats
    distribution: Ints

    @classmethod
    def alone(cls, rules: Rules) -> "Rations":
        """One ration that needs a tonne for each gram, for questions about the diet only."""
        first = np.zeros(1, np.int64)
        return cls(len(rules.may_hold), (rules,), first, first, np.ones(1), first)

    def __len__(self) -> int:
        return len(self.rules)

    @cached_property
    def size(self) -> Floats:
        """The tonnes that each ration needs in all, for each gram."""
        return totals(self.ration, self.mt_per_gram, len(self))

    @cached_property
    def _demand(self) -> sparse.csr_array:
        shape = len(self), int(self.point.max(initial=-1)) + 1
        return sparse.csr_array((self.mt_per_gram, (self.ration, self.point)), shape=shape)

    def per_gram(self, landed: Floats) -> Floats:
        """By ration and food, the cost of one gram a day for all whom it feeds, from a tonne's by food and point."""
        return self._demand @ landed[:, : self._demand.shape[1]].T

    def tonnes(self, grams: Floats, points: int) -> Floats:
        """By food and point, what these grams, by ration and food, come to."""
        tonnes = np.zeros((self.foods, points))
        tonnes[:, : self._demand.shape[1]] = (self._demand.T @ grams).T
        return tonnes

    @cached_property
    def limits(self) -> tuple[Limit, ...]:
        """Ration by ration. These are the first rows of every program."""
        return tuple(limit for rules in self.rules for limit in rules.limits)

    @cached_property
    def ration_of_limit(self) -> Ints:
        return np.repeat(np.arange(len(self)), [len(rules.limits) for rules in self.rules]).astype(np.int64)

    @cached_property
    def scale(self) -> Floats:
        return np.concatenate([np.zeros(0), *(rules.scale for rules in self.rules)])

    @cached_property
    def is_minimum(self) -> Flags:
        return np.concatenate([np.zeros(0, bool), *(rules.is_minimum for rules in self.rules)])

    @cached_property
    def is_important(self) -> Flags:
        return np.concatenate([np.zeros(0, bool), *(rules.is_important for rules in self.rules)])

    @cached_property
    def has_floor(self) -> Flags:
        return np.concatenate([np.zeros(0, bool), *(rules.has_floor for rules in self.rules)])

    @property
    def are_whole(self) -> bool:
        return any(rules.portions for rules in self.rules)

    def regrouped(self, group: Ints) -> "Rations":
        """With a ration for each group of entries. Groups count from 0, and each takes the rules of its first entry."""
        rules = tuple(self.rules[ration] for ration in self.ration[first_of_each(group)])
        return replace(self, rules=rules, ration=group)

    def shares_given(self, grams: Floats) -> Floats:
        return np.array([rules.share_given(own) for rules, own in zip(self.rules, grams, strict=True)])

    @cached_property
    def is_zero(self) -> Flags:
        return np.array([limit.amount == 0 for limit in self.limits], bool)

    @cached_property
    def covered(self) -> Ints:
        """The limits that count towards coverage."""
        return np.flatnonzero(self._weights_within_rations)

    @cached_property
    def _weights_within_rations(self) -> Floats:
        return np.concatenate([np.zeros(0), *(rules.coverage_weights for rules in self.rules)])

    @cached_property
    def may_hold(self) -> Flags:
        return np.array([rules.may_hold for rules in self.rules], bool).reshape(len(self), self.foods)

    @cached_property
    def shares_of_limits(self) -> sparse.csr_array:
        """What a gram of each ration's foods (columns) gives of each limit (rows), as a share of the limit."""
        amounts = np.vstack([np.zeros((0, self.foods)), *(rules.amounts for rules in self.rules)])
        row, food = np.nonzero(amounts)
        entries = amounts[row, food] / self.scale[row], (row, self.ration_of_limit[row] * self.foods + food)
        return sparse.csr_array(entries, shape=(len(amounts), len(self) * self.foods))

    @cached_property
    def coverage_weights(self) -> Floats:
        """For each of `covered`. Rations count by their person-days."""
        weights = (self.size[self.ration_of_limit] * self._weights_within_rations)[self.covered]
        return weights / (weights.sum() or 1.0)

    def mean_coverage(self, grams: Floats) -> float:
        coverage = (self.shares_of_limits @ grams.ravel())[self.covered]
        return float(np.minimum(coverage, 1) @ self.coverage_weights)
