"""A grid with the periods across."""

from dataclasses import replace
from functools import cached_property

import pandas as pd

from wfp_core.scenario.dated_rows import subject_columns
from wfp_core.scenario.editing import Edit
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.problems import FIRST_ROW, Problem
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.grid import Changes, Grid, read_typed, spread_pastes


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
        about, cells = self.across.subjects, self.across.cells
        if "supplier" in about:
            about["supplier"] = about["supplier"].replace("", "List price")
        if "rations" not in self.view.features:
            about = about.drop(columns="ration", errors="ignore")
        values = pd.DataFrame(cells != "no" if self.across.is_calendar else cells, columns=self.period_columns)
        return pd.concat([about, values], axis=1)

    def edit(self, changes: Changes) -> Edit:
        rows = spread_pastes({int(row): cells for row, cells in changes["edited_rows"].items()}, self.period_columns)
        typed = {
            (row, self.period_columns.index(column)): cell
            for row, cells in rows.items()
            for column, cell in cells.items()
            if row < len(self.shown)
        }
        values = read_typed(TABLES[self.table][self.view.measure], list(typed.values()))
        return Edit(self.across.with_cells(dict(zip(typed, values, strict=True))), ())

    def placed(self, scenario: Scenario, problems: list[Problem]) -> list[Problem]:
        rows = scenario[self.table][[*subject_columns(self.table), "period"]].to_numpy().tolist()

        def place(problem: Problem) -> str:
            cells = rows[problem.row - FIRST_ROW] if problem.row else []
            return ", ".join(filter(None, [TABLES[self.table].label, *cells]))

        return [replace(problem, table=place(problem), row=None, column="") for problem in problems]
