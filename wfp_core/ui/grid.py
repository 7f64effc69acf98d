"""One sitting at one table's grid.

Streamlit reports all edits since the grid was drawn, and loses some if its input changes. So the input stays fixed,
and the scenario is rebuilt each time from the one the sitting began with. Numbers are edited as text and read here,
because the grid's own number cells would take a pasted 1,5 for 15.
"""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from wfp_core.files.importing.numerals import parse_numeral
from wfp_core.scenario.cells import text_of, texts
from wfp_core.scenario.editing import NEW_ROW, Edit, edit_table
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import FIRST_ROW, Problem

Changes = Mapping[str, Any]
NO_CHANGES: Changes = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}


@dataclass
class Grid:
    base: Scenario
    table: str
    drop_downs: bool = True
    key: str = field(default_factory=lambda: f"grid-{uuid.uuid4().hex}")
    applied: Changes = field(default_factory=lambda: NO_CHANGES)
    effects: tuple[str, ...] = ()

    @cached_property
    def shown(self) -> pd.DataFrame:
        """Numbered as a spreadsheet would be."""
        frame = self.base[self.table]
        frame = pd.DataFrame({name: cells if cells.dtype == bool else texts(cells) for name, cells in frame.items()})
        return frame.set_axis(pd.RangeIndex(FIRST_ROW, FIRST_ROW + len(frame)))

    def edit(self, changes: Changes) -> Edit:
        frame = self.base[self.table]
        typed = {int(row): cells for row, cells in changes["edited_rows"].items()}
        added = {len(frame) + at: cells for at, cells in enumerate(_filled(changes["added_rows"]).values())}
        edited = frame.reindex(range(len(frame) + len(added))) if added else frame
        for column in self.base.columns(self.table):
            cells = {row: cells[column.name] for row, cells in (typed | added).items() if column.name in cells}
            if cells:
                values = edited[column.name].to_numpy(object, copy=True)
                values[list(cells)] = (
                    typed_figures(list(cells.values()), is_whole=column.name == "people")
                    if column.kind == "number"
                    else list(cells.values())
                )
                edited[column.name] = values
        edited = edited.set_axis([*range(len(frame)), *[NEW_ROW] * len(added)]).drop(changes["deleted_rows"])
        return edit_table(self.base, self.table, edited)

    def placed(self, problems: list[Problem]) -> list[Problem]:
        """Problems under the row numbers that the grid shows, which keep their gaps after a deletion."""
        size, deleted = len(self.shown), set(self.applied["deleted_rows"])
        rows = [at for at in range(size) if at not in deleted] + [
            size + at for at in _filled(self.applied["added_rows"])
        ]
        shown = {at + FIRST_ROW: row + FIRST_ROW for at, row in enumerate(rows)}
        return [replace(problem, row=shown.get(problem.row or 0, problem.row)) for problem in problems]


def _filled(rows: list[dict[str, object]]) -> dict[int, dict[str, object]]:
    """The added rows in which something has been typed."""
    return {
        at: row for at, row in enumerate(rows) if any(isinstance(cell, str) and cell.strip() for cell in row.values())
    }


def typed_figures(cells: list[object], *, is_whole: bool) -> list[object]:
    """What is unclear, or carries a unit, stays text, and validation then points at it."""
    numerals = [parse_numeral(text_of(cell)) for cell in cells]
    marks = {numeral.clue for numeral in numerals if numeral and numeral.clue}
    read: list[object] = []
    for cell, numeral in zip(cells, numerals, strict=True):
        if numeral is None or numeral.units:
            read.append(cell)
        elif len(marks) == 1 or not numeral.is_ambiguous:
            read.append(numeral.value(min(marks, default=".")))
        else:
            read.append(numeral.value(".") if is_whole or "," not in text_of(cell) else cell)
    return read
