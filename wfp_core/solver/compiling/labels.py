"""What the parts of a compiled network stand for in the scenario. The formulations never look at this."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import numpy as np
import pandas as pd

from wfp_core.arrays import Ints
from wfp_core.scenario.periods import Periods


class Step(IntEnum):
    """What an arc does with a tonne. One that is to GO_WITHOUT carries nothing: it stands in for a closing reserve."""

    BUY = 0
    TAKE_STOCK = 1
    SHIP = 2
    KEEP = 3
    HAND_OUT = 4
    BUY_WITH_CASH = 5
    GO_WITHOUT = 6


class LimitLabel(NamedTuple):
    """`subject` is a row of routes or rules for those kinds, and otherwise a site. `food` is -1 for several together.

    Foods are numbered in the order of their names.
    """

    kind: str
    subject: int
    food: int
    period: int


KINDS_OF_LIMIT = (
    *("suppliers", "hubs", "routes", "offers", "stores", "stocks", "retail_prices"),
    *("dated_stocks", "reserves", "rules", "rents", "minimum_orders", "fixed_costs"),
)
KINDS_OF_DECISION = ("hubs", "orders", "payments")
# The ration of a point that feeds all those which have no point of their own.
ANY_RATION = -1
# The site of the hubs' reserve, which they keep all together.
THE_HUBS = -1
# In place of a node's stream: all streams share the points where food is eaten, and those that hold a closing reserve.
EATEN = -1
IN_RESERVE = -2


@dataclass(frozen=True, eq=False)
class Labels:
    """By node: its `site`, `period`, `node_stream` and `ration`. The origin has no site or period.

    By arc: its `step`, its `stream`, the `route` that it ships on if any, and `arc_period`, in which it starts.
    By stream: its `lot`, each food's `use_by`, and the row of its `grant` if there are grants.
    By account: `account_period`, by whose end it has paid, and the row of its grant if there are grants.
    `route_ends` is by row of the routes table.

    `limits` has a column for each limit, and the fields of `LimitLabel` as rows. `decisions` is alike, with a grant's
    row as the subject of a payment.
    """

    sites: pd.Index
    foods: pd.Index
    periods: Periods
    site: Ints
    period: Ints
    node_stream: Ints
    ration: Ints
    step: Ints
    stream: Ints
    route: Ints
    arc_period: Ints
    lot: Ints
    use_by: Ints
    route_ends: Ints
    account_period: Ints
    limits: Ints = field(default_factory=lambda: np.zeros((4, 0), np.int64))
    decisions: Ints = field(default_factory=lambda: np.zeros((4, 0), np.int64))
    grant: Ints | None = None
    account_grant: Ints | None = None

    def limit(self, at: int) -> LimitLabel:
        kind, subject, food, period = self.limits[:, at].tolist()
        return LimitLabel(KINDS_OF_LIMIT[kind], subject, food, period)

    def points_at(self, role: int, site: Ints, period: Ints, ration: Ints | int = ANY_RATION) -> Ints:
        """The points where food is EATEN, or IN_RESERVE, at these sites and periods. -1 is none."""
        nodes = np.flatnonzero(self.node_stream == role)
        rations = int(max(self.ration.max(), np.max(ration, initial=0))) + 2
        table = np.full((len(self.periods), len(self.sites) + 1, rations), -1)
        first_point = np.count_nonzero(self.node_stream >= 0)
        table[self.period[nodes], self.site[nodes], self.ration[nodes]] = nodes - first_point
        own = table[period, site, ration]
        return np.where(own >= 0, own, table[period, site, ANY_RATION])
