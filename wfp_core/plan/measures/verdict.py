"""Whether anyone is short, and who is worst off.

A ration's share is that of the minimum which it meets least, so it is 0 as soon as one required food is missing. People
are therefore ranked and described by their energy, wherever their ration has a minimum for it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.wording import number, percent, span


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
    target: float = 1.0

    @classmethod
    def of(cls, row: Mapping[Any, Any]) -> "Received":
        """From a row of `camp_shares`."""
        return cls(**{field.name: row[field.name] for field in fields(cls)})

    @property
    def in_brief(self) -> str:
        """For a table's cell."""
        if not self.is_short:
            return "Full" if self.target == 1 else f"Planned at {percent(self.target)}"
        if not self.has_food:
            return "No food"
        against = f", target {percent(self.target)}" if self.target < 1 else ""
        if not math.isnan(self.energy):
            return f"{percent(min(self.energy, 1.0))} of energy{against}"
        return (f"{percent(self.share)} of ration" if 0 < self.share < 1 else "Incomplete") + against

    @property
    def in_words(self) -> str:
        """To follow “they get”."""
        return self.up_to(self)

    def up_to(self, most: "Received") -> str:
        """The same, for people who get anything from this to `most`."""
        if not most.has_food:
            return "no food" if self.is_short else "no food, as planned"
        target = span(percent(self.target), percent(most.target))
        kcal = f"{span(number(self.kcal), number(most.kcal))} kcal a day"
        if math.isnan(self.energy):
            of_ration = self._of_ration(most, target)
            return of_ration if math.isnan(self.kcal) else f"{kcal} ({of_ration})"
        need = f"{span(percent(self.energy), percent(most.energy))} of the need"
        if self.is_short and self.energy >= most.target * (1 - TOLERANCE):
            return f"{kcal} ({need}) but not {f'the planned {target} of ' * (self.target < 1)}every minimum"
        standing = f"short of the {target} target" if self.is_short else f"planned at {target}"
        return f"{kcal} ({need}; {standing})" if self.target < 1 else f"{kcal} ({need})"

    def _of_ration(self, most: "Received", target: str) -> str:
        if not self.is_short:
            return "a full ration" if self.target == 1 else f"a ration planned at {target}"
        share = span(percent(self.share), percent(most.share))
        given = f"{share} of a full ration" if most.share > 0 and self.share < 1 else "an incomplete ration"
        return f"{given}, short of the {target} target" if self.target < 1 else given


def range_received(camp_shares: pd.DataFrame) -> tuple[Received, Received]:
    """The least and the most of each figure in these rows. If any row is short, both are."""
    figures = camp_shares[[field.name for field in fields(Received)]].to_dict("list")
    is_short = any(figures["is_short"])
    least, most = ({name: end(cells) for name, cells in figures.items()} for end in (np.min, np.max))
    return Received.of(least | {"is_short": is_short}), Received.of(most | {"is_short": is_short})


def need_met(table: pd.DataFrame) -> pd.Series:
    """For rows with `energy` and `share`: the share of the energy need, up to 1, or else that of a full ration."""
    return table["energy"].mask(table["energy"] >= 1 - TOLERANCE, 1.0).fillna(table["share"])


def need_met_up_to_target(table: pd.DataFrame) -> pd.Series:
    """Energy beyond the target is a by-product of other minimums, so it is neither a gain nor a loss."""
    met = need_met(table)
    return met.mask(met >= table["target"] * (1 - TOLERANCE), table["target"])


def worst_first(camp_shares: pd.DataFrame) -> pd.DataFrame:
    """Those who get least first, whatever their target."""
    order = pd.DataFrame(
        {
            "has_food": camp_shares["has_food"],
            "need_met": need_met(camp_shares).round(6),
            "share": camp_shares["share"].round(6),
            "meets_target": ~camp_shares["is_short"],
        }
    )
    return camp_shares.loc[order.sort_values(list(order.columns), kind="stable").index]


def shortest_first(camp_shares: pd.DataFrame) -> pd.DataFrame:
    """As `worst_first`, but a small ration that is as planned never hides a larger one that is short."""
    return worst_first(camp_shares).sort_values("is_short", ascending=False, kind="stable")
