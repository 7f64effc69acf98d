"""What it costs to serve each camp."""

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.optimum import Optimum
from wfp_core.arrays import totals
from wfp_core.plan.proposal import GRAMS_PER_TONNE
from wfp_core.solver.compiling.name_order import food_rows
from wfp_core.solver.result import Result


def camp_costs(result: Result) -> pd.DataFrame:
    """`plan.camps`, dearest per person first, with `marginal_per_person_day`: the cost of one more person there.

    Over several periods or rations, that is the mean over the camp's person-days.
    """
    optimum = Optimum.of(result)
    rations = optimum.problem.rations
    served = optimum.compiled.caseloads[optimum.compiled.is_served]
    grams = optimum.plan._proposal.baskets[rations.ration][:, food_rows(result.scenario)]
    per_day = (grams * np.where(grams > 0, optimum.landed.T[rations.point], 0.0)).sum(axis=1) / GRAMS_PER_TONNE
    camps = optimum.plan.camps
    person_days = pd.Series(totals(served.camp, served.person_days, len(camps)))
    cost = totals(served.camp, per_day * served.person_days, len(camps))
    camps["marginal_per_person_day"] = cost / person_days.where(person_days > 0)
    return camps.sort_values("cost_per_person_day", ascending=False, kind="stable", ignore_index=True)
