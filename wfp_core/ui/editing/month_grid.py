"""A grid with the periods across."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

import pandas as pd

from wfp_core.scenario.cells import text_of
from wfp_core.scenario.dated_rows import subject_columns, subjects
from wfp_core.scenario.editing import Edit
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.problems import FIRST_ROW, Problem
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common.typed_numbers import thousands_read
from wfp_core.ui.editing.grid import Cells, Grid, read_typed
from wfp_core.wording import month


class MonthGrid(Grid):
    @cached_property
    def across(self) -> MonthsAcross:
        return MonthsAcross(self.base, self.table, self.view.measure)

    @cached_property
    def period_columns(self) -> list[str]:
        """By position, since a period may have any name."""
        return [f"period {at}" for at in range(self.across.cells.shape[1])]

    @cached_property
    def shown(self) -> pd.DataFrame:
        about = self.across.subjects
        cells = self.across.cells
        if "supplier" in about:
            about["supplier"] = about["supplier"].replace("", "List price")
        if "rations" not in self.view.features:
            about = about.drop(columns="ration", errors="ignore")
        values = pd.DataFrame(cells != "no" if self.across.is_calendar else cells, columns=self.period_columns)
        return pd.concat([about, values], axis=1)

    @property
    def fixed_columns(self) -> list[str]:
        return [name for name in self.shown.columns if name not in self.period_columns]

    @property
    def naming_columns(self) -> list[str]:
        return self.fixed_columns

    def described(self, column: str) -> Column:
        if column in self.fixed_columns:
            return TABLES[self.table][column]
        period = self.base["periods"]["name"].iat[self.period_columns.index(column)]
        return replace(TABLES[self.table][self.view.measure], label=month(str(period), short=True))

    def edit(self, typed: Cells, deleted: Collection[int] = ()) -> Edit:
        cells = {
            (row, self.period_columns.index(column)): cell
            for row, own in typed.items()
            for column, cell in own.items()
            if column in self.period_columns
        }
        values = read_typed(TABLES[self.table][self.view.measure], list(cells.values()))
        notes = thousands_read(list(map(text_of, cells.values())), values)
        return Edit(self.across.with_cells(dict(zip(cells, values, strict=True))), tuple(notes))

    @property
    def _rows_now(self) -> pd.DataFrame:
        return (self.edit(self.applied).scenario if self.applied else self.base)[self.table]

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        if problem.row is None or problem.column != self.view.measure:
            return []
        row = self._rows_now.iloc[[problem.row - FIRST_ROW]]
        subjects_shown = pd.MultiIndex.from_frame(self.across.subjects)
        [at] = subjects_shown.get_indexer(subjects(self.base, self.table, row))
        return [(int(at), self.period_columns[period]) for period in periods_of(self.base).in_force(row)[1]]

    def placed(self, problem: Problem) -> Problem:
        about = [*subject_columns(self.table), "period"]
        cells = self._rows_now[about].iloc[problem.row - FIRST_ROW].tolist() if problem.row else []
        return replace(problem, table=", ".join(filter(None, [TABLES[self.table].label, *cells])), row=None, column="")
