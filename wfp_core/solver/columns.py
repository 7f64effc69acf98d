"""The two kinds of column in the master program. A path is cut at its last hub, so camps share its first part."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints
from wfp_core.solver.glop import AT_LOWER
from wfp_core.solver.pricing import Trees
from wfp_core.solver.solution import Flows


@dataclass
class _Columns:
    """Parallel arrays. `status` is the basis status, and `idle` counts the rounds spent out of the basis."""

    food: Ints
    status: Ints
    idle: Ints

    def __len__(self) -> int:
        return len(self.food)

    def __getitem__(self, kept: np.ndarray) -> Self:
        return type(self)(*(getattr(self, field.name)[kept] for field in fields(self)))

    def __add__(self, other: Self) -> Self:
        pairs = ((getattr(self, field.name), getattr(other, field.name)) for field in fields(self))
        joined = (sparse.vstack(pair, "csr") if sparse.issparse(pair[0]) else np.concatenate(pair) for pair in pairs)
        return type(self)(*joined)


def _fresh(food: Ints) -> tuple[Ints, Ints, Ints]:
    return food, np.full(len(food), AT_LOWER), np.zeros(len(food), np.int64)


@dataclass
class TrunkPaths(_Columns):
    """Paths from a supplier to `hub`. `legs` marks each one's routes."""

    hub: Ints
    legs: sparse.csr_array

    @classmethod
    def shortest(cls, trees: Trees, food: Ints, hub: Ints) -> TrunkPaths:
        path, route = trees.trunk_paths(food, hub)
        legs = sparse.csr_array((np.ones(len(path)), (path, route)), shape=(len(food), trees.network.trunk))
        return cls(*_fresh(food), hub, legs)

    def entries(self) -> tuple[Ints, Ints]:
        """(path, route) for every leg."""
        return np.repeat(np.arange(len(self)), np.diff(self.legs.indptr)), self.legs.indices.astype(np.int64)

    def flows(self, mt: Floats) -> Flows:
        path, route = self.entries()
        return Flows(self.food[path], route, mt[path])


@dataclass
class Switches(_Columns):
    """Tonnes moved off a camp's usual last leg and onto `route`."""

    camp: Ints
    route: Ints

    @classmethod
    def onto(cls, food: Ints, camp: Ints, route: Ints) -> Switches:
        return cls(*_fresh(food), camp, route)
