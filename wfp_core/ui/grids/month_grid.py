"""A grid with the periods across."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from wfp_core.scenario.dated_rows import subject_columns, subjects
from wfp_core.scenario.editing import Edit
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.problems import FIRST_ROW, Problem
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common.labels import labelled, with_labels
from wfp_core.ui.grids.grid import Cells, Grid
from wfp_core.wording import month

_PERIOD = "period "


def period_column(period: str) -> str:
    """A period may have any name, even that of a naming column."""
    return _PERIOD + period


class MonthGrid(Grid):
    @cached_property
    def _across(self) -> MonthsAcross:
        return MonthsAcross(self.scenario, self.table, self.view.measure)

    @cached_property
    def _positions(self) -> dict[str, int]:
        """For each period's column, where the period stands. Of two with one name, dated rows mean the first."""
        positions: dict[str, int] = {}
        for at, period in enumerate(periods_of(self.scenario).names):
            positions.setdefault(period_column(period), at)
        return {column: at for column, at in positions.items() if column in self.view.columns}

    @cached_property
    def shown(self) -> pd.DataFrame:
        about = self._across.subjects[self.naming_columns]
        if "supplier" in about:
            about["supplier"] = about["supplier"].replace("", "List price")
        cells = self._across.cells[:, list(self._positions.values())]
        if self._across.is_calendar:
            cells = np.where(cells == "no", "no", "yes")
        return pd.concat([about, pd.DataFrame(cells, columns=list(self._positions))], axis=1)

    @cached_property
    def naming_columns(self) -> list[str]:
        return [name for name in subject_columns(self.table) if name in self.view.columns]

    def described(self, column: str) -> Column:
        if column in self.naming_columns:
            return TABLES[self.table][column]
        measure = TABLES[self.table][self.view.measure]
        return replace(measure, label=month(column.removeprefix(_PERIOD), short=True), help=with_labels(measure.help))

    def is_ticked(self, column: str) -> bool:
        return self._across.is_calendar and column in self._positions

    def edit(self, typed: Cells, deleted: Collection[int] = (), earlier: Iterable[Scenario] = ()) -> Edit:
        cells = {
            (row, self._positions[column]): text
            for row, own in typed.items()
            for column, text in own.items()
            if column in self._positions
        }
        return Edit(self._across.with_cells(cells), ())

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        if problem.row is None or problem.column != self.view.measure:
            return []
        row = self.scenario[self.table].iloc[[problem.row - FIRST_ROW]]
        [at] = self._across.usual.index.get_indexer(subjects(self.scenario, self.table, row))
        periods = periods_of(self.scenario)
        return [(int(at), period_column(periods.names[period])) for period in periods.in_force(row)[1]]

    def placed(self, problem: Problem) -> Problem:
        about = [*subject_columns(self.table), "period"]
        cells = self.scenario[self.table][about].iloc[problem.row - FIRST_ROW].tolist() if problem.row else []
        place = ", ".join(filter(None, [TABLES[self.table].label, *cells]))
        return replace(labelled(problem), table=place, row=None, column="")
