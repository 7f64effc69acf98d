"""A grid of a table's own rows."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property

import pandas as pd

from wfp_core.scenario.cells import texts
from wfp_core.scenario.editing import NEW_ROW, Edit, edit_table, with_former_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import FIRST_ROW, Problem
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common.labels import labelled, with_labels
from wfp_core.ui.grids.grid import Cells, Grid


class RowGrid(Grid):
    @cached_property
    def _columns(self) -> dict[str, Column]:
        return {column.name: column for column in self.scenario.columns(self.table) if column.name in self.view.columns}

    @cached_property
    def shown(self) -> pd.DataFrame:
        return pd.DataFrame({name: texts(self.scenario[self.table][name]) for name in self._columns})

    @cached_property
    def naming_columns(self) -> list[str]:
        return [name for name in TABLES[self.table].key if name in self._columns]

    def described(self, column: str) -> Column:
        own = self._columns[column]
        label = own.heading(self.scenario.settings.currency)
        if self.table == "nutrition" and own.kind == "number":
            unit = self.scenario["nutrients"].set_index("name")["unit"].to_dict()[column]
            label = f"{column} ({unit + ' ' if unit else ''}per 100 g)"
        return replace(own, label=label, help=f"{with_labels(own.help)} In files, this is {column}.")

    def is_ticked(self, column: str) -> bool:
        return self.scenario[self.table][column].dtype == bool

    def edit(self, typed: Cells, deleted: Collection[int] = (), earlier: Iterable[Scenario] = ()) -> Edit:
        """Clearing the last row takes it away, as for one typed by mistake, unless other tables depend on it."""
        size = len(self.shown)
        renamed = [row for row in typed if row < size and "name" in typed[row]]
        before = with_former_names(self.scenario, self.table, [*renamed, *deleted], earlier)
        if list(typed) == [size - 1] and not self.has_text(self.rows[-1] | typed[size - 1]):
            without = self._edited(before, {}, [size - 1]).scenario
            if without.replace(**{self.table: before[self.table]}) == before:
                return Edit(without, ())
        return self._edited(before, typed, deleted)

    def _edited(self, before: Scenario, typed: Cells, deleted: Collection[int]) -> Edit:
        size = len(self.shown)
        rows = [row for row in range(size) if row not in deleted]
        rows += sorted(row for row in typed if row >= size and self.has_text(typed[row]))
        edited = self.scenario[self.table].reindex(rows)
        for name in self._columns:
            if cells := {row: own[name] for row, own in typed.items() if name in own and row in edited.index}:
                values = edited[name].to_numpy(object, copy=True)
                values[edited.index.get_indexer(pd.Index(cells))] = list(cells.values())
                edited[name] = values
        return edit_table(before, self.table, edited.set_axis([row if row < size else NEW_ROW for row in rows]))

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        if problem.row is None or problem.column not in self._columns:
            return []
        return [(problem.row - FIRST_ROW, problem.column)]

    def placed(self, problem: Problem) -> Problem:
        return labelled(problem)
