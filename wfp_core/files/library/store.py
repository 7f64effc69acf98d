"""Scenarios and their histories. A revision is never changed; undo and restore add new ones."""

import json
import secrets
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from wfp_core.files.importing.dialogue import Answer, Question
from wfp_core.files.importing.recipe import answer_from_json, answers_given
from wfp_core.files.library.contents import UNREADABLE, packed, unpacked
from wfp_core.files.library.database import LibraryDamaged, LibraryError, library_path, transaction
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import tables_of

_COLUMNS = "scenario, number, saved_at, name, label, undo_to, redo_to"
# In the stored label, what stands before the id of the edit.
_EDIT_MARK = "\x1fedit "


class Conflict(Exception):
    """The scenario was changed or deleted after the revision that this change was made to."""


@dataclass(frozen=True)
class Revision:
    """`edit_id` names the edit in a grid that made it, so that an edit which is sent twice is stored once."""

    id: str
    number: int
    saved_at: datetime
    name: str
    label: str
    undo_to: int | None
    redo_to: int | None
    edit_id: str = ""


def _revision(row: Iterable[Any]) -> Revision:
    scenario_id, number, saved_at, name, stored_label, undo_to, redo_to = row
    label, _, edit_id = stored_label.partition(_EDIT_MARK)
    return Revision(scenario_id, number, datetime.fromisoformat(saved_at), name, label, undo_to, redo_to, edit_id)


def _marked(label: str, edit_id: str) -> str:
    return label + _EDIT_MARK + edit_id if edit_id else label


@dataclass(frozen=True)
class Library:
    path: Path = field(default_factory=library_path)

    def heads(self, *, deleted: bool = False) -> list[Revision]:
        """Each scenario's latest revision, the most recently saved first."""
        joined = "revisions JOIN scenarios ON id = scenario AND head = number"
        with self._reading() as db:
            rows = db.execute(
                f"SELECT {_COLUMNS} FROM {joined} WHERE is_deleted = ? ORDER BY revisions.rowid DESC", [deleted]
            )
            return [_revision(row) for row in rows]

    def history(self, scenario_id: str) -> list[Revision]:
        with self._reading() as db:
            rows = db.execute(
                f"SELECT {_COLUMNS} FROM revisions WHERE scenario = ? ORDER BY number DESC", [scenario_id]
            )
            return [_revision(row) for row in rows]

    def read(self, revision: Revision) -> Scenario:
        with self._reading() as db:
            where = "WHERE scenario = ? AND number = ?"
            row = db.execute(f"SELECT digests FROM revisions {where}", [revision.id, revision.number]).fetchone()
            if row is None:
                raise LibraryError(f"Revision {revision.number} of “{revision.name}” is no longer in the library.")
            tables = {
                table: unpacked(db.execute("SELECT content FROM contents WHERE digest = ?", [digest]).fetchone()[0])
                for table, digest in json.loads(row[0]).items()
            }
            return Scenario(tables)

    def originals(self) -> dict[str, str | None]:
        """For each scenario that is not deleted, the oldest first: the one that it was made from, if any."""
        with transaction(self.path) as db:
            return dict(db.execute("SELECT id, original FROM scenarios WHERE NOT is_deleted ORDER BY rowid").fetchall())

    def create(self, scenario: Scenario, label: str, original: str | None = None) -> Revision:
        scenario_id = secrets.token_hex(5)
        with transaction(self.path, writing=True) as db:
            db.execute("INSERT INTO scenarios (id, head, original) VALUES (?, 0, ?)", [scenario_id, original])
            return _append(db, scenario_id, 0, scenario, label, None, None)

    def save(self, parent: Revision, scenario: Scenario, label: str, edit_id: str = "") -> Revision:
        """Raises `Conflict` unless `parent` is still the latest revision."""
        with transaction(self.path, writing=True) as db:
            return _append(db, parent.id, parent.number, scenario, _marked(label, edit_id), parent.number, None)

    def undo(self, head: Revision, edit_id: str = "") -> Revision:
        earlier = self._numbered(head, head.undo_to)
        return self._return_to(head, earlier, _marked("Undo", edit_id), earlier.undo_to, head.number)

    def redo(self, head: Revision, edit_id: str = "") -> Revision:
        later = self._numbered(head, head.redo_to)
        return self._return_to(head, later, _marked("Redo", edit_id), later.undo_to, later.redo_to)

    def set_deleted(self, scenario_id: str, is_deleted: bool) -> None:
        with transaction(self.path, writing=True) as db:
            db.execute("UPDATE scenarios SET is_deleted = ? WHERE id = ?", [is_deleted, scenario_id])

    def answers(self) -> dict[str, Answer]:
        """Those given in earlier imports."""
        with self._reading() as db:
            return {key: answer_from_json(key, json.loads(text)) for key, text in db.execute("SELECT * FROM answers")}

    def keep_answers(self, questions: Sequence[Question]) -> None:
        with transaction(self.path, writing=True) as db:
            db.executemany("DELETE FROM answers WHERE question = ?", [[each.key] for each in questions])
            given = [(key, json.dumps(answer)) for key, answer in answers_given(questions).items()]
            db.executemany("INSERT INTO answers VALUES (?, ?)", given)

    def cover(self, scenario_id: str) -> dict[str, bytes]:
        """What goes on the title page of its reports."""
        with transaction(self.path) as db:
            return dict(
                db.execute("SELECT part, value FROM covers WHERE scenario IN ('', ?)", [scenario_id]).fetchall()
            )

    def keep_cover(self, scenario_id: str, part: str, value: bytes) -> None:
        with transaction(self.path, writing=True) as db:
            db.execute("INSERT OR REPLACE INTO covers VALUES (?, ?, ?)", [scenario_id, part, value])

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        """For decoding what was stored. Whatever does not decode is damage."""
        with transaction(self.path) as db:
            try:
                yield db
            except UNREADABLE as error:
                raise LibraryDamaged(self.path) from error

    def _numbered(self, head: Revision, number: int | None) -> Revision:
        return {revision.number: revision for revision in self.history(head.id)}[number or head.number]

    def _return_to(self, head: Revision, target: Revision, label: str, undo: int | None, redo: int | None) -> Revision:
        scenario = self.read(target)
        with transaction(self.path, writing=True) as db:
            return _append(db, head.id, head.number, scenario, label, undo, redo)


def _append(
    db: sqlite3.Connection,
    scenario_id: str,
    parent: int,
    scenario: Scenario,
    label: str,
    undo: int | None,
    redo: int | None,
) -> Revision:
    advance = "UPDATE scenarios SET head = head + 1 WHERE id = ? AND head = ? AND NOT is_deleted"
    if not db.execute(advance, [scenario_id, parent]).rowcount:
        raise Conflict
    # Tables are stored once by content, so a revision costs only the tables that changed.
    digests = {table: scenario.digest(table) for table in tables_of(scenario.version)}
    for table, digest in digests.items():
        if not db.execute("SELECT 1 FROM contents WHERE digest = ?", [digest]).fetchone():
            db.execute("INSERT INTO contents VALUES (?, ?)", [digest, packed(scenario[table])])
    values = [scenario_id, parent + 1, datetime.now(UTC).isoformat(), scenario.settings.name, label, undo, redo]
    db.execute(
        f"INSERT INTO revisions ({_COLUMNS}, digests) VALUES (?, ?, ?, ?, ?, ?, ?, ?)", [*values, json.dumps(digests)]
    )
    return _revision(values)
