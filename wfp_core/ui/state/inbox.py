"""Store the edits that a browser sends: each one once, in the scenario that it was made in.

The browser sends an edit again and again until it is `settled`. The library records which edit made each revision,
so nothing here has to outlive a restart.
"""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from wfp_core.files.library.database import LibraryDamaged, LibraryError
from wfp_core.files.library.store import Conflict, Library, Revision
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES
from wfp_core.scenario.usual_figures import UsualFigure, changed_usual_figures
from wfp_core.ui.grids.edits import GridEdit
from wfp_core.ui.grids.placing import Placement
from wfp_core.ui.grids.views import grid_of
from wfp_core.wording import shorten

MOST_EFFECTS = 3
Answer = Literal["mine", "undisputed", "by name", "discard"]


@dataclass(frozen=True)
class Question:
    """An edit that waits for the user's word. `reasons` are sentences, and a paste has its `ways` described."""

    kind: Literal["paste", "clash", "unplaced"]
    sent: Mapping[str, Any]
    scenario_name: str
    reasons: list[str]
    ways: dict[Answer, str] = field(default_factory=dict)


@dataclass
class Inbox:
    """`effects` says what else the last edits did, and `failure` why the library took no more of them.

    `former_figures` has, by scenario, what each usual figure was before it was edited here.
    """

    library: Library
    news: list[str]
    settled: set[str] = field(default_factory=set)
    questions: dict[str, Question] = field(default_factory=dict)
    effects: list[str] = field(default_factory=list)
    former_figures: dict[str, dict[UsualFigure, str]] = field(default_factory=dict)
    failure: str = ""
    _last_saved: tuple[Revision, Scenario] | None = None

    def read(self, revision: Revision) -> Scenario:
        """Each edit builds on the one before, so that one is not read back from the disk."""
        if self._last_saved and self._last_saved[0] == revision:
            return self._last_saved[1]
        return self.library.read(revision)

    def receive(self, edits: Iterable[Mapping[str, Any]]) -> None:
        """All that the browser holds, in the order in which they were made."""
        self.questions = {}
        self.failure = ""
        try:
            for sent in edits:
                self._take(sent, None)
        except LibraryDamaged:  # the page recovers the library, and the edits are received again
            raise
        except LibraryError as error:
            self.failure = str(error)

    def answer(self, questions: Iterable[Question], answer: Answer) -> None:
        for question in questions:
            self._take(question.sent, answer)

    def _take(self, sent: Mapping[str, Any], answer: Answer | None) -> None:
        if sent["id"] in self.settled:
            return
        try:
            question = None if answer == "discard" else self._store(sent, answer)
        except Conflict:  # another tab saved between our reading and our writing
            self._take(sent, answer)
            return
        except LibraryError:
            raise
        except Exception:  # the browser would send it for ever, and no page would open again
            logging.getLogger(__name__).exception("An edit could not be stored")
            reason = f"{_entered(sent)}, and the planner could not read it."
            is_left_out = answer == "undisputed"
            question = None if is_left_out else Question("unplaced", sent, "", [reason])
        if question:
            self.questions[sent["id"]] = question
        else:
            self.questions.pop(sent["id"], None)
            self.settled.add(sent["id"])

    def _store(self, sent: Mapping[str, Any], answer: Answer | None) -> Question | None:
        edit = GridEdit.from_json(sent)
        history = self.library.history(edit.scenario_id)
        if not history:
            reason = f"{_entered(sent)}, in a scenario that was erased or is in another library."
            return Question("unplaced", sent, "", [reason]) if edit.text and not answer else None
        if any(revision.edit_id == edit.id for revision in history):
            return None
        head = history[0]
        since = [revision for revision in history if revision.number > edit.revision]
        was_changed_elsewhere = not all(edit.is_from_the_tab_of(revision.edit_id) for revision in since)
        # The edit was dealt with before, and then either changed nothing or raised a question.
        is_overtaken = any(edit.came_before(revision.edit_id) for revision in since)
        if edit.kind in ("undo", "redo"):
            if not is_overtaken:
                self._step(edit, head, was_changed_elsewhere)
            return None
        seen = history[min(len(since), len(history) - 1)]
        grid = grid_of(self.read(head), edit.view)
        placement = Placement(edit, grid, lambda: self.library.read(seen), was_changed_elsewhere)
        if not answer and (question := _question(sent, head, placement, is_overtaken)):
            return question
        self._save(placement, history, answer or "mine")
        return None

    def _save(self, placement: Placement, history: list[Revision], answer: Answer) -> None:
        grid = placement.grid
        if answer == "by name" and placement.paste:
            cells = placement.paste.by_name or {}
        else:
            cells = placement.mine if answer == "mine" else placement.undisputed
        changed = grid.edit(cells, placement.deleted, map(self.library.read, history[1:]))
        if changed.scenario == grid.scenario:
            return
        head = history[0]
        self._recover(head)
        label = f"Edited {TABLES[grid.table].label.lower()}"
        self._last_saved = self.library.save(head, changed.scenario, label, placement.edit.id), changed.scenario
        self.effects = [*self.effects, *changed.effects, *placement.notes][-MOST_EFFECTS:]
        former = changed_usual_figures(grid.scenario, changed.scenario, grid.table)
        self.former_figures[head.id] = former | self.former_figures.get(head.id, {})

    def _step(self, edit: GridEdit, head: Revision, was_changed_elsewhere: bool) -> None:
        if was_changed_elsewhere:
            self.news.append("Nothing was undone or redone, because another tab had changed this scenario first.")
        elif head.undo_to if edit.kind == "undo" else head.redo_to:
            self._recover(head)
            (self.library.undo if edit.kind == "undo" else self.library.redo)(head, edit.id)
            self.effects = []

    def _recover(self, head: Revision) -> None:
        if any(deleted.id == head.id for deleted in self.library.heads(deleted=True)):
            self.library.set_deleted(head.id, False)
            self.news.append(f"“{head.name}” had been deleted. It is back in the library, with what you entered.")


def _question(sent: Mapping[str, Any], head: Revision, placement: Placement, is_overtaken: bool) -> Question | None:
    if unplaced := placement.unplaced:
        return Question("unplaced", sent, head.name, unplaced + placement.clashes)
    paste = placement.paste
    if paste and (paste.needs_a_look or (is_overtaken and not placement.clashes)):
        ways: dict[Answer, str] = {"mine": " ".join(paste.describe(paste.by_position))}
        if paste.by_name is not None and (by_name := " ".join(paste.describe(paste.by_name))) != ways["mine"]:
            ways = {"by name": by_name, **ways}
        return Question("paste", sent, head.name, placement.clashes, ways)
    return Question("clash", sent, head.name, placement.clashes) if placement.clashes else None


def _entered(sent: Mapping[str, Any]) -> str:
    return f"You entered “{shorten(' '.join(str(sent.get('text', '')).split()), 200)}”"
