"""The reserves that a plan keeps, against their targets."""

import numpy as np
import pandas as pd

from wfp_core.plan.audit.reserves import reserves_of
from wfp_core.plan.tables.scope import Scope
from wfp_core.plan.tolerance import TOLERANCE


def reserves(scope: Scope) -> pd.DataFrame:
    """A row wherever there is a target."""
    found = reserves_of(scope.proposal)
    period, place, food = np.nonzero(found.target.transpose(1, 0, 2))
    cell = place, period, food
    target = found.target[cell]
    kept = found.kept[cell]
    names = {
        "site": np.append("", scope.scenario.array("camps", "name"))[place],
        "commodity": scope.scenario.array("commodities", "name")[food],
        "period": scope.names_of(period).to_numpy(),
    }
    table = pd.DataFrame(names, dtype="str").assign(
        target_mt=target,
        mt=kept,
        gap_mt=np.where(kept < target * (1 - TOLERANCE), target - kept, 0.0),
        target_days=found.days[place, period, 0],
        days=kept / found.daily[cell],
    )
    return table[scope.covers(period)]
