"""Who pays the rents and the periods' fixed costs.

Without grants, each period's own account does. With them, a decision z says how much each grant that is in force and
has no earmarks pays in each period:

    the period's fixed cost + its rents  <=  the sum of z
"""

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.scenario.periods import fixed_costs
from wfp_core.solver.compiling.limits.listing import LimitList
from wfp_core.solver.compiling.payers import Payers


def add_fixed_costs(listed: LimitList, payers: Payers | None, rented: Ints, rents: Floats) -> None:
    """`rents` is by period and by the decisions in `rented`. Money counts in typical tonnes, as it does in a fund."""
    if payers is None:
        listed.spend(np.arange(len(rents))[:, None], rented, rents)
        return
    unit = listed.network.typical_cost
    fixed = fixed_costs(listed.scenario) * listed.scenario.settings.markup
    most = fixed + rents.sum(axis=1)
    periods = np.flatnonzero(most)
    limits = listed.declare("fixed_costs", -fixed[periods] / unit, -1, periods)
    listed.count_decisions(limits[:, None], rented, rents[periods] / unit)

    grants = payers.grants
    may_pay = grants.are_in_force(payers.rows, periods[:, None]) & ~grants.is_earmarked[payers.rows]
    due, account = np.nonzero(may_pay)
    payments = listed.decide("payments", payers.rows[account], periods[due], -1, most[periods[due]] / unit)
    listed.count_decisions(limits[due], payments, -1.0)
    listed.spend(account, payments, unit)
