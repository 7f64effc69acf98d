"""What one more tonne of each capacity would save."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.marginals.optimum import A_HAIR, NEGLIGIBLE, Optimum
from wfp_core.analysis.naming import row_names
from wfp_core.arrays import rows_where
from wfp_core.solver.network import LIMITED_TABLES
from wfp_core.solver.result import Result


def bottlenecks(result: Result) -> pd.DataFrame:
    """table, name, capacity_mt, saving_per_mt, confirmed: each capacity where one more tonne would save money."""
    optimum = Optimum.of(result)
    network, rows = optimum.problem.network, []
    limits, least = network.capacities, NEGLIGIBLE * network.typical_cost
    names = {table: row_names(result.scenario, table) for table in LIMITED_TABLES}
    for at in rows_where(optimum.duals.tolls > least):
        roomier = limits.mt + (np.arange(len(limits)) == at) * A_HAIR * (1 + optimum.plan.tonnes)
        again, _ = optimum.again(
            replace(optimum.problem, network=replace(network, capacities=replace(limits, mt=roomier)))
        )
        saving, table = (again.tolls if again else optimum.duals.tolls)[at], LIMITED_TABLES[limits.table[at]]
        if saving > least:
            rows.append((table, names[table][limits.row[at]], limits.mt[at], saving, again is not None))
    found = pd.DataFrame(rows, columns=["table", "name", "capacity_mt", "saving_per_mt", "confirmed"])
    return found.sort_values("saving_per_mt", ascending=False, kind="stable", ignore_index=True)
