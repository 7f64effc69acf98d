"""What each limit on a ration costs."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.sensitivity import A_HAIR, NEGLIGIBLE, Sensitivity
from wfp_core.analysis.naming import limit_unit
from wfp_core.scenario.caseloads import GENERAL
from wfp_core.solver.problem.rations import Rations, Requirement
from wfp_core.solver.result import Result


def limit_costs(result: Result) -> pd.DataFrame:
    """table, name, limit, amount, unit, saving_per_unit, saving_per_percent, confirmed.

    A row for every nutrient minimum, and for each other ration limit that costs money. The savings are for the whole
    plan, from loosening the limit by one unit a day, or by 1% of itself. Where rations have limits of their own,
    `ration` says whose each is.
    """
    sensitivity = Sensitivity.by_the_gram(result)
    scenario = result.scenario
    rations = sensitivity.problem.rations
    least = NEGLIGIBLE * sensitivity.plan.total_cost
    rows = []
    for limit in dict.fromkeys(rations.requirements):
        is_it = np.array([each == limit for each in rations.requirements])
        # A ration planned at 60% needs only 0.6 less for each unit off a minimum.
        binding = rations.target[rations.ration_of_requirement[is_it]] if limit.is_minimum else np.ones(is_it.sum())
        scale = limit.amount or 1.0
        per_unit = abs(sensitivity.duals.requirements[is_it] @ binding) / scale
        confirmed = True
        if per_unit * scale > least:
            looser = limit._replace(amount=limit.amount + 10 * A_HAIR * scale * (-1 if limit.is_minimum else 1))
            again, _ = sensitivity.again(replace(sensitivity.problem, rations=_with_replaced(rations, limit, looser)))
            if confirmed := again is not None:
                per_unit = abs(again.duals.requirements[is_it] @ binding) / looser.amount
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


def _with_replaced(rations: Rations, old: Requirement, new: Requirement) -> Rations:
    changed = {
        spec: replace(spec, requirements=tuple(new if limit == old else limit for limit in spec.requirements))
        for spec in set(rations.specs)
    }
    return replace(rations, specs=tuple(changed[spec] for spec in rations.specs))
