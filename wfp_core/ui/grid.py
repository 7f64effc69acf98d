"""One sitting at one grid.

Streamlit reports all edits since the grid was drawn, and loses some if its input changes. So the input stays fixed,
and the scenario is rebuilt each time from the one the sitting began with. Numbers are edited as text: see `typed`.
"""

import uuid
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from wfp_core.scenario.cells import texts
from wfp_core.scenario.editing import NEW_ROW, Edit, edit_table
from wfp_core.scenario.features import columns_shown
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import FIRST_ROW, Problem
from wfp_core.scenario.schema import Column, Feature
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.typed import typed_figures

Changes = Mapping[str, Any]
NO_CHANGES: Changes = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}


@dataclass(frozen=True)
class View:
    """What a grid shows: a table's rows or, with a `measure`, that column of it with the periods across."""

    table: str
    measure: str = ""
    drop_downs: bool = True
    features: frozenset[Feature] = frozenset([""])


@dataclass
class Grid(ABC):
    base: Scenario
    view: View
    key: str = field(default_factory=lambda: f"grid-{uuid.uuid4().hex}")
    applied: Changes = field(default_factory=lambda: NO_CHANGES)
    effects: tuple[str, ...] = ()

    @property
    def table(self) -> str:
        return self.view.table

    @property
    @abstractmethod
    def shown(self) -> pd.DataFrame: ...

    @abstractmethod
    def edit(self, changes: Changes) -> Edit: ...

    @abstractmethod
    def placed(self, scenario: Scenario, problems: list[Problem]) -> list[Problem]:
        """The problems of the scenario as it now stands, said to be where this grid shows them."""


class RowGrid(Grid):
    @cached_property
    def columns(self) -> list[Column]:
        return columns_shown(self.base, self.table, self.view.features)

    @cached_property
    def shown(self) -> pd.DataFrame:
        """Numbered as a spreadsheet would be."""
        frame = self.base[self.table][[column.name for column in self.columns]]
        frame = pd.DataFrame({name: cells if cells.dtype == bool else texts(cells) for name, cells in frame.items()})
        return frame.set_axis(pd.RangeIndex(FIRST_ROW, FIRST_ROW + len(frame)))

    def edit(self, changes: Changes) -> Edit:
        frame = self.base[self.table]
        typed = {int(row): cells for row, cells in changes["edited_rows"].items()}
        added = {len(frame) + at: cells for at, cells in enumerate(_filled(changes["added_rows"]).values())}
        typed = spread_pastes(typed | added, self.shown.columns.tolist())
        size = max(len(frame), max(typed, default=-1) + 1)
        edited = frame.reindex(range(size))
        for column in self.columns:
            cells = {row: cells[column.name] for row, cells in typed.items() if column.name in cells}
            if cells:
                values = edited[column.name].to_numpy(object, copy=True)
                values[list(cells)] = read_typed(column, list(cells.values()))
                edited[column.name] = values
        edited = edited.set_axis([*range(len(frame)), *[NEW_ROW] * (size - len(frame))]).drop(changes["deleted_rows"])
        return edit_table(self.base, self.table, edited)

    def placed(self, scenario: Scenario, problems: list[Problem]) -> list[Problem]:
        """Under the grid's own headings and row numbers, which keep gaps and skip new rows."""
        deleted, title = set(self.applied["deleted_rows"]), TABLES[self.table].label
        rows = [f"row {at + FIRST_ROW}" for at in range(len(self.shown)) if at not in deleted]
        rows += [f"new row {at + 1}" for at in _filled(self.applied["added_rows"])]
        places = {at + FIRST_ROW: f"{title}, {row}" for at, row in enumerate(rows)}
        labels = {column.name: column.label for column in self.columns}
        return [
            replace(
                problem,
                table=places.get(problem.row or 0, title),
                row=None,
                column=labels.get(problem.column, problem.column),
            )
            for problem in problems
        ]


def read_typed(column: Column, cells: list[object]) -> list[object]:
    return typed_figures(cells, is_whole=column.name in ("people", "funding")) if column.kind == "number" else cells


def _filled(rows: list[dict[str, object]]) -> dict[int, dict[str, object]]:
    """The added rows in which something has been typed."""
    return {
        at: row for at, row in enumerate(rows) if any(isinstance(cell, str) and cell.strip() for cell in row.values())
    }


def has_pasted_block(changes: Changes) -> bool:
    """Rows pasted into an open cell arrive as that one cell's text."""
    rows = (*changes["edited_rows"].values(), *changes["added_rows"])
    return any(isinstance(cell, str) and "\t" in cell for row in rows for cell in row.values())


def spread_pastes(typed: dict[int, dict[str, object]], columns: list[str]) -> dict[int, dict[str, object]]:
    """Lay each pasted block out over the cells below and beside it."""
    spread = {row: dict(cells) for row, cells in typed.items()}
    for row, cells in typed.items():
        for column, cell in cells.items():
            if isinstance(cell, str) and "\t" in cell:
                for down, line in enumerate(cell.strip("\r\n").splitlines()):
                    spread.setdefault(row + down, {}).update(
                        zip(columns[columns.index(column) :], line.split("\t"), strict=False)
                    )
    return spread
