"""The order in which shares rise: every ration to its floor, then each priority in turn to its target.

Within a tier it is leximin. The lowest shares rise together as one level, until one of them reaches its cap, meets a
share that was higher from the start, or is held down.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.problem.rations import Rations

FULL_WITHIN = 1e-8
# Shares this close rise together.
_LEVEL_WITHIN = 1e-6


def tiers_of(rations: Rations) -> Iterator[Floats]:
    """For each tier, the share to which each entry may rise in it."""
    target, floor, rank = rations.priorities
    if floor.any():
        yield floor
    for own in np.unique(rank):
        yield np.where(rank == own, target, 0.0)


@dataclass(eq=False)
class Tier:
    """For rations or their entries: each one's `cap`, the share that it has `secured` before, and its `level` now."""

    cap: Floats
    secured: Floats

    def __post_init__(self) -> None:
        self.level = self.secured.copy()
        self.is_open: Flags = self.level < self.cap - FULL_WITHIN

    @property
    def rising(self) -> Flags:
        return np.asarray(self.is_open & (self.level <= self.level[self.is_open].min() + _LEVEL_WITHIN))

    @property
    def levels(self) -> tuple[float, float]:
        """The least and the most to which the level can go in the next stage."""
        rising = self.rising
        least = min(self.secured[rising].max(), self.level[rising].min())
        return float(least), float(np.where(rising, self.cap, self.level)[self.is_open].min())

    def reach(self, level: float) -> bool:
        """Note the stage's level. Returns whether it got all the way, so that nobody is held down."""
        most = self.levels[1]
        self.level[self.rising] = level
        self.is_open &= self.level < self.cap - FULL_WITHIN
        return level >= most - FULL_WITHIN

    def hold(self, is_held: Flags) -> None:
        self.is_open &= ~is_held
