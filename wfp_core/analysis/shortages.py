"""Who is short, by how much, when and why."""

import pandas as pd

from wfp_core.analysis.naming import capacity_name, titled
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling.labels import Capacity
from wfp_core.solver.result import Result
from wfp_core.wording import listing, months

CUT_OFF = "no food can get there"
_FOODS = "the foods that get there cannot make up the ration"
_MONEY = "the money is short"


def shortages(result: Result) -> pd.DataFrame:
    """camps, ration, when, people, share, kcal, energy, why: the caseloads under a full share, the worst first.

    Those alike in energy, share and cause are one row, and `people` is their most in any period. `why` is blank where the goal
    does not tell it apart from camp to camp.
    """
    if result.plan is None:
        raise ValueError("There is no plan.")
    plan = result.plan
    scenario = result.scenario
    short = plan.camp_shares.query("share < 1")
    reasons = {held: _in_the_way(scenario, held) for held in set(result._held_by.values())}

    def why(caseload: int) -> str:
        if short["is_left_out"][caseload]:
            return CUT_OFF
        if caseload in result._held_by:
            return reasons[result._held_by[caseload]]
        return _MONEY if caseload in result._lack_money else ""

    rows = []
    alike = short.assign(why=list(map(why, short.index)), level=short["share"].round(4))
    alike["fed"] = short["energy"].fillna(short["share"]).clip(upper=1.0).round(3)
    for (_, _, ration, cause), own in alike.groupby(["fed", "level", "ration", "why"]):
        people = own.groupby("period")["people"].sum().max()
        least = own[["share", "kcal", "energy"]].min()
        rows.append((tuple(own["camp"].unique()), ration, months(own["period"], plan.periods), people, *least, cause))
    return pd.DataFrame(rows, columns=["camps", "ration", "when", "people", "share", "kcal", "energy", "why"])


def _in_the_way(scenario: Scenario, capacities: tuple[Capacity, ...]) -> str:
    def named(*kinds: str) -> list[str]:
        return list(
            dict.fromkeys(titled(each.kind, capacity_name(scenario, each)) for each in capacities if each.kind in kinds)
        )

    narrow = listing(named("suppliers", "hubs", "routes", "offers", "retail_prices"))
    causes = [f"too little can come through {narrow}"] if narrow else []
    causes += [f"{stock} runs out" for stock in named("stocks")]
    causes += [f"{store} is full" for store in named("stores")]
    return listing(causes) or _FOODS
