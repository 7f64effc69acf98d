"""Who is short, by how much, when and why."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
import pandas as pd

from wfp_core.analysis.intake import NOTICEABLE
from wfp_core.analysis.naming import capacity_name, titled
from wfp_core.plan.measures.verdict import need_met_up_to_target
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling.labels import LimitLabel
from wfp_core.solver.result import Result
from wfp_core.wording import listing, months

CUT_OFF = "no food can get there"
_FOODS = "the foods that get there cannot make up the ration"
_CAPACITIES = "capacities"
MOST_NAMED = 3
# Shares of the need that are this close are told of together, as a range.
BAND = 0.05
_AMOUNTS = ["people", "share", "kcal", "energy"]
_COLUMNS = [
    *("camps", "ration", "when", "people", "share", "kcal", "energy", "why", "has_food"),
    *("fewest_people", "most_share", "most_kcal", "most_energy", "target"),
]


def shortages(result: Result) -> pd.DataFrame:
    """camps, ration, when, people, share, kcal, energy, why, has_food: the caseloads under their `target`, worst first.

    A row holds for each of its camps in each of its periods, and no caseload is in two rows. `share`, `kcal` and
    `energy` are the row's lowest, and most_share, most_kcal and most_energy its highest. `people` and fewest_people are
    the most and fewest in a period. `why` is blank where the goal does not tell it apart from camp to camp.
    """
    if result.plan is None:
        raise ValueError("There is no plan.")
    plan = result.plan
    short = plan.camp_shares.query("share < target")
    held_by = short.index.to_series().map(
        lambda caseload: tuple(dict.fromkeys(each._replace(period=0) for each in result.held_by.get(caseload, ())))
    )
    short = short.assign(fed=need_met_up_to_target(short), why=_causes(result, plan, short), held_by=held_by)
    rows = []
    for own in _blocks(short):
        has_food, ration, why, target = own[["has_food", "ration", "why", "target"]].iloc[0]
        if why == _CAPACITIES:
            why = _in_the_way(result.scenario, own["held_by"].tolist())
        amounts = own[_AMOUNTS].assign(people=own.groupby("period")["people"].transform("sum"))
        (fewest, *least), (people, *most) = amounts.min(), amounts.max()
        camps, when = tuple(own["camp"].unique()), months(own["period"], plan.periods)
        rank = has_food, round(own["fed"].min(), 3), -own["person_days"].sum()
        rows.append((rank, (camps, ration, when, people, *least, why, has_food, fewest, *most, target)))
    return pd.DataFrame([row for _, row in sorted(rows, key=lambda each: each[0])], columns=_COLUMNS)


def _blocks(short: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Caseloads with a cause in common and much the same food, split so that a block's camps share its periods."""
    for (_, _, why, _), same_kind in short.groupby(["has_food", "ration", "why", "target"]):
        for _, band in same_kind.groupby(_bands(same_kind["fed"], same_kind["target"].iat[0])):
            have_one_cause = why != _CAPACITIES or _common(band["held_by"].tolist())
            for alike in [band] if have_one_cause else _split(band, band["held_by"].map(frozenset)):
                yield from _split(alike, alike["camp"].map(alike.groupby("camp")["period"].agg(frozenset)))


def _split(rows: pd.DataFrame, keys: pd.Series) -> list[pd.DataFrame]:
    """By keys that have no order."""
    return [own for _, own in rows.groupby(pd.factorize(keys)[0])]


def _bands(fed: pd.Series, target: float) -> pd.Series:
    """The lowest share in each one's band. None at all, and the whole target, are each a band of their own."""
    floors: dict[float, float] = {}
    floor = 0.0
    for share in np.unique(fed):
        if not floor or share == target or share > floor + BAND:
            floor = share
        floors[share] = floor
    return fed.map(floors)


def _causes(result: Result, plan: Plan, short: pd.DataFrame) -> pd.Series:
    money = "some of the money comes too late" if _is_money_late(result, plan) else "the money is short"
    if plan.scenario.has("grants"):
        money = "the money that may pay for it is short"

    # The foods are blamed only for want of another cause, so not where the money is all but gone.
    available = plan.money.available
    foods = "" if available is not None and plan.money.spent >= available * (1 - NOTICEABLE) else _FOODS

    def cause(caseload: int) -> str:
        if caseload in result.lack_money:
            return money
        if caseload in result.held_by:
            return _CAPACITIES if result.held_by[caseload] else foods
        return ""

    return pd.Series(map(cause, short.index), short.index, dtype="str").mask(short["is_left_out"], CUT_OFF)


def _is_money_late(result: Result, plan: Plan) -> bool:
    """Whether the plan ends with money that it lacked earlier.

    Whole rations leave a little unspent anyway, so they show it only if money no longer holds down the last period.
    """
    if not (available := plan.money.available) or not result.lack_money:
        return False
    left = plan.spending["available_so_far"] - plan.spending["spent_so_far"]
    lacks_at_the_end = plan.camp_shares["period"][list(result.lack_money)].isin(plan.periods[-1:]).any()
    ends_with_more = left.iat[-1] - left.min() > NOTICEABLE * available
    return bool(ends_with_more and (plan.money.exhausted_in or not lacks_at_the_end))


def _common(held_by: Sequence[tuple[LimitLabel, ...]]) -> list[LimitLabel]:
    return [each for each, times in Counter(chain(*held_by)).items() if times == len(held_by)]


def _in_the_way(scenario: Scenario, held_by: Sequence[tuple[LimitLabel, ...]]) -> str:
    """The capacities that hold all of these caseloads down, then those that hold most of them."""
    common = _common(held_by)
    others = [each for each, _ in Counter(chain(*held_by)).most_common(MOST_NAMED) if each not in common]
    told = _too_small(scenario, common[:MOST_NAMED]), _too_small(scenario, others)
    return "; for some, also because ".join(filter(None, told))


def _too_small(scenario: Scenario, capacities: Sequence[LimitLabel]) -> str:
    def named(*kinds: str) -> list[str]:
        return [titled(each.kind, capacity_name(scenario, each)) for each in capacities if each.kind in kinds]

    narrow = listing(named("suppliers", "hubs", "routes", "offers", "retail_prices"))
    causes = [f"too little can come through {narrow}"] if narrow else []
    if small := named("stocks", "dated_stocks", "stores"):
        causes.append(f"{listing(small)} {'are' if small[1:] else 'is'} too small")
    if rules := named("rules"):
        causes.append(f"{listing(rules)} {'allow' if rules[1:] else 'allows'} no more")
    return ", and ".join(causes)
