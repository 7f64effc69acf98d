"""What one more tonne of each capacity would save."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.sensitivity import A_HAIR, NEGLIGIBLE, Sensitivity
from wfp_core.analysis.naming import capacity_name
from wfp_core.solver.result import Result

# Every capacity comes again in every period, so only the largest savings are confirmed.
MOST_CONFIRMED_OVER_PERIODS = 25
_CAN_BE_RAISED = ("suppliers", "hubs", "routes", "offers", "stores", "retail_prices")


def bottlenecks(result: Result) -> pd.DataFrame:
    """table, name, capacity_mt, saving_per_mt, confirmed: each capacity where one more tonne would save money.

    With periods there is a row for each `period`, and `table` may also be `stores`. A whole ration is held as
    it is.
    """
    sensitivity = Sensitivity.of(result)
    network = sensitivity.problem.network
    labels = sensitivity.compiled.labels
    prices = sensitivity.duals.limits
    least = NEGLIGIBLE * network.typical_cost
    has_periods = result.scenario.has_periods
    dearest_first = np.argsort(-prices, kind="stable")[: (prices > least).sum()].tolist()
    rows = []
    for rank, at in enumerate(at for at in dearest_first if labels.limit(at).kind in _CAN_BE_RAISED):
        again = None
        if rank < MOST_CONFIRMED_OVER_PERIODS or not has_periods:
            roomier = network.limits.most.copy()
            roomier[at] += A_HAIR * (1 + sensitivity.plan.tonnes)
            again, _ = sensitivity.again(replace(sensitivity.problem, network=network.with_most(roomier)))
        saving = (again.duals.limits if again else prices)[at]
        capacity = labels.limit(at)
        if saving > least:
            name = capacity_name(result.scenario, capacity)
            period = labels.periods.names[capacity.period]
            rows.append((capacity.kind, name, period, network.limits.most[at], saving, again is not None))
    found = pd.DataFrame(rows, columns=["table", "name", "period", "capacity_mt", "saving_per_mt", "confirmed"])
    found = found if has_periods else found.drop(columns="period")
    return found.sort_values("saving_per_mt", ascending=False, kind="stable", ignore_index=True)
