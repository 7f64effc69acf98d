"""What it costs to serve each camp."""

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.sensitivity import Sensitivity
from wfp_core.arrays import Floats, totals
from wfp_core.plan.proposal import GRAMS_PER_TONNE
from wfp_core.solver.compiling.name_order import food_rows
from wfp_core.solver.result import Result


def camp_costs(result: Result) -> pd.DataFrame:
    """`plan.camps`, dearest per person first, with `marginal_per_person_day`: the cost of one more person there.

    Over several periods or rations, that is the mean over the camp's person-days. It leaves out the fixed costs, and
    is NaN if it depends on a reserve that is missed.
    """
    sensitivity = Sensitivity.of(result)
    camps = sensitivity.plan.camps.assign(marginal_per_person_day=sensitivity.in_money(_one_more_person))
    return camps.sort_values("cost_per_person_day", ascending=False, kind="stable", ignore_index=True)


def _one_more_person(sensitivity: Sensitivity) -> Floats:
    scenario = sensitivity.plan.scenario
    rations = sensitivity.problem.rations
    served = sensitivity.compiled.caseloads[sensitivity.compiled.is_served]
    proposal = sensitivity.plan.proposal
    grams = proposal.baskets[proposal.basket_of[sensitivity.compiled.caseload_of_entry]][:, food_rows(scenario)]
    landed = sensitivity.landed().T[rations.point]
    per_day = (grams * rations.issued * np.where(grams > 0, landed, 0.0)).sum(axis=1) / GRAMS_PER_TONNE
    person_days = totals(served.camp, served.person_days, scenario.size("camps"))
    cost = totals(served.camp, per_day * served.person_days, scenario.size("camps"))
    return cost / np.where(person_days > 0, person_days, np.nan)
