"""What one browser tab has open. It knows nothing of Streamlit, so a rerun cannot interrupt it half way."""

import threading
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from wfp_core.files.examples import DEFAULT_EXAMPLE, example
from wfp_core.files.library.store import Conflict, Library, Revision
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.ui.editing.grid import Cells, Grid
from wfp_core.ui.editing.pasting import Paste

_FIRST_START = threading.Lock()


@dataclass
class Workspace:
    """`forked_from` is the scenario that this one was split off from, after a clash with another tab.

    `paste` waits for the user's word, and `effects` says what else the last edit in the grid did. While it
    `is_exploring`, the page offers to `keep` a change as a new scenario, and never to `save` it over this one.
    """

    library: Library
    revision: Revision
    scenario: Scenario
    grid: Grid | None = None
    paste: Paste | None = None
    effects: tuple[str, ...] = ()
    forked_from: str | None = None
    is_exploring: bool = False
    news: list[str] = field(default_factory=list)
    lock: threading.RLock = field(default_factory=threading.RLock)

    @classmethod
    def start(cls, library: Library) -> "Workspace":
        """On the scenario saved last, or on the example if there is none."""
        with _FIRST_START:
            heads = library.heads() or [library.create(example(DEFAULT_EXAMPLE), "Started from an example")]
        return cls(library, heads[0], library.read(heads[0]))

    def open(self, revision: Revision, scenario: Scenario | None = None) -> None:
        with self.lock:
            self.scenario = scenario or self.library.read(revision)
            self.revision = revision
            self.grid = None
            self.forked_from = None
            self.paste = None
            self.effects = ()

    def create(self, scenario: Scenario, label: str, original: str | None = None) -> None:
        """Add a scenario under a name that is not yet taken, and open it."""
        name = scenario.settings.name
        taken = {head.name for head in self.library.heads()}
        if name in taken:
            free = next(f"{name} ({n})" for n in range(2, len(taken) + 3) if f"{name} ({n})" not in taken)
            scenario = scenario.with_settings(name=free)
        self.open(self.library.create(scenario, label, original), scenario)

    def keep(self, variant: Scenario) -> None:
        """Add a changed copy of the open scenario beside it, and open the copy."""
        original = self.revision
        self.create(variant, f"Kept from {original.name}", original.id)
        self.news.append(f"The new scenario is now open. “{original.name}” is as it was.")

    def save(self, scenario: Scenario, label: str, *, from_grid: bool = False) -> None:
        """If another tab got there first, both versions are kept: this one becomes a scenario of its own."""
        with self.lock:
            if scenario == self.scenario:
                return
            try:
                self.revision = self.library.save(self.revision, scenario, label)
                self.scenario = scenario
                self.grid = self.grid if from_grid else None
            except Conflict:
                original = self.revision.id
                self.create(scenario.with_settings(name=f"{scenario.settings.name} (this tab's version)"), label)
                self.forked_from = original

    def take(self, report: Mapping[str, Any]) -> None:
        """Act on what the browser says of the grid. It says the same again until it has more to say."""
        if (grid := self.grid) is None or report["sitting"] != grid.sitting:
            return
        if (typed := grid.cells_in(report["edits"])) != grid.applied:
            edit = grid.edit(typed)
            self.save(edit.scenario, f"Edited {TABLES[grid.table].label.lower()}", from_grid=True)
            grid.applied = typed
            self.effects = edit.effects
            self.paste = None
        request = report.get("request")
        if not request or request["number"] == grid.answered or self.grid is not grid:
            return
        grid.answered = request["number"]
        if request["kind"] == "delete":
            self.change_grid({}, request["rows"])
        elif request["kind"] == "paste":
            self.paste = Paste(grid, request["text"], request["rows"], list(map(grid.column_of, request["fields"])))
            if not self.paste.needs_a_look:
                self.change_grid(self.paste.by_position)
        elif self.revision.undo_to if request["kind"] == "undo" else self.revision.redo_to:
            self.step(back=request["kind"] == "undo")

    def change_grid(self, cells: Cells, deleted: Collection[int] = ()) -> None:
        """On top of the edits so far. This ends the sitting."""
        with self.lock:
            if grid := self.grid:
                typed = {row: grid.applied.get(row, {}) | cells.get(row, {}) for row in grid.applied | cells}
                edit = grid.edit(typed, deleted)
                self.save(edit.scenario, f"Edited {TABLES[grid.table].label.lower()}")
                self.grid = None
                self.paste = None
                self.effects = edit.effects

    def step(self, *, back: bool) -> None:
        """Undo or redo."""
        with self.lock:
            try:
                self.open((self.library.undo if back else self.library.redo)(self.revision))
            except Conflict:
                self.news.append("Nothing was changed, because another tab had changed this scenario first.")

    def follow(self, wanted: str | None, heads: list[Revision]) -> None:
        """Open the scenario that the address names, and catch up with other tabs."""
        with self.lock:
            by_id = {head.id: head for head in heads}
            if wanted and wanted not in by_id:
                self.news.append("That link names a scenario that was deleted, or is not in this library.")
            head = by_id.get(wanted or "") or by_id.get(self.revision.id)
            if head is None:
                fresh = Workspace.start(self.library)
                self.open(fresh.revision, fresh.scenario)
            elif head.id != self.revision.id or head.number > self.revision.number:
                if head.id == self.revision.id:
                    self.news.append("Another tab changed this scenario. You now see its latest version.")
                self.open(head)
