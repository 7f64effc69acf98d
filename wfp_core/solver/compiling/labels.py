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
    *("dated_stocks", "reserves", "rules"),
)
# The site of the hubs' reserve, which they keep all together.
THE_HUBS = -1
# In place of a node's stream: all streams share the points where food is eaten, and those that hold a closing reserve.
EATEN = -1
IN_RESERVE = -2


@dataclass(frozen=True, eq=False)
class Labels:
    """By node: its `site`, `period` and `node_stream`. The origin has no site or period.

    By arc: its `step`, its `stream`, the `route` that it ships on if any, and `arc_period`, in which it starts.
    `use_by` is by stream and food, `route_ends` by row of the routes table, and `account_period` by account.
    `limits` has a column for each limit, and the fields of `LimitLabel` as rows.
    """

    sites: pd.Index
    foods: pd.Index
    periods: Periods
    site: Ints
    period: Ints
    node_stream: Ints
    step: Ints
    stream: Ints
    route: Ints
    arc_period: Ints
    use_by: Ints
    route_ends: Ints
    account_period: Ints
    limits: Ints = field(default_factory=lambda: np.zeros((4, 0), np.int64))

    def limit(self, at: int) -> LimitLabel:
        kind, subject, food, period = self.limits[:, at].tolist()
        return LimitLabel(KINDS_OF_LIMIT[kind], subject, food, period)

    def points_at(self, role: int, site: Ints, period: Ints) -> Ints:
        """The points where food is EATEN, or IN_RESERVE, at these sites and periods. -1 is none."""
        nodes = np.flatnonzero(self.node_stream == role)
        table = np.full((len(self.periods), len(self.sites) + 1), -1)
        table[self.period[nodes], self.site[nodes]] = nodes - np.count_nonzero(self.node_stream >= 0)
        return table[period, site]
