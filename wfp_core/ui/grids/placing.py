"""Place an edit in the grid as it is now, which another tab may have changed since the edit was made."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import count as counting

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.grids.edits import GridEdit
from wfp_core.ui.grids.finding_rows import FoundRow, RowFinder
from wfp_core.ui.grids.grid import Cells, Grid, Row
from wfp_core.ui.grids.pasting import Paste
from wfp_core.ui.grids.typed_cells import read_rows
from wfp_core.wording import route


@dataclass
class Placement:
    """`read_seen` gives the revision that the grid had shown. Unless it `was_changed_elsewhere`, no cell can clash."""

    edit: GridEdit
    grid: Grid
    read_seen: Callable[[], Scenario]
    was_changed_elsewhere: bool

    @cached_property
    def paste(self) -> Paste | None:
        if self.edit.kind != "paste":
            return None
        return Paste(self.grid, self.edit.text, self._rows, list(self.edit.columns))

    @property
    def deleted(self) -> list[int]:
        return [row for row in self._rows if row < len(self.grid.rows)] if self.edit.kind == "delete" else []

    @property
    def notes(self) -> list[str]:
        return self._entered[1]

    @property
    def mine(self) -> Cells:
        """All that was entered and has a place. A row that has gone comes back as it was seen."""
        restored = {} if self.grid.has_fixed_rows else {row: self._seen[row] for row in self._gone}
        kept = {row: cells for row, cells in self._changes.items() if row not in self._gone or row in restored}
        return {row: self._in_grid(restored.get(row, {}) | cells) for row, cells in kept.items()}

    @property
    def undisputed(self) -> Cells:
        return {
            row: {column: text for column, text in cells.items() if not self._clashes_at(row, column)}
            for row, cells in self.mine.items()
            if row not in self._gone
        }

    @property
    def clashes(self) -> list[str]:
        """A sentence for each cell in which `mine` would replace what was done elsewhere."""
        said = []
        for row, cells in self.mine.items():
            for column in filter(cells.__contains__, self._changes[row]):
                if row in self._gone:
                    said.append(f"{self._entry(row, column)}, but the row has been deleted.")
                elif self._clashes_at(row, column):
                    said.append(f"{self._entry(row, column)}, but it is now {_written(self.grid.rows[row][column])}.")
        return said

    @property
    def unplaced(self) -> list[str]:
        """A sentence for each cell that has nowhere to go."""
        mine = self.mine
        return [
            f"{self._entry(row, column)}, but its {'column' if row in mine else 'row'} has been renamed or deleted."
            for row, cells in self._changes.items()
            for column in cells
            if column not in mine.get(row, {})
        ]

    def _entry(self, row: int, column: str) -> str:
        name = self.grid.name_of(self._seen.get(row) or self._changes[row])
        subject = route(*name[:2]) if self.grid.naming_columns[:1] == ["from"] else ", ".join(filter(None, name))
        heading = self.grid.described(column).label if column in self.grid.shown else column
        place = ", ".join(filter(None, [TABLES[self.grid.table].label, subject, heading]))
        return f"{place}: you entered {_written(self._changes[row][column])}"

    def _in_grid(self, cells: Row) -> Row:
        return {column: text for column, text in cells.items() if column in self.grid.shown}

    def _clashes_at(self, row: int, column: str) -> bool:
        if not self.was_changed_elsewhere or row not in self._seen or row in self._gone:
            return False
        return self.grid.rows[row][column] not in (self._seen[row][column], self._changes[row][column])

    @cached_property
    def _entered(self) -> tuple[Cells, list[str]]:
        if self.paste:
            return self.paste.by_position, self.paste.notes
        if self.edit.kind != "type":
            return {}, []
        [cells], notes = read_rows(self.grid, [{self.edit.columns[0]: self.edit.text}])
        return {self._rows[0]: cells}, notes

    @cached_property
    def _changes(self) -> Cells:
        """A pasted cell that only repeats what was on screen does not take back another tab's change."""
        if self.paste and not self.was_changed_elsewhere:
            return self._entered[0]
        changes = {
            row: {column: text for column, text in cells.items() if text != self._seen.get(row, {}).get(column)}
            for row, cells in self._entered[0].items()
        }
        return {row: cells for row, cells in changes.items() if cells}

    @cached_property
    def _gone(self) -> set[int]:
        return {row for row in self._changes if row in self._seen and row >= len(self.grid.rows)}

    @cached_property
    def _found(self) -> list[FoundRow]:
        return RowFinder(self.grid, self.read_seen).find(self.edit.rows)

    @cached_property
    def _rows(self) -> list[int]:
        """Where each of the edit's rows is now. A spare row, or one that has gone, comes after the last."""
        free = counting(len(self.grid.rows))
        return [next(free) if found.position is None else found.position for found in self._found]

    @cached_property
    def _seen(self) -> Cells:
        return {row: found.seen for row, found in zip(self._rows, self._found, strict=True) if found.seen}


def _written(text: str) -> str:
    return f"“{text}”" if text else "a blank"
