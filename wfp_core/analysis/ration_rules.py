"""The rules of a ration that can hold food back, each with the change to a scenario that lifts it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import pandas as pd

from wfp_core.plan.model import Plan
from wfp_core.plan.nutrition import macronutrients
from wfp_core.scenario.caseloads import camp_rations, caseload_rations, ration_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import LIMIT_KINDS
from wfp_core.solver.compiling.rations import specification_of


@dataclass(frozen=True, eq=False)
class RationRule:
    """For a minimum, `name` is that of its nutrient, commodity or food group."""

    kind: Literal["steady ration", "one basket", "minimum", "portions"]
    lift: Callable[[Scenario], Scenario]
    name: str = ""


def steady_ration(scenario: Scenario) -> list[RationRule]:
    applies = scenario.settings.steady_ration and scenario.size("periods") > 1
    return [RationRule("steady ration", lambda each: each.with_settings(steady_ration=None))] if applies else []


def minimums(scenario: Scenario) -> list[RationRule]:
    """Those that count towards the share of a ration, other than energy's. None if energy is not known."""
    if (energy := macronutrients(scenario).get("energy")) is None:
        return []
    limits = (limit for ration in ration_names(scenario) for limit in specification_of(scenario, ration).requirements)
    named = {(limit.about, limit.name) for limit in limits if limit.is_minimum and not limit.is_important}
    named.discard(("nutrients", scenario.array("nutrients", "name")[energy]))
    # Nutrients come first, so that a search that drops rules in turn is left with the food that is missing.
    ordered = sorted(named, key=lambda each: (each[0] != "nutrients", each))
    return [RationRule("minimum", partial(_without_minimum, table, name), name) for table, name in ordered]


def one_basket(fair: Plan) -> list[RationRule]:
    """Lifted as far as this plan for fair shares lifts it: camps that it always treats alike stay together."""
    fed = fair.camp_shares.query("not is_left_out")
    if (fed.groupby(["ration", "period"])["basket"].nunique() <= 1).all():
        return []
    baskets = fed.pivot(index="camp", columns=["ration", "period"], values="basket").fillna(-1)
    group = baskets.groupby(list(baskets.columns)).ngroup()
    return [RationRule("one basket", partial(_with_rations_by_group, group))]


def _without_minimum(table: str, name: str, scenario: Scenario) -> Scenario:
    """In every ration."""
    general = scenario[table]
    general.loc[general["name"] == name, "min_per_day" if table == "nutrients" else "min_g"] = 0.0
    own = scenario["ration_limits"]
    own.loc[(own["name"] == name) & (own["kind"].map(LIMIT_KINDS) == table), "min"] = 0.0
    return scenario.replace(**{table: general}, ration_limits=own)


def _with_rations_by_group(group: pd.Series, scenario: Scenario) -> Scenario:
    """Each group of camps gets its own copy of every ration."""
    scenario = scenario.in_format_2()
    suffix = " #" + group.reindex(scenario["camps"]["name"], fill_value=0).astype("str")
    camps = scenario["camps"]
    caseloads = scenario["caseloads"]
    copies = {
        table: pd.concat([scenario[table].assign(ration=scenario[table]["ration"] + each) for each in suffix.unique()])
        for table in ("ration_limits", "ration_shares")
    }
    return scenario.replace(
        camps=camps.assign(ration=camp_rations(scenario) + suffix.to_numpy()),
        caseloads=caseloads.assign(ration=caseload_rations(scenario, caseloads) + suffix[caseloads["camp"]].to_numpy()),
        **copies,
    )
