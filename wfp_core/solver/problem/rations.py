"""The rations: what each must hold, and the points that it feeds."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints, first_of_each, totals
from wfp_core.scenario.priorities import Priorities

FOOD_AGAINST_NUTRIENT = 0.1


class Requirement(NamedTuple):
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
class Specification:
    """`amounts` has a row for each of `requirements`: what one gram of each food counts towards it."""

    name: str
    requirements: tuple[Requirement, ...]
    amounts: Floats
    may_hold: Flags
    portions: Portions | None = None
    energy: Energy | None = None

    @cached_property
    def scale(self) -> Floats:
        return np.array([requirement.amount or 1.0 for requirement in self.requirements])

    @cached_property
    def is_minimum(self) -> Flags:
        return np.array([requirement.is_minimum for requirement in self.requirements], bool)

    @cached_property
    def is_nutrient_minimum(self) -> Flags:
        return self.is_minimum & np.array([requirement.about == "nutrients" for requirement in self.requirements], bool)

    @cached_property
    def is_important(self) -> Flags:
        return np.array([requirement.is_important for requirement in self.requirements], bool)

    @cached_property
    def has_floor(self) -> Flags:
        return np.array([requirement.has_floor for requirement in self.requirements], bool)

    @cached_property
    def coverage_weights(self) -> Floats:
        """Nutrient minimums count alike. That of a food counts only where it has given way, and then for less."""
        weights = np.where(self.is_nutrient_minimum, 1.0, FOOD_AGAINST_NUTRIENT * self.is_important)
        return weights / (weights.sum() or 1.0)

    def share_given(self, grams: Floats) -> float:
        """The share of the essential minimums that a basket meets."""
        return float((self.amounts @ grams / self.scale)[self.is_minimum & ~self.is_important].min(initial=1.0))

    def enough_alone(self) -> Floats:
        """By requirement and food, the grams at which that food alone meets it. NaN if it does not count."""
        amounts = np.array([requirement.amount for requirement in self.requirements])[:, None]
        return np.divide(amounts, self.amounts, out=np.full(self.amounts.shape, np.nan), where=self.amounts > 0)

    def most_grams(self, at_most: float) -> Floats:
        """Of each food, by the maximums."""
        return np.asarray(np.fmin.reduce(self.enough_alone()[~self.is_minimum], initial=at_most) * self.may_hold)

    def with_requirement(self, requirement: Requirement, amounts: Floats) -> "Specification":
        return replace(self, requirements=(*self.requirements, requirement), amounts=np.vstack([self.amounts, amounts]))

    def without(self, dropped: list[int]) -> "Specification":
        kept = [row for row in range(len(self.requirements)) if row not in dropped]
        return replace(self, requirements=tuple(self.requirements[row] for row in kept), amounts=self.amounts[kept])


class Coverage(NamedTuple):
    """The terms of the mean coverage: the share given of a `requirement`, up to a `cap`, at a `weight`."""

    requirement: Ints
    weight: Floats
    cap: Floats


class Extras(NamedTuple):
    """Further demand: each `entry` asks for this `share` of its tonnes again, at an optional `point`."""

    entry: Ints
    point: Ints
    share: Floats


_NO_EXTRAS = Extras(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))


@dataclass(frozen=True, eq=False)
class Rations:
    """A ration is one basket in grams a day, the same for all whom it feeds. Several may have the same specification.

    Each entry of `ration`, `point` and `mt_per_gram` says how many tonnes a point eats for each gram of a ration. By
    food, it needs `issued` tonnes for each of those. `priorities` are by entry too. The entries of one `distribution`
    are those that would have the same basket even if it were not steady.
    """

    specs: tuple[Specification, ...]
    ration: Ints
    point: Ints
    mt_per_gram: Floats
    distribution: Ints
    priorities: Priorities
    issued: Floats
    extras: Extras = _NO_EXTRAS

    @classmethod
    def alone(cls, spec: Specification, target: float = 1.0) -> "Rations":
        """One ration that needs a tonne for each gram, for questions about the diet only."""
        first = np.zeros(1, np.int64)
        priorities = Priorities(np.full(1, target), np.zeros(1), np.ones(1))
        return cls((spec,), first, first, np.ones(1), first, priorities, np.ones(len(spec.may_hold)))

    @property
    def foods(self) -> int:
        return len(self.issued)

    def __len__(self) -> int:
        return len(self.specs)

    @cached_property
    def size(self) -> Floats:
        """The tonnes that each ration needs in all, for each gram."""
        return totals(self.ration, self.mt_per_gram, len(self))

    @cached_property
    def target(self) -> Floats:
        """The share at which each ration is complete."""
        return self.highest(self.priorities.target)

    def highest(self, by_entry: Floats) -> Floats:
        """For each ration, the highest figure among its entries."""
        highest = np.zeros(len(self))
        np.maximum.at(highest, self.ration, by_entry)
        return highest

    @cached_property
    def demand(self) -> sparse.csr_array:
        """By ration and point, the tonnes for each gram, before any loss."""
        extras = self.extras
        point = np.append(self.point, extras.point)
        ration = np.append(self.ration, self.ration[extras.entry])
        mt = np.append(self.mt_per_gram, self.mt_per_gram[extras.entry] * extras.share)
        return sparse.csr_array((mt, (ration, point)), shape=(len(self), int(point.max(initial=-1)) + 1))

    def per_gram(self, landed: Floats) -> Floats:
        """By ration and food, the cost of one gram a day for all whom it feeds, from a tonne's by food and point."""
        return np.asarray(self.demand @ landed[:, : self.demand.shape[1]].T * self.issued)

    def tonnes(self, grams: Floats, points: int) -> Floats:
        """By food and point, what these grams, by ration and food, come to."""
        tonnes = np.zeros((self.foods, points))
        tonnes[:, : self.demand.shape[1]] = (self.demand.T @ (grams * self.issued)).T
        return tonnes

    @cached_property
    def requirements(self) -> tuple[Requirement, ...]:
        """Ration by ration. These are the first rows of every program."""
        return tuple(requirement for spec in self.specs for requirement in spec.requirements)

    @cached_property
    def ration_of_requirement(self) -> Ints:
        return np.repeat(np.arange(len(self)), [len(spec.requirements) for spec in self.specs]).astype(np.int64)

    @cached_property
    def scale(self) -> Floats:
        return np.concatenate([np.zeros(0), *(spec.scale for spec in self.specs)])

    @cached_property
    def is_minimum(self) -> Flags:
        return np.concatenate([np.zeros(0, bool), *(spec.is_minimum for spec in self.specs)])

    @cached_property
    def is_important(self) -> Flags:
        return np.concatenate([np.zeros(0, bool), *(spec.is_important for spec in self.specs)])

    @cached_property
    def has_floor(self) -> Flags:
        return np.concatenate([np.zeros(0, bool), *(spec.has_floor for spec in self.specs)])

    @property
    def are_whole(self) -> bool:
        return any(spec.portions for spec in self.specs)

    def regrouped(self, group: Ints) -> "Rations":
        """With a ration for each group of entries. Groups count from 0, and each takes the rules of its first entry."""
        specs = tuple(self.specs[ration] for ration in self.ration[first_of_each(group)])
        return replace(self, specs=specs, ration=group)

    def shares_given(self, grams: Floats) -> Floats:
        return np.minimum([spec.share_given(own) for spec, own in zip(self.specs, grams, strict=True)], self.target)

    @cached_property
    def is_zero(self) -> Flags:
        return np.array([requirement.amount == 0 for requirement in self.requirements], bool)

    @cached_property
    def may_hold(self) -> Flags:
        return np.array([spec.may_hold for spec in self.specs], bool).reshape(len(self), self.foods)

    @cached_property
    def shares_of_requirements(self) -> sparse.csr_array:
        """What a gram of each ration's foods (columns) gives of each requirement (rows), as a share of it."""
        amounts = np.vstack([np.zeros((0, self.foods)), *(spec.amounts for spec in self.specs)])
        row, food = np.nonzero(amounts)
        entries = amounts[row, food] / self.scale[row], (row, self.ration_of_requirement[row] * self.foods + food)
        return sparse.csr_array(entries, shape=(len(amounts), len(self) * self.foods))

    @cached_property
    def coverage(self) -> Coverage:
        """Rations count by their person-days. A steady ration counts once for each of its targets."""
        targets, target = np.unique(self.priorities.target, return_inverse=True)
        sizes = totals(self.ration * len(targets) + target, self.mt_per_gram, len(self) * len(targets))
        within = np.concatenate([np.zeros(0), *(spec.coverage_weights for spec in self.specs)])
        weights = sizes.reshape(len(self), len(targets))[self.ration_of_requirement] * within[:, None]
        requirement, target = np.nonzero(weights)
        return Coverage(requirement, weights[requirement, target] / (weights.sum() or 1.0), targets[target])

    def mean_coverage(self, grams: Floats) -> float:
        coverage = self.coverage
        given = (self.shares_of_requirements @ grams.ravel())[coverage.requirement]
        return float(np.minimum(given, coverage.cap) @ coverage.weight)
