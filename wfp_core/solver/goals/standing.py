"""Where each caseload stands while fair shares are being found."""

import copy
from dataclasses import dataclass, field, replace

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each, grouped
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.programs.stage import Stage


@dataclass
class Standing:
    """By entry: the `group` whose basket it gets, its `specs`, its `level` under that and its `floor`.

    An entry that `lacks_foods` has given up its other minimums for energy. One that is `topped_up` has kept them, and
    taken more of a food that is left over. `held_by` gives the limits that hold an entry down, unless it
    `lacks_money`.
    """

    group: Ints
    specs: np.ndarray
    level: Floats
    floor: Floats
    lacks_foods: Flags
    topped_up: Flags
    lacks_money: Flags
    held_by: dict[int, tuple[int, ...]] = field(default_factory=dict)

    @classmethod
    def at_nothing(cls, rations: Rations, group: Ints) -> "Standing":
        specs = np.empty(len(rations), object)
        specs[:] = rations.specs
        nothing = np.zeros(len(group))
        return cls(group, specs[rations.ration], nothing, nothing.copy(), nothing > 0, nothing > 0, nothing > 0)

    @property
    def groups(self) -> int:
        return int(self.group.max(initial=-1)) + 1

    def copy(self) -> "Standing":
        return Standing(*map(copy.copy, vars(self).values()))

    def split(self, *keys: np.ndarray) -> None:
        self.group = grouped(self.group, *keys)

    def rations(self, original: Rations) -> Rations:
        return replace(original, specs=tuple(self.specs[first_of_each(self.group)]), ration=self.group)

    def stage(self, funds: Funds) -> Stage:
        """One that keeps every level and floor."""
        first = first_of_each(self.group)
        return Stage("cost", self.level[first], funds=funds, essentials_only=True, floors=self.floor[first])


def members(kind: Ints, is_chosen: Flags) -> list[Ints]:
    """The chosen entries, kind by kind."""
    chosen = np.flatnonzero(is_chosen)
    chosen = chosen[np.argsort(kind[chosen], kind="stable")]
    return np.split(chosen, first_of_each(kind[chosen])[1:]) if len(chosen) else []
