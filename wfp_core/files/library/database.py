"""The library's file, schema and transactions."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

# Step n takes the schema from version n to n + 1. A released step is never edited: add another.
MIGRATIONS = (
    (
        "CREATE TABLE scenarios (id TEXT PRIMARY KEY, head INTEGER NOT NULL, is_deleted INTEGER NOT NULL DEFAULT 0)",
        """CREATE TABLE revisions (
            scenario TEXT NOT NULL REFERENCES scenarios, number INTEGER NOT NULL, saved_at TEXT NOT NULL,
            name TEXT NOT NULL, label TEXT NOT NULL, digests TEXT NOT NULL, undo_to INTEGER, redo_to INTEGER,
            PRIMARY KEY (scenario, number))""",
        "CREATE TABLE contents (digest TEXT PRIMARY KEY, content BLOB NOT NULL)",
    ),
    ("CREATE TABLE answers (question TEXT PRIMARY KEY, answer TEXT NOT NULL)",),
    # `scenario` is blank for what holds for all, such as the organisation.
    ("CREATE TABLE covers (scenario TEXT, part TEXT, value BLOB NOT NULL, PRIMARY KEY (scenario, part))",),
    # The scenario that this one was copied or kept from. It may since have been erased.
    ("ALTER TABLE scenarios ADD COLUMN original TEXT",),
)


class LibraryError(Exception):
    """The library cannot be read or written. The message says what to do."""


def library_path() -> Path:
    home = os.environ.get("WFP_PLANNER_HOME") or platformdirs.user_data_dir("food-distribution-planner", False)
    return Path(home).expanduser() / "library.sqlite3"


@contextmanager
def transaction(path: Path, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing, and on disk before it ends."""
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as connection:
            connection.row_factory = sqlite3.Row
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA secure_delete = ON")
            is_current = _version(connection, path) == len(MIGRATIONS)
            connection.execute("BEGIN" if is_current and not writing else "BEGIN IMMEDIATE")
            for version in range(_version(connection, path), len(MIGRATIONS)):
                for statement in (*MIGRATIONS[version], f"PRAGMA user_version = {version + 1}"):
                    connection.execute(statement)
            yield connection
            connection.execute("COMMIT")
    except (sqlite3.Error, OSError) as error:
        remedy = "Check the disk's free space and the folder's permissions, or set WFP_PLANNER_HOME to another folder."
        raise LibraryError(f"The scenario library {path} cannot be used: {error}. {remedy}") from error


def _version(connection: sqlite3.Connection, path: Path) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > len(MIGRATIONS):
        raise LibraryError(
            f"The scenario library {path} was written by a newer version. Update the program to open it."
        )
    return version
