"""What each limit on the ration costs."""

from dataclasses import replace

import pandas as pd

from wfp_core.analysis.marginals.optimum import A_HAIR, NEGLIGIBLE, Optimum
from wfp_core.analysis.naming import limit_unit
from wfp_core.solver.ration import Ration
from wfp_core.solver.result import Result


def limit_costs(result: Result) -> pd.DataFrame:
    """table, name, limit, amount, unit, saving_per_unit, saving_per_percent, confirmed.

    A row for every nutrient minimum, and for each other ration limit that costs money. The savings are for the whole
    period, from loosening the limit by one unit a day, or by 1% of itself.
    """
    optimum = Optimum.of(result)
    ration, rows, least = optimum.problem.ration, [], NEGLIGIBLE * optimum.plan.total_cost
    for at, limit in enumerate(ration.limits):
        dual, confirmed = abs(optimum.duals.limits[at]), True
        if dual > least:
            looser = limit._replace(
                amount=limit.amount + 10 * A_HAIR * ration.scale[at] * (-1 if limit.is_minimum else 1)
            )
            changed = Ration((*ration.limits[:at], looser, *ration.limits[at + 1 :]), ration.amounts)
            again, _ = optimum.again(replace(optimum.problem, ration=changed))
            if confirmed := again is not None:
                dual = abs(again.limit_duals[at]) * ration.scale[at] / changed.scale[at]
        if dual > least or at in ration.covered:
            per_unit = dual / ration.scale[at] * (dual > least)
            kind, unit = "minimum" if limit.is_minimum else "maximum", limit_unit(result.scenario, limit)
            rows.append(
                (limit.table, limit.name, kind, limit.amount, unit, per_unit, per_unit * limit.amount / 100, confirmed)
            )
    columns = ["table", "name", "limit", "amount", "unit", "saving_per_unit", "saving_per_percent", "confirmed"]
    return pd.DataFrame(rows, columns=columns).sort_values(
        "saving_per_percent", ascending=False, kind="stable", ignore_index=True
    )
