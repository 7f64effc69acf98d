"""What the stock that a plan uses would cost to buy. It is already paid for, so this is never part of the cost."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.scenario.model import Scenario


@dataclass(frozen=True, eq=False)
class StockValue:
    """`foods` has commodity, mt, price_per_mt, value and valued_at.

    A food is valued at `paid`, the mean price that the plan pays for it. If the plan buys none, it is valued at
    `quoted`, its lowest price in the tables. With no price at all `valued_at` is blank, and it has no value.
    """

    foods: pd.DataFrame

    @property
    def value(self) -> float:
        return float(self.foods["value"].sum())

    @property
    def mt(self) -> float:
        return float(self.foods["mt"].sum())

    def valued_at(self, basis: str) -> list[str]:
        return self.foods["commodity"][self.foods["valued_at"] == basis].tolist()


def stock_value(scenario: Scenario, stocks_used: pd.DataFrame, purchases: pd.DataFrame) -> StockValue:
    mt = stocks_used.groupby("commodity")["mt"].sum()
    bought = purchases.groupby("commodity")[["mt", "cost"]].sum().reindex(mt.index)
    paid = bought["cost"] / bought["mt"]
    price = paid.fillna(_lowest_quotes(scenario))
    basis = np.select([paid.notna(), price.notna()], ["paid", "quoted"], "")
    foods = pd.DataFrame({"mt": mt, "price_per_mt": price, "value": mt * price, "valued_at": basis})
    return StockValue(foods.sort_values("value", ascending=False, kind="stable").reset_index())


def _lowest_quotes(scenario: Scenario) -> pd.Series:
    lowest = scenario.figures("commodities", "price_per_mt", np.nan)
    for table in ("offers", "price_changes"):
        np.fmin.at(lowest, scenario.rows_named(table, "commodity"), scenario.figures(table, "price_per_mt", np.nan))
    return pd.Series(lowest, scenario.array("commodities", "name"))
