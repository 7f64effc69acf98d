"""Colour the camps by their share of the ration, or by their cost per person."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from wfp_core.plan.model import Plan
from wfp_core.wording import money, percent

Colouring = Literal["", "share", "cost"]
# From ColorBrewer's YlOrRd and YlGnBu, which read in grey and to colour-blind eyes.
_SHARE_BANDS = (
    (1e-9, "#000000", "None"),
    (0.5, "#BD0026", "Under 50%"),
    (0.8, "#FD8D3C", "50 to 80%"),
    (1 - 1e-6, "#FED976", "80 to 99%"),
    (np.inf, "#41B6C4", "Full share"),
)
_COST_COLOURS = ("#C7E9B4", "#41B6C4", "#225EA8", "#081D58")


class Bands(NamedTuple):
    """By camp: how bad its band is, from 0 for the mildest, and its figure in words. `legend` is by band."""

    band: pd.Series
    figure: pd.Series
    legend: dict[int, tuple[str, str]]


def bands_for(plan: Plan, colouring: Colouring) -> Bands | None:
    if colouring == "share":
        share = plan.camp_shares.groupby("camp")["share"].min()
        band = pd.Series(len(_SHARE_BANDS) - np.searchsorted([each[0] for each in _SHARE_BANDS], share), share.index)
        legend = {len(_SHARE_BANDS) - at: (name, colour) for at, (_, colour, name) in enumerate(_SHARE_BANDS)}
        return Bands(band, share.map(lambda each: f"{percent(each)} of a full ration"), legend)
    cost = plan.camps.set_index("camp")["cost_per_person_day"].dropna() if colouring else pd.Series()
    if cost.empty:
        return None
    currency = plan.scenario.settings.currency
    tops = np.linspace(cost.min(), cost.max(), len(_COST_COLOURS) + 1)[1:]
    legend = {at: (f"Up to {money(top, currency)}", _COST_COLOURS[at]) for at, top in enumerate(tops)}
    band = pd.Series(np.searchsorted(tops, cost).clip(max=len(tops) - 1), cost.index)
    return Bands(band, cost.map(lambda each: f"{money(each, currency)} per person per day"), legend)
