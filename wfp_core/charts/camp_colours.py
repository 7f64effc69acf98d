"""Colour the camps by how much of their need is met, or by their cost per person."""

import math
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from wfp_core.plan.measures.verdict import Received, need_met_up_to_target
from wfp_core.plan.model import Plan
from wfp_core.wording import money, sentence

Colouring = Literal["", "share", "cost"]
# From ColorBrewer's YlOrRd, Purples and YlGnBu, which read in grey and to colour-blind eyes.
_SHARE_COLOURS = ("#41B6C4", "#C7E9B4", "#9E9AC8", "#FED976", "#FD8D3C", "#BD0026", "#000000")
_COST_COLOURS = ("#C7E9B4", "#41B6C4", "#225EA8", "#081D58")


class Bands(NamedTuple):
    """By camp: how bad its band is, from 0 for the mildest, and its figure in words. `legend` is by band."""

    band: pd.Series
    figure: pd.Series
    legend: dict[int, tuple[str, str]]


def _by_need_met(plan: Plan) -> Bands:
    """Each camp at its leanest."""
    camps = plan.leanest.set_index("camp")
    met = need_met_up_to_target(camps)
    of_what = " of energy" if camps["energy"].notna().all() and not math.isnan(plan.kcal) else ""
    is_in = {
        "Full ration": ~camps["is_short"] & (camps["target"] == 1),
        "Smaller ration, as planned": ~camps["is_short"],
        "Some minimums missed": met == camps["target"],
        f"80 to 99%{of_what}": met >= 0.8,
        f"50 to 80%{of_what}": met >= 0.5,
        f"Under 50%{of_what}": camps["has_food"],
        "No food": ~camps["has_food"],
    }
    band = pd.Series(np.argmax(list(is_in.values()), axis=0), camps.index)
    figure = pd.Series([sentence(Received.of(row).in_words) for row in camps.to_dict("records")], camps.index, "str")
    return Bands(band, figure, dict(enumerate(zip(is_in, _SHARE_COLOURS, strict=True))))


def bands_for(plan: Plan, colouring: Colouring) -> Bands | None:
    if colouring == "share":
        return _by_need_met(plan)
    cost = plan.camps.set_index("camp")["cost_per_person_day"].dropna() if colouring else pd.Series()
    if cost.empty:
        return None
    currency = plan.scenario.settings.currency
    tops = np.linspace(cost.min(), cost.max(), len(_COST_COLOURS) + 1)[1:]
    legend = {at: (f"Up to {money(top, currency)}", _COST_COLOURS[at]) for at, top in enumerate(tops)}
    band = pd.Series(np.searchsorted(tops, cost).clip(max=len(tops) - 1), cost.index)
    return Bands(band, cost.map(lambda each: f"{money(each, currency)} per person per day"), legend)
