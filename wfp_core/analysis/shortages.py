"""Who is short, by how much, when and why."""

import pandas as pd

from wfp_core.analysis.naming import capacity_name, titled
from wfp_core.solver.result import Result
from wfp_core.wording import listing, months

CUT_OFF = "no food can get there"
_FOODS = "the foods that get there cannot make up the ration"
_MONEY = "the money is short"


def shortages(result: Result) -> pd.DataFrame:
    """camps, ration, when, people, share, kcal, energy, why: the caseloads under a full share, the worst first.

    Those alike in share and cause are one row, and `people` is their most in any period. `why` is blank where the goal
    does not tell it apart from camp to camp.
    """
    if result.plan is None:
        raise ValueError("There is no plan.")
    plan = result.plan
    scenario = result.scenario
    short = plan.camp_shares.query("share < 1")
    reasons = {
        held: listing(dict.fromkeys(titled(each.kind, capacity_name(scenario, each)) for each in held))
        for held in set(result._held_by.values())
    }

    def why(caseload: int) -> str:
        if short["is_left_out"][caseload]:
            return CUT_OFF
        if caseload in result._held_by:
            limit = reasons[result._held_by[caseload]]
            return f"too little can come through {limit}" if limit else _FOODS
        has_limit = scenario.settings.budget is not None or scenario["periods"]["funding"].notna().any()
        is_fair = plan.goal == "fair-shares" and result.status == "optimal" and not scenario.settings.fixed_ration
        return _MONEY if is_fair and has_limit else ""

    rows = []
    alike = short.assign(why=list(map(why, short.index)), level=short["share"].round(4))
    for (_, ration, cause), own in alike.groupby(["level", "ration", "why"]):
        people = own.groupby("period")["people"].sum().max()
        least = own[["share", "kcal", "energy"]].min()
        rows.append((tuple(own["camp"].unique()), ration, months(own["period"], plan.periods), people, *least, cause))
    return pd.DataFrame(rows, columns=["camps", "ration", "when", "people", "share", "kcal", "energy", "why"])
