"""What one browser tab has open. It knows nothing of Streamlit, so a rerun cannot interrupt it half way."""

import threading
from contextlib import suppress
from dataclasses import dataclass, field

from wfp_core.files.examples import DEFAULT_EXAMPLE, example
from wfp_core.files.library.store import Conflict, Library, Revision
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.three_way import join_changes
from wfp_core.ui.state.inbox import Inbox

FORK_SUFFIX = " (this tab's version)"
_FIRST_START = threading.Lock()


@dataclass
class Workspace:
    """`forked_from` is the revision that this scenario was split off from, after a clash with another tab.

    While it `is_exploring`, the page offers to `keep` a change as a new scenario, and never to `save` it over this one.
    """

    library: Library
    revision: Revision
    scenario: Scenario
    forked_from: Revision | None = None
    is_exploring: bool = False
    news: list[str] = field(default_factory=list)
    lock: threading.RLock = field(default_factory=threading.RLock)
    inbox: Inbox = field(init=False)

    def __post_init__(self) -> None:
        self.inbox = Inbox(self.library, self.news)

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
            self.forked_from = None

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

    def save(self, scenario: Scenario, label: str, base: Scenario | None = None) -> None:
        """Store what `scenario` changes in `base`, by default the open one, on top of whatever was stored since.

        If another tab changed the same cell, both versions are kept: this one becomes a scenario of its own.
        """
        with self.lock:
            base = base or self.scenario
            if scenario == base:
                return
            head = self._head()
            stored = self.library.read(head) if head and head != self.revision else self.scenario
            joined, clashes = join_changes(base, scenario, stored)
            if head is None or clashes:
                original = head or self.revision
                self.create(joined.with_settings(name=f"{joined.settings.name}{FORK_SUFFIX}"), label)
                self.forked_from = original
                return
            try:
                self.revision = head if joined == stored else self.library.save(head, joined, label)
                self.scenario = joined
            except Conflict:  # another tab saved between our reading and our writing
                self.save(scenario, label, base)

    def step(self, *, back: bool) -> None:
        """Undo or redo."""
        with self.lock:
            head = self._head()
            with suppress(Conflict):
                if head and not self._was_changed_elsewhere():
                    if head.undo_to if back else head.redo_to:
                        self.open((self.library.undo if back else self.library.redo)(head))
                        self.inbox.effects = []
                    return
            self.news.append("Nothing was changed, because another tab had changed this scenario first.")

    def _head(self) -> Revision | None:
        """None if the open scenario has been deleted."""
        return next((head for head in self.library.heads() if head.id == self.revision.id), None)

    def _was_changed_elsewhere(self) -> bool:
        since = (each for each in self.library.history(self.revision.id) if each.number > self.revision.number)
        return any(revision.edit_id not in self.inbox.settled for revision in since)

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
            elif head.id != self.revision.id:
                self.open(head)
            elif head.number > self.revision.number:
                if self._was_changed_elsewhere():
                    self.news.append("Another tab changed this scenario. You now see its latest version.")
                self.scenario = self.inbox.read(head)
                self.revision = head
