"""Give a benchmark scenario with months a reserve, dates on its stock, and two rules."""

import numpy as np
import pandas as pd

from wfp_core import Scenario

RESERVE_DAYS = 15
SHARE_DATED = 0.25


def with_policies(scenario: Scenario, draw: np.random.Generator) -> Scenario:
    """A quarter of the suppliers are local and must sell 35%. The first may sell no more than a tenth in any month."""
    scenario = scenario.in_format(3)
    stocks = scenario["stocks"]
    suppliers = scenario["suppliers"]
    is_dated = draw.permutation(len(stocks)) < SHARE_DATED * len(stocks)
    rules = [
        {"name": "Local", "origin": "local", "min": 0.35},
        {"name": "Spread", "supplier": suppliers["name"].iat[0], "max": 0.1, "each_period": True},
    ]
    return scenario.replace(
        stocks=stocks.assign(use_by=np.where(is_dated, draw.choice(scenario["periods"]["name"], len(stocks)), "")),
        suppliers=suppliers.assign(origin=np.where(np.arange(len(suppliers)) % 4 == 2, "local", "international")),
        rules=pd.DataFrame(rules).assign(measure="bought", unit="share"),
    ).with_settings(reserve_days=RESERVE_DAYS)
