"""A scenario's periods, and the periods in which each dated row holds. With no periods there is one, unnamed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, Ints
from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario


@dataclass(frozen=True, eq=False)
class Periods:
    """`funding` is what arrives in each, or None if no period has any."""

    names: tuple[str, ...]
    days: Floats
    funding: Floats | None

    def __len__(self) -> int:
        return len(self.names)

    @property
    def are_named(self) -> bool:
        return self.names != ("",)

    def position_of(self, names: pd.Series | np.ndarray) -> Ints:
        """-1 for an unknown name, and for a blank unless the one period is unnamed."""
        first_of_each = {name: at for at, name in reversed(list(enumerate(self.names)))}
        return np.array([first_of_each.get(name, -1) for name in names.tolist()], np.int64)

    def spans(self, rows: pd.DataFrame) -> tuple[Ints, Ints]:
        """The first and last period of each dated row."""
        starts = rows["period"].to_numpy()
        ends = rows["until"].to_numpy()
        first = self.position_of(starts)
        last = np.where(ends == "", first, self.position_of(ends))
        is_always = starts == ""
        return np.where(is_always, 0, first), np.where(is_always, len(self) - 1, last)

    def in_force(self, rows: pd.DataFrame) -> tuple[Ints, Ints]:
        """(row, period) for every period in which each dated row holds. A row with faulty dates holds in none."""
        if rows.empty:
            return np.zeros(0, np.int64), np.zeros(0, np.int64)
        first, last = self.spans(rows)
        lengths = np.where(first >= 0, np.maximum(last - first + 1, 0), 0)
        row = np.repeat(np.arange(len(rows)), lengths)
        return row, first[row] + np.arange(len(row)) - (np.cumsum(lengths) - lengths)[row]


def periods_of(scenario: Scenario) -> Periods:
    if not scenario.has_periods:
        return Periods(("",), np.array([scenario.settings.days]), None)
    table = scenario["periods"]
    days = numbers(table["days"]).fillna(scenario.settings.days).to_numpy()
    funding = numbers(table["funding"])
    return Periods(tuple(table["name"]), days, funding.fillna(0.0).to_numpy() if funding.notna().any() else None)


def lead_times(scenario: Scenario, table: str) -> Ints:
    """For each supplier or route. They count only where there are periods."""
    if not scenario.has_periods:
        return np.zeros(scenario.size(table), np.int64)
    return scenario.figures(table, "lead_periods").astype(np.int64)


def order_leads(scenario: Scenario) -> Ints:
    """By supplier and commodity, the periods from order to dispatch. An offer's own replaces the supplier's."""
    leads = np.tile(lead_times(scenario, "suppliers")[:, None], scenario.size("commodities"))
    own = scenario.array("offers", "lead_periods")
    is_given = ~np.isnan(own) & scenario.has_periods
    supplier, food = (scenario.rows_named("offers", column)[is_given] for column in ("supplier", "commodity"))
    leads[supplier, food] = own[is_given]
    return leads


def fixed_costs(scenario: Scenario) -> Floats:
    """For each period, before support costs."""
    return scenario.figures("periods", "fixed_cost") if scenario.has_periods else np.zeros(1)
