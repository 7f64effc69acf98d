"""One sitting at one grid.

The browser reports all edits since the sitting began, and the scenario is rebuilt each time from the one it began
with. Cells are edited as text. A row is known by its position then, however the grid is sorted; new rows follow on.
"""

import uuid
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from wfp_core.scenario.cells import text_of, texts
from wfp_core.scenario.editing import NEW_ROW, Edit, edit_table
from wfp_core.scenario.features import columns_shown
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import FIRST_ROW, Problem
from wfp_core.scenario.schema import Column, Feature
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.common.typed_numbers import thousands_read, typed_figures

# By row and column name.
Cells = dict[int, dict[str, object]]


@dataclass(frozen=True)
class View:
    """What a grid shows: a table's rows or, with a `measure`, that column of it with the periods across."""

    table: str
    measure: str = ""
    features: frozenset[Feature] = frozenset([""])


@dataclass
class Grid(ABC):
    """`applied` are the edits saved so far, and `answered` the browser's last request that has been dealt with."""

    base: Scenario
    view: View
    sitting: str = field(default_factory=lambda: uuid.uuid4().hex)
    applied: Cells = field(default_factory=dict)
    answered: str = ""

    @property
    def table(self) -> str:
        return self.view.table

    @property
    def key(self) -> str:
        return f"grid {self.table} {self.view.measure}"

    @property
    def has_fixed_rows(self) -> bool:
        return bool(self.fixed_columns)

    @property
    def fixed_columns(self) -> list[str]:
        return []

    def field_of(self, column: str) -> str:
        """Its name in the browser, where a dot in a user's own name would mean something."""
        return f"c{self.shown.columns.tolist().index(column)}"

    def column_of(self, field: str) -> str:
        return str(self.shown.columns[int(field[1:])])

    def cells_in(self, edits: Mapping[str, Mapping[str, Any]]) -> Cells:
        return {int(row): {self.column_of(name): cell for name, cell in own.items()} for row, own in edits.items()}

    @property
    @abstractmethod
    def shown(self) -> pd.DataFrame: ...

    @property
    @abstractmethod
    def naming_columns(self) -> list[str]:
        """Those that say what a row is about."""

    @abstractmethod
    def described(self, column: str) -> Column: ...

    @abstractmethod
    def edit(self, typed: Cells, deleted: Collection[int] = ()) -> Edit: ...

    @abstractmethod
    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        """Where this grid shows a problem of the scenario as it now stands."""

    @abstractmethod
    def placed(self, problem: Problem) -> Problem:
        """The problem under this grid's own headings and row numbers."""


class RowGrid(Grid):
    @cached_property
    def columns(self) -> dict[str, Column]:
        return {column.name: column for column in columns_shown(self.base, self.table, self.view.features)}

    @cached_property
    def shown(self) -> pd.DataFrame:
        frame = self.base[self.table][list(self.columns)]
        return pd.DataFrame({name: cells if cells.dtype == bool else texts(cells) for name, cells in frame.items()})

    @property
    def naming_columns(self) -> list[str]:
        return [name for name in TABLES[self.table].key if name in self.columns]

    def described(self, column: str) -> Column:
        own = self.columns[column]
        label = own.heading(self.base.settings.currency)
        if self.table == "nutrition" and own.kind == "number":
            unit = self.base["nutrients"].set_index("name")["unit"].to_dict()[column]
            label = f"{column} ({unit + ' ' if unit else ''}per 100 g)"
        return replace(own, label=label, help=f"{own.help} In files, this is {column}.")

    def _rows(self, typed: Cells) -> list[int]:
        """Those that there are. A new row counts once it has some text."""
        added = (row for row, cells in typed.items() if any(isinstance(c, str) and c.strip() for c in cells.values()))
        return [*range(len(self.shown)), *sorted(row for row in added if row >= len(self.shown))]

    def edit(self, typed: Cells, deleted: Collection[int] = ()) -> Edit:
        rows = [row for row in self._rows(typed) if row not in deleted]
        edited = self.base[self.table].reindex(rows)
        notes = []
        for name, column in self.columns.items():
            if cells := {row: own[name] for row, own in typed.items() if name in own and row in edited.index}:
                values = edited[name].to_numpy(object, copy=True)
                values[edited.index.get_indexer(pd.Index(cells))] = read = read_typed(column, list(cells.values()))
                edited[name] = values
                notes += thousands_read(list(map(text_of, cells.values())), read)
        former = [row if row < len(self.shown) else NEW_ROW for row in rows]
        edit = edit_table(self.base, self.table, edited.set_axis(former))
        return Edit(edit.scenario, (*edit.effects, *notes))

    def _row_of(self, problem: Problem) -> int | None:
        if problem.row is None:
            return None
        position = problem.row - FIRST_ROW
        return position if position < len(self.shown) else self._rows(self.applied)[position]

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        row = self._row_of(problem)
        return [] if row is None or problem.column not in self.columns else [(row, problem.column)]

    def placed(self, problem: Problem) -> Problem:
        row = self._row_of(problem)
        column = self.columns.get(problem.column)
        return replace(
            problem,
            table=TABLES[self.table].label,
            row=None if row is None else row + FIRST_ROW,
            column=column.label if column else problem.column,
        )


def read_typed(column: Column, cells: list[object]) -> list[object]:
    return typed_figures(cells, column.high) if column.kind == "number" else cells
