"""What grants could do if they were used sooner, or tied less."""

import math

import pandas as pd

from wfp_core.analysis.intake import intake_of
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import Stopped, Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, solve_valid

# The plan then pays up to a quarter more to use money that would lapse.
WEIGHT_TO_BUY_AHEAD = 0.8


def buying_ahead(plan: Plan) -> Scenario | None:
    """With a lower weight for the grants that lapse unspent. None if there are none whose weight is not that low."""
    scenario = plan.scenario
    weight = scenario.figures("grants", "weight", 1.0)
    is_lowered = (plan.grants["lapses"].to_numpy() > 0) & (weight > WEIGHT_TO_BUY_AHEAD)
    if not is_lowered.any():
        return None
    grants = scenario["grants"]
    return scenario.replace(grants=grants.assign(weight=grants["weight"].mask(is_lowered, WEIGHT_TO_BUY_AHEAD)))


def money_that_lasts(plan: Plan) -> float:
    """What the grants still hold at the plan's end."""
    return float((plan.grants["left"] - plan.grants["lapses"]).sum())


def earmark_costs(result: Result, watch: Watch) -> pd.DataFrame:
    """grant, saving, more_people_fed, is_proved: the effect of freeing each earmarked grant alone.

    `more_people_fed` is the gain in energy, as the number of people whom it would feed in full throughout. `saving` is
    NaN where people gain, since a plan that feeds more is not the same plan for less.
    """
    if result.plan is None:
        raise ValueError("There is no plan.")
    plan = result.plan
    scenario = result.scenario
    marks = scenario["earmarks"]
    options = Options(fastest_equivalent(scenario, result.formulation), result.goal)
    people = float(plan.camp_shares["person_days"].sum()) / plan.days
    earmarked = marks["grant"].unique().tolist()
    rows = []
    for grant in earmarked:
        freed = scenario.replace(earmarks=marks[marks["grant"] != grant])
        found = solve_valid(freed, options, Watch(interrupter=watch.interrupter))
        if watch.cancelled:
            raise Stopped
        saving = gain = math.nan
        if found.plan:
            gain = round((intake_of(found.plan).mean - intake_of(plan).mean) * people)
            saving = math.nan if gain else round(plan.total_cost - found.plan.total_cost, 2) + 0.0
        rows.append((grant, saving, gain, found.status == result.status == "optimal"))
        watch.share_done = len(rows) / len(earmarked)
    table = pd.DataFrame(rows, columns=["grant", "saving", "more_people_fed", "is_proved"])
    return table.sort_values(["more_people_fed", "saving"], ascending=False, kind="stable", ignore_index=True)
