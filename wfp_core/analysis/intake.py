"""How much people get to eat: the measure by which one shortage is set against another.

It is energy wherever that is known. A basket that lacks one food group has a share of 0, however well it feeds people.
"""

from typing import NamedTuple

import numpy as np

from wfp_core.plan.measures.verdict import need_met_up_to_target
from wfp_core.plan.model import Plan

# Less than this share of the need, or of the food eaten, is the rounding of portions.
NOTICEABLE = 0.005


class Intake(NamedTuple):
    """`lowest` and `mean` are shares of the need, up to the target. The mean is over person-days.

    Those left out count as 0. The same in kcal a day are NaN where energy is not known.
    """

    lowest: float
    mean: float
    lowest_kcal: float
    mean_kcal: float


def intake_of(plan: Plan) -> Intake:
    caseloads = plan.camp_shares
    if caseloads.empty:
        return Intake(1.0, 1.0, np.nan, np.nan)
    met = need_met_up_to_target(caseloads)
    kcal = caseloads["kcal"].where(caseloads["energy"].notna())
    mean, mean_kcal = (float(np.average(each, weights=caseloads["person_days"])) for each in (met, kcal))
    return Intake(float(met.min()), mean, float(kcal.iloc[int(met.argmin())]), mean_kcal)
