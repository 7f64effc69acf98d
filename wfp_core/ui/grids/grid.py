"""A table as the editor lays it out: rows of text, known by their position."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wfp_core.scenario.editing import Edit
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem
from wfp_core.scenario.schema import Column

# By column name.
Row = dict[str, str]
# By row. A position past the last row is a new row.
Cells = dict[int, Row]


@dataclass(frozen=True)
class View:
    """These columns of a table's rows or, with a `measure`, that column of it with the periods across."""

    table: str
    measure: str
    columns: tuple[str, ...]


@dataclass
class Grid(ABC):
    scenario: Scenario
    view: View

    @property
    def table(self) -> str:
        return self.view.table

    @property
    def has_fixed_rows(self) -> bool:
        return bool(self.view.measure)

    @cached_property
    def rows(self) -> list[Row]:
        columns = self.shown.columns.tolist()
        return [dict(zip(columns, cells, strict=True)) for cells in self.shown.to_numpy().tolist()]

    def name_of(self, row: Row) -> tuple[str, ...]:
        return tuple(row.get(column, "") for column in self.naming_columns)

    def has_text(self, row: Row) -> bool:
        """A tick alone makes no row."""
        return any(text and not (column in self.shown and self.is_ticked(column)) for column, text in row.items())

    @property
    @abstractmethod
    def shown(self) -> pd.DataFrame:
        """Those of the view's columns that the scenario has."""

    @property
    @abstractmethod
    def naming_columns(self) -> list[str]:
        """Those that say what a row is about."""

    @abstractmethod
    def described(self, column: str) -> Column: ...

    @abstractmethod
    def is_ticked(self, column: str) -> bool:
        """Whether its cells are tick boxes, which hold yes or no."""

    @abstractmethod
    def edit(self, typed: Cells, deleted: Collection[int] = (), earlier: Iterable[Scenario] = ()) -> Edit:
        """`earlier` are the revisions before this one, the latest first. They are read only as far as needed."""

    @abstractmethod
    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        """Where this grid shows a problem."""

    @abstractmethod
    def placed(self, problem: Problem) -> Problem:
        """The problem under this grid's own headings and row numbers."""
