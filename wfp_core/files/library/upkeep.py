"""Back the whole library up, restore it, and erase what was deleted."""

import json
import secrets
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from wfp_core.files.library.database import LibraryError, transaction
from wfp_core.files.library.store import Library

_HISTORY = "SELECT number, digests FROM revisions WHERE scenario = ? ORDER BY number"


def backup_bytes(library: Library) -> bytes:
    with transaction(library.path) as db:
        return db.serialize()


def restore(library: Library, backup: bytes) -> int:
    """Add what the library lacks, and return how many scenarios that is. Nothing is overwritten.

    A scenario whose history differs from the one here is added beside it.
    """
    with tempfile.TemporaryDirectory() as folder:
        other = Library(Path(folder, "backup.sqlite3"))
        other.path.write_bytes(backup)
        _check(other)
        with transaction(other.path) as source, transaction(library.path, writing=True) as db:
            for table in ("contents", "answers"):
                db.executemany(f"INSERT OR IGNORE INTO {table} VALUES (?, ?)", source.execute(f"SELECT * FROM {table}"))
            shared = source.execute("SELECT * FROM covers WHERE scenario = ''")
            db.executemany("INSERT OR IGNORE INTO covers VALUES (?, ?, ?)", shared)
            return sum(_copy(source, db, *row) for row in source.execute("SELECT * FROM scenarios").fetchall())


def _check(backup: Library) -> None:
    message = "This is not a backup of a library, or it is damaged. Nothing was changed."
    try:
        with closing(sqlite3.connect(backup.path)) as db:
            is_sound = db.execute("PRAGMA quick_check").fetchone()[0] == "ok"
            db.execute("SELECT head FROM scenarios")
    except sqlite3.Error as error:
        raise LibraryError(message) from error
    if not is_sound:
        raise LibraryError(message)


def _copy(source: sqlite3.Connection, db: sqlite3.Connection, name: str, *columns: object) -> bool:
    def history(where: sqlite3.Connection, scenario: str) -> list[tuple[int, str]]:
        return list(map(tuple, where.execute(_HISTORY, [scenario])))

    theirs = history(source, name)
    held = [row[0] for row in db.execute("SELECT id FROM scenarios")]
    relatives = [each for each in held if each.partition("-")[0] == name.partition("-")[0]]
    if any(history(db, each)[: len(theirs)] == theirs for each in relatives):
        return False
    new = f"{name}-{secrets.token_hex(2)}" if name in held else name
    db.execute("INSERT INTO scenarios VALUES (?, ?, ?, ?)", [new, *columns])
    for table in ("revisions", "covers"):
        for _, *cells in source.execute(f"SELECT * FROM {table} WHERE scenario = ?", [name]):
            db.execute(f"INSERT INTO {table} VALUES (?{', ?' * len(cells)})", [new, *cells])
    return True


def erase(library: Library, scenario_id: str) -> None:
    """A deleted scenario, with its history and every table that no other scenario has. Its bytes are overwritten."""
    with transaction(library.path, writing=True) as db:
        if not db.execute("DELETE FROM scenarios WHERE id = ? AND is_deleted", [scenario_id]).rowcount:
            return
        for table in ("revisions", "covers"):
            db.execute(f"DELETE FROM {table} WHERE scenario = ?", [scenario_id])
        in_use = {each for row in db.execute("SELECT digests FROM revisions") for each in json.loads(row[0]).values()}
        unused = [[row[0]] for row in db.execute("SELECT digest FROM contents") if row[0] not in in_use]
        db.executemany("DELETE FROM contents WHERE digest = ?", unused)
