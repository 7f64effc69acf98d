"""What it costs to serve each camp."""

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.sensitivity import Sensitivity
from wfp_core.arrays import totals
from wfp_core.plan.proposal import GRAMS_PER_TONNE
from wfp_core.solver.compiling.name_order import food_rows
from wfp_core.solver.result import Result


def camp_costs(result: Result) -> pd.DataFrame:
    """`plan.camps`, dearest per person first, with `marginal_per_person_day`: the cost of one more person there.

    Over several periods or rations, that is the mean over the camp's person-days.
    """
    sensitivity = Sensitivity.of(result)
    rations = sensitivity.problem.rations
    served = sensitivity.compiled.caseloads[sensitivity.compiled.is_served]
    proposal = sensitivity.plan.proposal
    grams = proposal.baskets[proposal.basket_of[sensitivity.compiled.caseload_of_entry]][:, food_rows(result.scenario)]
    landed = sensitivity.landed.T[rations.point]
    extras = rations.extras
    np.add.at(landed, extras.entry, sensitivity.landed.T[extras.point] * extras.share[:, None])
    per_day = (grams * rations.issued * np.where(grams > 0, landed, 0.0)).sum(axis=1) / GRAMS_PER_TONNE
    camps = sensitivity.plan.camps
    person_days = pd.Series(totals(served.camp, served.person_days, len(camps)))
    cost = totals(served.camp, per_day * served.person_days, len(camps))
    camps["marginal_per_person_day"] = cost / person_days.where(person_days > 0)
    return camps.sort_values("cost_per_person_day", ascending=False, kind="stable", ignore_index=True)
