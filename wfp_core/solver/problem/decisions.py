"""The variables of a network that are no flows, such as whether to rent a hub. Limits and funds count them too."""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class Decisions:
    """Each lies between 0 and its `high`. `spending` is the money for each unit, by account and decision.

    One that `is_lump` is 0 or 1. A formulation alone treats it as any other, which relaxes the problem.
    """

    high: Floats
    is_lump: Flags
    spending: Floats

    @classmethod
    def none(cls, accounts: int) -> "Decisions":
        return cls(np.zeros(0), np.zeros(0, bool), np.zeros((accounts, 0)))

    def __len__(self) -> int:
        return len(self.high)

    def bounds(self, pinned: Floats | None) -> tuple[Floats, Floats]:
        """The least and the most of each, with those that are not NaN in `pinned` held there."""
        if pinned is None:
            return np.zeros(len(self)), self.high
        return np.nan_to_num(pinned), np.where(np.isnan(pinned), self.high, pinned)
