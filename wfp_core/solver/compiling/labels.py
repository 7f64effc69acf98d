"""What the parts of a compiled network stand for in the scenario. The formulations never look at this."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import pandas as pd

from wfp_core.arrays import Ints
from wfp_core.scenario.periods import Periods


class Step(IntEnum):
    """What an arc does with a tonne."""

    BUY = 0
    TAKE_STOCK = 1
    SHIP = 2
    KEEP = 3
    HAND_OUT = 4
    BUY_WITH_CASH = 5


class Capacity(NamedTuple):
    """`subject` is a row of routes for that `kind`, and otherwise a site. `food` is -1 for all together.

    Foods are numbered in the order of their names.
    """

    kind: str
    subject: int
    food: int
    period: int


CAPACITY_KINDS = ("suppliers", "hubs", "routes", "offers", "stores", "stocks", "retail_prices")


@dataclass(frozen=True, eq=False)
class Labels:
    """For each node, its `site` and `period`. For each arc, its `step`, and the `route` that it ships on, if any.

    `capacities` has a column for each capacity, and the fields of `Capacity` as rows.
    """

    sites: pd.Index
    foods: pd.Index
    periods: Periods
    site: Ints
    period: Ints
    step: Ints
    route: Ints
    capacities: Ints

    def capacity(self, at: int) -> Capacity:
        kind, subject, food, period = self.capacities[:, at].tolist()
        return Capacity(CAPACITY_KINDS[kind], subject, food, period)
