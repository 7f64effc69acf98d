"""What differs between two scenarios: the figures that the plan gets in each period, and the rows of each table."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.scenario.cells import numbers, texts
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.new_figures import FIGURE_NAMES, tables_overridden_by
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.tables import TABLES


@dataclass(frozen=True, eq=False)
class FigureChange:
    """One column of a dated table, with the usual figures filled in: a row for each subject and the periods across.

    `before` and `after` have the same rows and columns. Cells are text, and None for a period, route or site
    that the scenario lacks.
    """

    table: str
    column: str
    before: pd.DataFrame
    after: pd.DataFrame

    @property
    def is_changed(self) -> np.ndarray:
        return self.before.to_numpy() != self.after.to_numpy()


def figure_changes(before: Scenario, after: Scenario) -> list[FigureChange]:
    """Those in which any cell differs."""
    periods = list(dict.fromkeys([*periods_of(after).names, *periods_of(before).names]))
    changes = []
    for table, column in FIGURE_NAMES:
        sources = [table, "periods", "suppliers", "camps", *tables_overridden_by(table)]
        if any(before.digest(source) != after.digest(source) for source in sources):
            old, new = (_in_force(each, table, column) for each in (before, after))
            about = new.index.union(old.index, sort=False)
            old, new = (
                _spread(each, cells, table, column, about, periods) for each, cells in ((before, old), (after, new))
            )
            changes.append(FigureChange(table, column, old, new))
    return [change for change in changes if change.is_changed.any()]


def _in_force(scenario: Scenario, table: str, column: str) -> pd.DataFrame:
    across = MonthsAcross(scenario, table, column)
    cells = pd.DataFrame(across.cells, pd.MultiIndex.from_frame(across.subjects), periods_of(scenario).names, object)
    # Dated rows about a site or food that the scenario lacks reach no plan.
    is_planned = np.ones(len(cells), bool)
    for name, named in across.subjects.items():
        if tables := TABLES[table][str(name)].refers_to:
            is_planned &= named.isin(["", *scenario.names(tables)]).to_numpy()
    return cells.loc[is_planned, ~cells.columns.duplicated()]


def _spread(
    scenario: Scenario, cells: pd.DataFrame, table: str, column: str, about: pd.Index, periods: list[str]
) -> pd.DataFrame:
    is_known = about.isin(cells.index)
    cells = cells.reindex(about, fill_value="")
    if table in ("route_changes", "site_changes"):
        cells.loc[~is_known] = None
    if (table, column) == ("price_changes", "price_per_mt"):
        cells = _with_list_prices(scenario, cells)
    if not scenario.has_periods:
        return pd.DataFrame(dict.fromkeys(periods, cells[""]), dtype=object)
    return pd.DataFrame({name: cells.get(name) for name in periods}, about, dtype=object)


def _with_list_prices(scenario: Scenario, prices: pd.DataFrame) -> pd.DataFrame:
    """A supplier with no price of its own sells at the list price, unless it sells only its offers."""
    suppliers = scenario["suppliers"]
    sells_all = prices.index.get_level_values(0).isin(suppliers["name"][texts(suppliers["offers_only"]) == "no"])
    foods = prices.index.get_level_values(1)
    listed = prices.reindex(pd.MultiIndex.from_arrays([[""] * len(foods), foods]), fill_value="")
    return prices.mask((prices == "") & sells_all[:, None], listed.set_axis(prices.index))


@dataclass(frozen=True, eq=False)
class RowChanges:
    """One table's rows as text, indexed by their key. `before` and `after` are those that both scenarios have."""

    added: pd.DataFrame
    deleted: pd.DataFrame
    before: pd.DataFrame
    after: pd.DataFrame


def row_changes(before: Scenario, after: Scenario, table: str) -> RowChanges:
    """Rows that add up are compared by their sums."""
    old, new = (_by_key(each, table) for each in (before, after))
    if table == "settings":  # one with no row is blank
        old, new = old.align(new, axis=0, fill_value="")
    shared = old.index.intersection(new.index, sort=False)
    columns = old.columns.union(new.columns, sort=False)
    both = (rows.reindex(index=shared, columns=columns, fill_value="") for rows in (old, new))
    return RowChanges(new[~new.index.isin(shared)], old[~old.index.isin(shared)], *both)


def _by_key(scenario: Scenario, table: str) -> pd.DataFrame:
    key = list(TABLES[table].key)
    rows = scenario[table].assign(**{name: scenario.column(table, name) for name in key})
    if TABLES[table].rows_add_up:
        rows = rows.assign(mt=numbers(rows["mt"])).groupby(key, as_index=False, sort=False)[["mt"]].sum()
    return pd.DataFrame({name: texts(cells) for name, cells in rows.items()}).drop_duplicates(key).set_index(key)
