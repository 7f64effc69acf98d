"""What one more tonne of each capacity would save."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.sensitivity import A_HAIR, NEGLIGIBLE, UNKNOWN, Effect, Sensitivity
from wfp_core.analysis.naming import capacity_name
from wfp_core.solver.result import Result

# Every capacity comes again in every period, so only the largest savings are confirmed.
MOST_CONFIRMED_OVER_PERIODS = 25
_CAN_BE_RAISED = ("suppliers", "hubs", "routes", "offers", "stores", "retail_prices")


def bottlenecks(result: Result) -> pd.DataFrame:
    """table, name, capacity_mt, saving_per_mt, confirmed: each capacity where one more tonne would save money.

    With periods there is a row for each `period`, and `table` may also be `stores`. A whole ration is held as
    it is. Where a reserve is missed, `reserve_per_mt` is the tonnes that it would gain. The saving is then negative
    if those cost more than is saved, and NaN if it is not known.
    """
    sensitivity = Sensitivity.of(result)
    network = sensitivity.problem.network
    labels = sensitivity.compiled.labels
    least = NEGLIGIBLE * network.typical_cost
    has_periods = result.scenario.has_periods
    in_money = sensitivity.in_money(lambda each: each.duals.limits)
    prices = np.where(np.isnan(in_money), sensitivity.duals.limits, in_money)
    dearest_first = np.argsort(-prices, kind="stable")[: (prices > least).sum()].tolist()
    binding = [at for at in dearest_first if labels.limit(at).kind in _CAN_BE_RAISED]
    most = MOST_CONFIRMED_OVER_PERIODS if has_periods else None
    # The reserve's weight dwarfs money, and would otherwise take every place.
    to_confirm = {
        at for kind in (True, False) for at in [at for at in binding if np.isnan(in_money[at]) == kind][:most]
    }
    rows = []
    for at in binding:
        confirmed = _one_more_tonne(sensitivity, at) if at in to_confirm else None
        effect = confirmed or (UNKNOWN if np.isnan(in_money[at]) else Effect(in_money[at]))
        capacity = labels.limit(at)
        if not abs(effect.saving) <= least or effect.reserve > NEGLIGIBLE:
            name = capacity_name(result.scenario, capacity)
            period = labels.periods.names[capacity.period]
            rows.append((capacity.kind, name, period, network.limits.most[at], *effect, confirmed is not None))
    columns = ["table", "name", "period", "capacity_mt", "saving_per_mt", "reserve_per_mt", "confirmed"]
    found = pd.DataFrame(rows, columns=columns)
    found = found if has_periods else found.drop(columns="period")
    found = found if found["reserve_per_mt"].ne(0).any() else found.drop(columns="reserve_per_mt")
    return found.sort_values("saving_per_mt", ascending=False, kind="stable", ignore_index=True)


def _one_more_tonne(sensitivity: Sensitivity, at: int) -> Effect | None:
    network = sensitivity.problem.network
    step = A_HAIR * (1 + sensitivity.plan.tonnes)
    roomier = network.limits.most.copy()
    roomier[at] += step
    looser = replace(sensitivity.problem, network=network.with_most(roomier))
    return sensitivity.effect(looser, step, lambda duals: duals.limits[at])
