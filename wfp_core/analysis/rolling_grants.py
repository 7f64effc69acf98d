"""What is left of each grant after the first period."""

import numpy as np
import pandas as pd

from wfp_core.plan.audit.grants import spent_by_grant
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario


def grants_left(scenario: Scenario, plan: Plan) -> pd.DataFrame:
    """A grant that lapses keeps its row with nothing in it: with no rows, money would be unlimited."""
    grants = scenario["grants"]
    first = plan.periods[0]
    left = np.maximum(grants["amount"] - spent_by_grant(plan.proposal, up_to=0), 0.0)
    return grants.assign(
        amount=(np.ceil(left * 100 - 1e-4) / 100).where(grants["last"] != first, 0.0).abs(),
        first=grants["first"].replace(first, ""),
        last=grants["last"].replace(first, ""),
    )
