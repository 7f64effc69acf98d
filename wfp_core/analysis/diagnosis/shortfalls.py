"""An overrun's excess tonnes, gathered by the supplier, hub, route, store or stock that they belong to."""

from dataclasses import dataclass

import numpy as np

from wfp_core.analysis.naming import capacity_name, titled
from wfp_core.arrays import Flags, Floats, rows_where
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.labels import KINDS_OF_LIMIT, LimitLabel


@dataclass(frozen=True, eq=False)
class Shortfall:
    """What one capacity `has` and `lacks` in each period in which it is short."""

    compiled: Compiled
    capacity: LimitLabel
    has: dict[int, float]
    lacks: dict[int, float]

    @property
    def mt(self) -> float:
        """A store is enlarged once, and any other capacity in each period."""
        return self.lacks[self.worst] if self.capacity.kind == "stores" else sum(self.lacks.values())

    @property
    def worst(self) -> int:
        """The period that lacks most."""
        return max(self.lacks, key=self.lacks.__getitem__)

    @property
    def name(self) -> str:
        return capacity_name(self.compiled.scenario, self.capacity)

    @property
    def title(self) -> str:
        return titled(self.capacity.kind, self.name)

    @property
    def is_own(self) -> Flags:
        """For each of the problem's capacities, whether it is this one in some period."""
        kind, subject, food, _ = self.compiled.labels.limits
        own = self.capacity
        return np.asarray((kind == KINDS_OF_LIMIT.index(own.kind)) & (subject == own.subject) & (food == own.food))


def shortfalls(compiled: Compiled, excess: Floats) -> list[Shortfall]:
    """The largest first."""
    limits = compiled.problem.network.limits.most
    found: dict[LimitLabel, Shortfall] = {}
    for at in rows_where(excess > 0):
        capacity = compiled.labels.limit(at)
        shortfall = found.setdefault(capacity._replace(period=0), Shortfall(compiled, capacity, {}, {}))
        shortfall.has[capacity.period] = float(limits[at])
        shortfall.lacks[capacity.period] = float(excess[at])
    return sorted(found.values(), key=lambda shortfall: -shortfall.mt)
