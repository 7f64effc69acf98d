"""One thing that the user did in a grid, as the browser holds and sends it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from wfp_core.ui.grids.grid import Row, View


@dataclass(frozen=True)
class SeenRow:
    """A row as it was on screen just before the edit. A spare row, below the last, has no `cells`."""

    position: int
    cells: Row | None


@dataclass(frozen=True)
class GridEdit:
    """It is complete in itself, so it can be stored at any later time, by any session.

    `revision` is the last that the grid had shown. `text` went into the first of `rows` and of `columns`.
    """

    id: str
    scenario_id: str
    revision: int
    view: View
    kind: Literal["type", "paste", "delete", "undo", "redo"]
    rows: tuple[SeenRow, ...]
    columns: tuple[str, ...]
    text: str

    @classmethod
    def from_json(cls, sent: Mapping[str, Any]) -> "GridEdit":
        view = View(sent["view"]["table"], sent["view"]["measure"], tuple(sent["view"]["columns"]))
        rows = tuple(
            SeenRow(row["position"], row["cells"] and dict(zip(view.columns, row["cells"], strict=True)))
            for row in sent["rows"]
        )
        columns = view.columns[sent["column"] :]
        return cls(sent["id"], sent["scenario"], sent["revision"], view, sent["kind"], rows, columns, sent["text"])

    def is_from_the_tab_of(self, other_id: str) -> bool:
        """An id is the tab's own random word, a point, and a count of its edits."""
        return other_id.partition(".")[0] == self.id.partition(".")[0]

    def came_before(self, other_id: str) -> bool:
        return self.is_from_the_tab_of(other_id) and int(self.id.partition(".")[2]) < int(other_id.partition(".")[2])
