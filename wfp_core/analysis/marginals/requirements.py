"""What each limit on a ration costs."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.sensitivity import A_HAIR, NEGLIGIBLE, UNKNOWN, Effect, Sensitivity
from wfp_core.analysis.naming import limit_unit
from wfp_core.scenario.caseloads import GENERAL
from wfp_core.solver.problem.rations import Rations, Requirement
from wfp_core.solver.programs.solution import Duals
from wfp_core.solver.result import Result


def limit_costs(result: Result) -> pd.DataFrame:
    """table, name, limit, amount, unit, saving_per_unit, saving_per_percent, confirmed.

    A row for every nutrient minimum, and for each other ration limit that costs money. The savings are for the whole
    plan, from loosening the limit by one unit a day, or by 1% of itself. Where rations have limits of their own,
    `ration` says whose each is. Where a reserve is missed, `reserve_per_percent` is the tonnes that it would gain, and
    a saving may be negative or NaN.
    """
    sensitivity = Sensitivity.by_the_gram(result)
    scenario = result.scenario
    rows = []
    for limit in dict.fromkeys(sensitivity.problem.rations.requirements):
        effect, confirmed = _loosened(sensitivity, limit)
        if any(effect) or (limit.is_minimum and limit.about == "nutrients"):
            whose = scenario["ration_limits"]["ration"].iat[limit.row] if limit.table == "ration_limits" else GENERAL
            kind = "minimum" if limit.is_minimum else "maximum"
            unit = limit_unit(scenario, limit)
            figures = effect.saving, effect.saving * limit.amount / 100, effect.reserve * limit.amount / 100
            rows.append((whose, limit.about, limit.name, kind, limit.amount, unit, *figures, confirmed))
    columns = ["table", "name", "limit", "amount", "unit", "saving_per_unit", "saving_per_percent"]
    found = pd.DataFrame(rows, columns=["ration", *columns, "reserve_per_percent", "confirmed"])
    found = found if scenario.has("ration_limits") else found.drop(columns="ration")
    found = found if found["reserve_per_percent"].ne(0).any() else found.drop(columns="reserve_per_percent")
    return found.sort_values("saving_per_percent", ascending=False, kind="stable", ignore_index=True)


def _loosened(sensitivity: Sensitivity, limit: Requirement) -> tuple[Effect, bool]:
    """For each unit of the limit, and whether that is confirmed."""
    rations = sensitivity.problem.rations
    is_it = np.array([each == limit for each in rations.requirements])
    # A ration planned at 60% needs only 0.6 less for each unit off a minimum.
    binding = rations.target[rations.ration_of_requirement[is_it]] if limit.is_minimum else np.ones(is_it.sum())
    scale = limit.amount or 1.0
    least = NEGLIGIBLE * sensitivity.plan.total_cost / scale

    def dual(duals: Duals, amount: float) -> float:
        return float(abs(duals.requirements[is_it] @ binding) / amount)

    if dual(sensitivity.duals, scale) <= least:
        return Effect(0.0), True
    step = 10 * A_HAIR * scale
    looser = limit._replace(amount=limit.amount + (-step if limit.is_minimum else step))
    changed = replace(sensitivity.problem, rations=_with_replaced(rations, limit, looser))
    if effect := sensitivity.effect(changed, step, partial(dual, amount=looser.amount)):
        return effect._replace(saving=0.0) if abs(effect.saving) <= least else effect, True
    return UNKNOWN if sensitivity.misses_reserve else Effect(dual(sensitivity.duals, scale)), False


def _with_replaced(rations: Rations, old: Requirement, new: Requirement) -> Rations:
    changed = {
        spec: replace(spec, requirements=tuple(new if limit == old else limit for limit in spec.requirements))
        for spec in set(rations.specs)
    }
    return replace(rations, specs=tuple(changed[spec] for spec in rations.specs))
