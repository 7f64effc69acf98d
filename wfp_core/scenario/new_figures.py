"""Make a new figure count in chosen periods.

A camp's people, a price, a capacity, a route's cost and whether something is open each have a usual figure in their
own table, which a dated row overrides. So a change to the usual figure alone may leave the plan as it was.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wfp_core.scenario.cells import texts
from wfp_core.scenario.dated_rows import one_row_a_period, subject_columns, subjects, with_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import TABLES

# For each table, the dated table that overrides it, and what that one calls its `name` column.
OVERRIDDEN_BY = {
    "camps": ("caseloads", "camp"),
    "commodities": ("price_changes", "commodity"),
    "offers": ("price_changes", ""),
    "routes": ("route_changes", ""),
    "suppliers": ("site_changes", "site"),
    "hubs": ("site_changes", "site"),
}
# What planners call each column of the dated tables.
FIGURE_NAMES = {
    ("caseloads", "people"): "caseloads",
    ("price_changes", "price_per_mt"): "prices",
    ("price_changes", "capacity_mt"): "quantities on offer",
    ("route_changes", "cost_per_mt"): "transport costs",
    ("route_changes", "capacity_mt"): "route capacities",
    ("route_changes", "open"): "open and closed routes",
    ("site_changes", "capacity_mt"): "site capacities",
    ("site_changes", "open"): "open and closed sites",
    ("retail_prices", "price_per_mt"): "retail prices",
    ("retail_prices", "capacity_mt"): "quantities in retail markets",
}


def tables_overridden_by(dated: str) -> list[str]:
    return [table for table, (own, _) in OVERRIDDEN_BY.items() if own == dated]


def overridable_columns(table: str) -> list[str]:
    if table not in OVERRIDDEN_BY:
        return []
    dated = TABLES[OVERRIDDEN_BY[table][0]]
    return [name for name in TABLES[table].names if name in dated.names and name not in dated.key]


def as_dated_subjects(table: str, rows: pd.DataFrame) -> pd.DataFrame:
    """What these rows are about, in the dated table's columns. A blank is the camp's own ration, or no supplier."""
    dated, name = OVERRIDDEN_BY[table]
    names = rows[list(TABLES[table].key)].rename(columns={"name": name})
    return names.reindex(columns=subject_columns(dated), fill_value="")


@dataclass(frozen=True, eq=False)
class NewFigures:
    """The usual figures that `after` has in one column. `names` has the key columns of those of its rows."""

    before: Scenario
    after: Scenario
    table: str
    column: str
    names: pd.DataFrame

    @property
    def dated_table(self) -> str:
        return OVERRIDDEN_BY[self.table][0]

    @property
    def overridden_in(self) -> list[str]:
        """The periods in which a dated row gives another figure for any of them."""
        is_other = (self._dated != "") & (self._dated != self._new[:, None])
        return [name for name, any_other in zip(self._periods, is_other.any(axis=0), strict=True) if any_other]

    @property
    def differ_from_before(self) -> bool:
        """Whether the choice of periods matters even where nothing is overridden."""
        return bool((self._new != self._in_other_periods).any())

    def holding_in(self, periods: Collection[str]) -> Scenario:
        """The figures hold in these periods, whatever was dated for them. The other periods stay as in `before`."""
        is_chosen = np.isin(self._periods, list(periods))
        usual = self._new if is_chosen.all() else self._in_other_periods
        wanted = np.where(is_chosen, np.where(self._new == usual, "", self._new)[:, None], self._dated)
        scenario = self._with_dated(self.after, wanted)
        return scenario if is_chosen.all() else self._with_usual(scenario, usual)

    @cached_property
    def _periods(self) -> tuple[str, ...]:
        return periods_of(self.after).names

    @cached_property
    def _names(self) -> pd.DataFrame:
        return self.names[list(TABLES[self.table].key)].drop_duplicates()

    @cached_property
    def _new(self) -> np.ndarray:
        return self._usual_in(self.after)

    @cached_property
    def _in_other_periods(self) -> np.ndarray:
        """The old figures. A new camp had nobody and a new offer was not made; other new rows have none to keep."""
        if_new = {"camps": "0", "offers": ""}.get(self.table, self._new)
        return np.where(self._rows_in(self.before) >= 0, self._usual_in(self.before), if_new)

    def _rows_in(self, scenario: Scenario) -> np.ndarray:
        """Where each stands in the table, or -1."""
        keys = scenario[self.table][self._names.columns].drop_duplicates()
        found = pd.MultiIndex.from_frame(keys).get_indexer(pd.MultiIndex.from_frame(self._names))
        return np.append(keys.index, -1)[found]

    def _usual_in(self, scenario: Scenario) -> np.ndarray:
        cells = texts(scenario[self.table][self.column]).to_numpy(object)
        return np.append(cells, "")[self._rows_in(scenario)]

    @cached_property
    def _dated(self) -> np.ndarray:
        """What the dated table says for each (rows) in each period, as text."""
        periods = periods_of(self.after)
        rows = one_row_a_period(periods, self.after[self.dated_table])
        own = subjects(self.after, self.dated_table, as_dated_subjects(self.table, self._names))
        row = own.get_indexer(subjects(self.after, self.dated_table, rows))
        cells = np.full((len(own), len(periods)), "", object)
        rows = rows[row >= 0]
        cells[row[row >= 0], periods.position_of(rows["period"])] = texts(rows[self.column]).to_numpy(object)
        return cells

    def _with_dated(self, scenario: Scenario, wanted: np.ndarray) -> Scenario:
        row, period = np.nonzero(wanted != self._dated)
        changes = as_dated_subjects(self.table, self._names).iloc[row]
        cells = {"period": np.array(self._periods, object)[period], self.column: wanted[row, period]}
        return with_changes(scenario, self.dated_table, changes.assign(**cells))

    def _with_usual(self, scenario: Scenario, usual: np.ndarray) -> Scenario:
        rows = scenario[self.table].astype(object)
        positions = self._rows_in(scenario)
        rows.loc[positions, self.column] = usual
        if (self.table, self.column) != ("offers", "price_per_mt"):
            return scenario.replace(**{self.table: rows})
        # An offer with no usual price has no row of its own, so its capacity moves to the dated rows.
        unpriced = positions[usual == ""]
        room = NewFigures(self.before, scenario, "offers", "capacity_mt", rows.loc[unpriced])
        scenario = room._with_dated(scenario, np.where(room._dated == "", room._new[:, None], room._dated))
        return scenario.replace(offers=rows.drop(unpriced))
