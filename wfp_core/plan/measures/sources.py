"""Where the food that is eaten comes from."""

import pandas as pd

from wfp_core.plan.tables.moves import BY_CASH, FROM_STOCK
from wfp_core.scenario.model import Scenario


def with_origins(scenario: Scenario, by_supplier: pd.DataFrame, eaten: pd.Series) -> pd.DataFrame:
    """The cost by supplier, with each row's origin and its share of the tonnes `eaten`. A blank origin is not given."""
    suppliers = scenario["suppliers"]
    origins = {FROM_STOCK: "stock", BY_CASH: "cash"} | dict(zip(suppliers["name"], suppliers["origin"], strict=True))
    table = by_supplier.copy()
    table.insert(1, "origin", table["supplier"].map(origins).astype("str"))
    table.insert(3, "share_of_food", table["supplier"].map(eaten).astype(float) / (eaten.sum() or 1.0))
    return table
