"""What a pasted block would do to a grid: laid over it by position, or matched to its rows by name."""

import csv
import io
from dataclasses import dataclass
from functools import cached_property
from itertools import count as counting
from typing import cast

from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import SITES
from wfp_core.ui.editing.grid import Cells, Grid
from wfp_core.wording import count, listing

Name = tuple[str, ...]


@dataclass
class Paste:
    """`rows` are those in view from the cell pasted into, downwards, and `columns` those from it to the right."""

    grid: Grid
    text: str
    rows: list[int]
    columns: list[str]

    @cached_property
    def _block(self) -> tuple[list[str], list[list[str]]]:
        """The columns, and the lines under them. A first line of the grid's own headings says where each goes."""
        lines = [[cell.strip() for cell in line] or [""] for line in csv.reader(io.StringIO(self.text), delimiter="\t")]
        known = {fold(word): name for name in self.grid.shown.columns for word in self._headings(name)}
        if len(lines) > 1 and all(fold(cell) in known for cell in lines[0]):
            return [known[fold(cell)] for cell in lines[0]], lines[1:]
        return self.columns, lines

    def _headings(self, name: str) -> list[str]:
        label = self.grid.described(name).label
        return [name, label, label.partition(" (")[0]]

    @cached_property
    def lines(self) -> list[dict[str, object]]:
        columns, lines = self._block
        return [dict(zip(columns, line, strict=False)) for line in lines]

    def _name(self, cells: dict[str, object]) -> Name:
        return tuple(text_of(cells.get(column)) for column in self._naming)

    @cached_property
    def _naming(self) -> list[str]:
        """The naming columns that the block covers."""
        return [column for column in self.grid.naming_columns if any(column in line for line in self.lines)]

    @cached_property
    def _now(self) -> Cells:
        """The naming columns of each row that has anything in them, with the edits so far."""
        shown = cast(Cells, self.grid.shown[self.grid.naming_columns].to_dict("index"))
        rows = {row: shown.get(row, {}) | self.grid.applied.get(row, {}) for row in [*shown, *self.grid.applied]}
        return {row: cells for row, cells in rows.items() if any(cells.get(c) for c in self.grid.naming_columns)}

    def _free_rows(self, taken: list[int]) -> "counting[int]":
        return counting(max([len(self.grid.shown) - 1, *self.grid.applied, *taken]) + 1)

    @cached_property
    def by_position(self) -> Cells:
        rows = self.rows[: len(self.lines)]
        free = self._free_rows(self.rows[: len(self.lines)])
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
        free = self._free_rows([])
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
        columns, lines = self._block
        beyond = sum(bool(cell) for line in lines for cell in line[len(columns) :])
        unplaced = sum(any(line) for line in lines) - len(cells)
        lost = {"cell": (beyond, "past the last column"), "line": (unplaced, "with no row to go in")}
        return [f"{count(amount, noun)} {where}" for noun, (amount, where) in lost.items() if amount > 0]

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
