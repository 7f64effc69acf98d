"""What a pasted block would do to a grid: laid over it by position, or matched to its rows by name."""

import csv
import io
from dataclasses import dataclass
from functools import cached_property
from itertools import count as counting

from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.tables import SITES
from wfp_core.ui.grids.grid import Cells, Grid, Row
from wfp_core.ui.grids.headings import columns_headed
from wfp_core.ui.grids.typed_cells import read_rows
from wfp_core.wording import count, listing, quoted

Name = tuple[str, ...]


@dataclass
class Paste:
    """`rows` are those in view from the cell pasted into, downwards, and `columns` those from it to the right."""

    grid: Grid
    text: str
    rows: list[int]
    columns: list[str]

    @cached_property
    def _split(self) -> list[list[str]]:
        return [[cell.strip() for cell in line] or [""] for line in csv.reader(io.StringIO(self.text), delimiter="\t")]

    @cached_property
    def _headed(self) -> list[str | None] | None:
        """A first line of headings says where each column goes."""
        return columns_headed(self.grid, self._split[0]) if len(self._split) > 1 else None

    @cached_property
    def _body(self) -> list[list[str]]:
        return self._split[1:] if self._headed else self._split

    @cached_property
    def _read(self) -> tuple[list[Row], list[str]]:
        columns = self._headed or self.columns
        lines = [{name: cell for name, cell in zip(columns, line, strict=False) if name} for line in self._body]
        return read_rows(self.grid, lines)

    @property
    def lines(self) -> list[Row]:
        return self._read[0]

    @property
    def notes(self) -> list[str]:
        return self._read[1]

    def _name(self, cells: Row) -> Name:
        return tuple(cells.get(column, "") for column in self._naming)

    @cached_property
    def _naming(self) -> list[str]:
        """The naming columns that the block covers."""
        return [column for column in self.grid.naming_columns if any(column in line for line in self.lines)]

    @cached_property
    def _now(self) -> Cells:
        """The rows that have a name."""
        return {at: row for at, row in enumerate(self.grid.rows) if any(self.grid.name_of(row))}

    @cached_property
    def by_position(self) -> Cells:
        rows = self.rows[: len(self.lines)]
        free = counting(max([len(self.grid.rows) - 1, *rows]) + 1)
        if not self.grid.has_fixed_rows:
            rows = rows + [next(free) for _ in self.lines[len(rows) :]]
        return dict(zip(rows, self.lines, strict=False))

    @cached_property
    def by_name(self) -> Cells | None:
        """None if the block's names do not tell the rows apart, here or in the grid."""
        filled = [line for line in self.lines if any(line.values())]
        held = {tuple(map(fold, self._name(cells))): row for row, cells in self._now.items()}
        names = [tuple(map(fold, self._name(line))) for line in filled]
        if not self._naming or len(held) < len(self._now) or len(set(names)) < len(names) or not all(map(any, names)):
            return None
        free = counting(len(self.grid.rows))
        cells = {}
        for name, line in zip(names, filled, strict=True):
            if name in held:
                cells[held[name]] = {column: cell for column, cell in line.items() if column not in self._naming}
            elif not self.grid.has_fixed_rows:
                cells[next(free)] = line
        return cells

    @property
    def needs_a_look(self) -> bool:
        """Whether it would change what rows are about, add sites, or not fit."""
        renamed, added = self._changes(self.by_position)
        held = {self._name(cells) for cells in self._now.values()}
        adds_too_much = added and (self.grid.table in SITES or not held.isdisjoint(added))
        return bool(renamed or adds_too_much or self._left_out(self.by_position))

    def _changes(self, cells: Cells) -> tuple[list[tuple[Name, Name]], list[Name]]:
        pairs = [
            (self._name(self._now[row]), self._name(self._now[row] | cells[row])) for row in cells if row in self._now
        ]
        added = [self._name(line) for row, line in cells.items() if row not in self._now and any(self._name(line))]
        return [(old, new) for old, new in pairs if old != new], added

    def _left_out(self, cells: Cells) -> list[str]:
        columns = self._headed or self.columns
        beyond = sum(bool(cell) for line in self._body for cell in line[len(columns) :])
        unplaced = sum(any(line) for line in self._body) - len(cells)
        lost = {"cell": (beyond, "past the last column"), "line": (unplaced, "with no row to go in")}
        said = [f"{count(amount, noun)} {where}" for noun, (amount, where) in lost.items() if amount > 0]
        filled = {at for line in self._body for at, cell in enumerate(line) if cell}
        if unknown := [self._split[0][at] for at, name in enumerate(columns) if name is None and at in filled]:
            said.append(f"what is under {quoted(unknown)}, for which this grid has no column")
        return said

    def describe(self, cells: Cells) -> list[str]:
        """What pasting these cells does, in sentences."""
        renamed, added = self._changes(cells)

        def written(name: Name) -> str:
            return ", ".join(filter(None, name)) or "a blank"

        said = []
        if renamed:
            pairs = listing(f"{written(old)} by {written(new)}" for old, new in renamed)
            said.append(
                f"Gives rows the figures of others: {pairs}." if self.grid.has_fixed_rows else f"Replaces {pairs}."
            )
        if updated := sum(row in self._now for row in cells) - len(renamed):
            said.append(f"Updates {count(updated, 'row')}.")
        if added:
            said.append(f"Adds {listing(map(written, added))}.")
        return said + [f"Leaves out {each}." for each in self._left_out(cells)] or ["Changes nothing."]
