"""Find the rows that were on screen in a later revision, where they may have moved or been renamed."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from wfp_core.scenario.model import Scenario
from wfp_core.ui.grids.edits import SeenRow
from wfp_core.ui.grids.grid import Grid, Row
from wfp_core.ui.grids.typed_cells import read_rows
from wfp_core.ui.grids.views import grid_of


class FoundRow(NamedTuple):
    """`position` is None for a row that is spare or has gone. `seen` is what was on screen, as it is stored."""

    position: int | None
    seen: Row | None


@dataclass
class RowFinder:
    """`read_seen` gives the revision that the grid had shown. No row is found twice."""

    grid: Grid
    read_seen: Callable[[], Scenario]
    _taken: set[int | None] = field(default_factory=set)

    def find(self, rows: Sequence[SeenRow]) -> list[FoundRow]:
        found = []
        for row in rows:
            found.append(self._find(row.position, row.cells) if row.cells else FoundRow(None, None))
            self._taken.add(found[-1].position)
        return found

    def _find(self, position: int, shown: Row) -> FoundRow:
        """What is `shown` may have been typed a moment ago, as 1,450 for a stored 1450."""
        if position not in self._taken and self.grid.rows[position : position + 1] == [shown]:
            return FoundRow(position, shown)
        [read], _ = read_rows(self.grid, [shown])

        def differing(row: int) -> list[str]:
            return [name for name, text in self.grid.rows[row].items() if text not in (shown[name], read[name])]

        def is_renamed(row: int) -> bool:
            return len(columns := differing(row)) == 1 and columns[0] in self.grid.naming_columns

        named = {row for cells in (shown, read) for row in self._by_name.get(self.grid.name_of(cells), ())}
        if namesakes := named - self._taken:
            row = min(namesakes, key=lambda row: (len(differing(row)), abs(row - position)))
        elif not self.grid.has_text(shown):
            return FoundRow(None, None)
        elif len(renamed := [row for row in self._newly_named if row not in self._taken and is_renamed(row)]) == 1:
            [row] = renamed
        else:
            return FoundRow(None, read)
        held = self.grid.rows[row]
        return FoundRow(row, {name: text if held.get(name) == text else read[name] for name, text in shown.items()})

    @cached_property
    def _by_name(self) -> dict[tuple[str, ...], list[int]]:
        rows = defaultdict(list)
        for at, cells in enumerate(self.grid.rows):
            rows[self.grid.name_of(cells)].append(at)
        return rows

    @cached_property
    def _newly_named(self) -> list[int]:
        before = grid_of(self.read_seen(), self.grid.view)
        names = set(map(before.name_of, before.rows))
        return [row for name, rows in self._by_name.items() if name not in names for row in rows]
