"""Who is short, by how much, when and why."""

from collections import Counter

import numpy as np
import pandas as pd

from wfp_core.analysis.naming import capacity_name, titled
from wfp_core.solver.result import Result
from wfp_core.wording import listing, months

CUT_OFF = "no food can get there"
_FOODS = "the foods that get there cannot make up the ration"
_MONEY = "the money is short"
_CAPACITIES = "capacities"
MOST_NAMED = 3


def shortages(result: Result) -> pd.DataFrame:
    """camps, ration, when, people, share, kcal, energy, why, has_food: the caseloads under a full share.

    The worst come first. Those alike in energy, share and kind of cause are one row, and `people` is their most in any
    period. `why` is blank where the goal does not tell it apart from camp to camp.
    """
    if result.plan is None:
        raise ValueError("There is no plan.")
    plan = result.plan
    short = plan.camp_shares.query("share < 1")
    held_by = result._held_by
    causes = {
        CUT_OFF: short["is_left_out"].to_numpy(),
        _MONEY: short.index.isin(result._lack_money),
        _CAPACITIES: short.index.isin([caseload for caseload, capacities in held_by.items() if capacities]),
        _FOODS: short.index.isin(held_by),
    }
    alike = short.assign(
        fed=short["energy"].fillna(short["share"]).clip(upper=1.0).round(3),
        level=short["share"].round(4),
        cause=np.select(list(causes.values()), list(causes), ""),
    )
    rows = []
    for (has_food, _, _, ration, cause), own in alike.groupby(["has_food", "fed", "level", "ration", "cause"]):
        people = own.groupby("period")["people"].sum().max()
        least = own[["share", "kcal", "energy"]].min()
        why = _in_the_way(result, own.index.tolist()) if cause == _CAPACITIES else cause
        when = months(own["period"], plan.periods)
        rows.append((tuple(own["camp"].unique()), ration, when, people, *least, why, has_food))
    columns = ["camps", "ration", "when", "people", "share", "kcal", "energy", "why", "has_food"]
    return pd.DataFrame(rows, columns=columns)


def _in_the_way(result: Result, caseloads: list[int]) -> str:
    """The capacities that hold most of these caseloads down."""
    often = Counter(each._replace(period=0) for caseload in caseloads for each in result._held_by[caseload])
    capacities = [each for each, _ in often.most_common(MOST_NAMED)]

    def named(*kinds: str) -> list[str]:
        return [titled(each.kind, capacity_name(result.scenario, each)) for each in capacities if each.kind in kinds]

    narrow = listing(named("suppliers", "hubs", "routes", "offers", "retail_prices"))
    causes = [f"too little can come through {narrow}"] if narrow else []
    causes += [f"{each} is too small" for each in named("stocks", "stores")]
    return ", and ".join(causes)
