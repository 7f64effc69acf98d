"""Whether anyone is short, and who is worst off.

A ration's share is that of the minimum which it meets least, so it is 0 as soon as one required food is missing. People
are therefore ranked and described by their energy, wherever their ration has a minimum for it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import pandas as pd

from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.wording import number, percent


@dataclass(frozen=True)
class Received:
    """What one person gets in a day. `kcal` and `energy`, its share of the need, are NaN where they are not known.

    A ration `is_short` if it is below its target. One that is not may still be less than full.
    """

    kcal: float
    energy: float
    share: float
    has_food: bool
    is_short: bool

    @classmethod
    def of(cls, row: Mapping[Any, Any]) -> "Received":
        """From a row of `camp_shares`."""
        return cls(**{field.name: row[field.name] for field in fields(cls)})

    @property
    def in_brief(self) -> str:
        """For a table's cell."""
        if not self.has_food:
            return "No food"
        if not self.is_short:
            return "Full" if self.share == 1 else f"{percent(self.share)}, as planned"
        if not math.isnan(self.energy):
            return f"{percent(min(self.energy, 1.0))} of energy"
        return f"{percent(self.share)} of ration" if 0 < self.share < 1 else "Incomplete"

    @property
    def in_words(self) -> str:
        """To follow “they get”."""
        return self.up_to(self)

    def up_to(self, most: "Received") -> str:
        """The same, for people who get anything from this to `most`."""
        if not self.has_food:
            return "no food"
        if math.isnan(self.kcal):
            return self._of_ration(most)
        kcal = f"{_span(number(self.kcal), number(most.kcal))} kcal a day"
        if math.isnan(self.energy):
            return f"{kcal} ({self._of_ration(most)})"
        gaps = " but not every minimum" if self.is_short and self.energy >= 1 - TOLERANCE else ""
        return f"{kcal} ({_span(percent(self.energy), percent(most.energy))} of the need){gaps}"

    def _of_ration(self, most: "Received") -> str:
        if not self.is_short and self.share == 1:
            return "a full ration"
        share = _span(percent(self.share), percent(most.share))
        return f"{share} of a full ration" if 0 < self.share < 1 else "an incomplete ration"


def _span(low: str, high: str) -> str:
    return low if low == high else f"{low} to {high}"


def need_met(table: pd.DataFrame) -> pd.Series:
    """For rows with `energy` and `share`: the share of the energy need, up to 1, or else that of a full ration."""
    return table["energy"].mask(table["energy"] >= 1 - TOLERANCE, 1.0).fillna(table["share"])


def worst_first(camp_shares: pd.DataFrame) -> pd.DataFrame:
    order = pd.DataFrame(
        {
            "has_food": camp_shares["has_food"],
            "need_met": need_met(camp_shares).round(6),
            "share": camp_shares["share"].round(6),
            "is_full": ~camp_shares["is_short"],
        }
    )
    return camp_shares.loc[order.sort_values(list(order.columns), kind="stable").index]
