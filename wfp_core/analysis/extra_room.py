"""What room to keep the unused stock would save.

A plan cannot keep more than its stores hold, but the stock is still there a month later, and a scenario that is rolled
forward may use it. This is what that is worth.
"""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import pandas as pd

from wfp_core.plan.model import Plan
from wfp_core.plan.tables.shipping import stores
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, find_plan


@dataclass(frozen=True, eq=False)
class ExtraRoom:
    """`mt` is by site."""

    mt: pd.Series
    saving: float


_FOUND: WeakKeyDictionary[Result, ExtraRoom | None] = WeakKeyDictionary()


def extra_room(result: Result, watch: Watch | None = None) -> ExtraRoom | None:
    """None unless a second solve proves a saving, with nobody short either time and no more of the reserve missing."""
    plan = result.plan
    if plan is None or result.status != "optimal" or not plan.meets_targets:
        return None
    if (room := _room_lacking(plan)).empty:
        return None
    if result not in _FOUND:
        scenario = result.scenario
        tables = {name: _with_room(scenario[name], room) for name in ("hubs", "camps")}
        options = Options(fastest_equivalent(scenario, result.formulation), result.goal)
        roomier = find_plan(scenario.replace(**tables), options, watch)
        if roomier.plan is None or roomier.status != "optimal":
            return None
        saving = plan.total_cost - roomier.plan.total_cost
        missing, missing_then = (each.reserves["gap_mt"].sum() for each in (plan, roomier.plan))
        is_proved = saving > TOLERANCE * plan.total_cost and missing_then <= missing * (1 + TOLERANCE)
        _FOUND[result] = ExtraRoom(room, saving) if is_proved else None
    return _FOUND[result]


def _room_lacking(plan: Plan) -> pd.Series:
    """By site, the whole tonnes by which the stock there exceeds its store, at the end of any period but the last."""
    held = plan.in_store[plan.in_store["period"].isin(plan.periods[:-1])]
    fullest = held.groupby(["site", "period"])["mt"].sum().groupby("site").max()
    beyond = fullest - stores(plan.scenario).reindex(fullest.index, fill_value=0.0)
    whole_tonnes = (beyond - 2 * TOLERANCE * fullest).map(math.ceil)
    return whole_tonnes[whole_tonnes > 0]


def _with_room(sites: pd.DataFrame, room: pd.Series) -> pd.DataFrame:
    more = sites["name"].map(room).astype(float)
    return sites.assign(storage_mt=sites["storage_mt"].add(more, fill_value=0.0))
