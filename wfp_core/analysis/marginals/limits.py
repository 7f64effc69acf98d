"""What each limit on a ration costs."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.optimum import A_HAIR, NEGLIGIBLE, Optimum
from wfp_core.analysis.naming import limit_unit
from wfp_core.scenario.caseloads import GENERAL
from wfp_core.solver.problem.rations import Limit, Rations
from wfp_core.solver.result import Result


def limit_costs(result: Result) -> pd.DataFrame:
    """table, name, limit, amount, unit, saving_per_unit, saving_per_percent, confirmed.

    A row for every nutrient minimum, and for each other ration limit that costs money. The savings are for the whole
    plan, from loosening the limit by one unit a day, or by 1% of itself. Where rations have limits of their own,
    `ration` says whose each is.
    """
    optimum = Optimum.by_the_gram(result)
    scenario = result.scenario
    rations = optimum.problem.rations
    least = NEGLIGIBLE * optimum.plan.total_cost
    rows = []
    for limit in dict.fromkeys(rations.limits):
        is_it = np.array([each == limit for each in rations.limits])
        scale = limit.amount or 1.0
        per_unit = abs(optimum.duals.limits[is_it].sum()) / scale
        confirmed = True
        if per_unit * scale > least:
            looser = limit._replace(amount=limit.amount + 10 * A_HAIR * scale * (-1 if limit.is_minimum else 1))
            again, _ = optimum.again(replace(optimum.problem, rations=_with_replaced(rations, limit, looser)))
            if confirmed := again is not None:
                per_unit = abs(again.duals.limits[is_it].sum()) / looser.amount
        per_unit = per_unit if per_unit * scale > least else 0.0
        if per_unit or (limit.is_minimum and limit.about == "nutrients"):
            whose = scenario["ration_limits"]["ration"].iat[limit.row] if limit.table == "ration_limits" else GENERAL
            kind = "minimum" if limit.is_minimum else "maximum"
            unit = limit_unit(scenario, limit)
            savings = per_unit, per_unit * limit.amount / 100
            rows.append((whose, limit.about, limit.name, kind, limit.amount, unit, *savings, confirmed))
    columns = ["table", "name", "limit", "amount", "unit", "saving_per_unit", "saving_per_percent", "confirmed"]
    found = pd.DataFrame(rows, columns=["ration", *columns])
    found = found if scenario.has("ration_limits") else found[columns]
    return found.sort_values("saving_per_percent", ascending=False, kind="stable", ignore_index=True)


def _with_replaced(rations: Rations, old: Limit, new: Limit) -> Rations:
    changed = {
        rules: replace(rules, limits=tuple(new if limit == old else limit for limit in rules.limits))
        for rules in set(rations.rules)
    }
    return replace(rations, rules=tuple(changed[rules] for rules in rations.rules))
