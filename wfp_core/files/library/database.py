"""The library's file, schema and transactions."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from contextvars import ContextVar
from pathlib import Path
from urllib.parse import quote

import platformdirs

from wfp_core.files.disk import overwrite_with_zeros, replace_file

# Step n takes the schema from version n to n + 1. A released step is never edited: add another.
# A new scenario table needs a step too, even an empty one, or earlier releases would take its revisions for damage.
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
    # The tables of scenario format 3.
    (),
)
PATIENCE_SECONDS = 30
_PLAUSIBLE_VERSIONS = range(1, 250)
# When each library is next checked in full, by time.monotonic(). A failure removes the entry, to have a check at once.
NEXT_CHECK: dict[Path, float] = {}
_locked: ContextVar[frozenset[Path]] = ContextVar("libraries locked by this thread", default=frozenset())


class LibraryError(Exception):
    """The library cannot be read or written. The message says what to do."""


class LibraryDamaged(LibraryError):
    """The file is cut short, or part of it is not what was written."""

    def __str__(self) -> str:
        return f"The scenario library {self.args[0]} is damaged."


def library_path() -> Path:
    home = os.environ.get("WFP_PLANNER_HOME") or platformdirs.user_data_dir("food-distribution-planner", False)
    return Path(home).expanduser() / "library.sqlite3"


def journal_of(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")


def backups_folder_of(path: Path) -> Path:
    return path.with_name(f"{path.stem}-backups")


def loss_mark_of(path: Path) -> Path:
    """An empty file, left where a new library was made in the place of one that had been backed up."""
    return backups_folder_of(path) / "library-was-missing"


@contextmanager
def transaction(path: Path, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing, and on disk before it ends."""
    if not writing:
        with _connection(path) as db:
            db.execute("BEGIN")
            if schema_version(db, path) == len(MIGRATIONS):
                yield db
                return
    with _writer(path) as db:
        db.execute("BEGIN EXCLUSIVE")
        migrate(db)
        yield db
        db.execute("COMMIT")


def compact(path: Path) -> None:
    """Rebuild the file from its rows, which drops the stale copies that SQLite leaves between them."""
    with _writer(path) as db:
        db.execute("VACUUM")


def snapshot(path: Path) -> bytes:
    """The file as it is between two writes. One of an earlier release stays at its version."""
    with _connection(path) as db:
        db.execute("BEGIN")
        return db.serialize()


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep out every other writer, in any process. The lock is on a file of its own, so that a damaged library has one.

    Within it, a failure of SQLite or of the disk becomes a `LibraryError`.
    """
    with _explaining_failures(path), nullcontext() if path in _locked.get() else _lock(path):
        yield


def connect(path: Path) -> sqlite3.Connection:
    """To a file that exists, with no checks."""
    address = f"file:{quote(os.fsencode(path), safe='')}?mode=rw"
    return sqlite3.connect(address, timeout=PATIENCE_SECONDS, isolation_level=None, uri=True)


@contextmanager
def in_memory(image: bytes = b"") -> Iterator[sqlite3.Connection]:
    """A database made from a file's bytes, which leaves nothing on the disk."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as db:
        db.execute("PRAGMA temp_store = MEMORY")
        if image:
            db.deserialize(image)
        yield db


def schema_version(db: sqlite3.Connection, source: Path | str) -> int:
    """0 if the file states none that a release could have written."""
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version not in _PLAUSIBLE_VERSIONS:
        return 0
    if version > len(MIGRATIONS):
        raise LibraryError(f"The library {source} was written by a newer version. Update the program to open it.")
    return version


def migrate(db: sqlite3.Connection, to_version: int | None = None) -> None:
    for version in range(db.execute("PRAGMA user_version").fetchone()[0], to_version or len(MIGRATIONS)):
        for statement in (*MIGRATIONS[version], f"PRAGMA user_version = {version + 1}"):
            db.execute(statement)


@contextmanager
def _explaining_failures(path: Path) -> Iterator[None]:
    try:
        yield
    except LibraryDamaged:
        NEXT_CHECK.pop(path, None)
        raise
    except UnicodeDecodeError as error:  # SQLite's message quotes the damaged schema
        NEXT_CHECK.pop(path, None)
        raise LibraryDamaged(path) from error
    except (sqlite3.Error, OSError) as error:
        NEXT_CHECK.pop(path, None)
        if getattr(error, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            raise LibraryDamaged(path) from error
        remedy = "Check the disk's free space and the folder's permissions, or set WFP_PLANNER_HOME to another folder."
        raise LibraryError(f"The scenario library {path} cannot be used: {error}. {remedy}") from error


@contextmanager
def _lock(path: Path) -> Iterator[None]:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with closing(sqlite3.connect(f"{path}-lock", timeout=PATIENCE_SECONDS, isolation_level=None)) as lock:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
        token = _locked.set(_locked.get() | {path})
        try:
            yield
        finally:
            _locked.reset(token)


def _create(path: Path) -> None:
    """Whole from the start, so that an empty file is always a damaged one."""
    with locked(path), in_memory() as db:
        if not path.exists():
            migrate(db)
            if backups_folder_of(path).is_dir():
                loss_mark_of(path).touch()
            journal_of(path).unlink(missing_ok=True)
            replace_file(path, db.serialize())


@contextmanager
def _connection(path: Path) -> Iterator[sqlite3.Connection]:
    with _explaining_failures(path):
        if not path.exists():
            _create(path)
        with closing(connect(path)) as db:
            db.execute("BEGIN")
            # SQLite notices missing pages, but takes an empty file for a new one and pads a short page with zeros.
            if not schema_version(db, path) or path.stat().st_size % db.execute("PRAGMA page_size").fetchone()[0]:
                raise LibraryDamaged(path)
            db.execute("COMMIT")
            for setting in ("synchronous = FULL", "secure_delete = ON", "temp_store = MEMORY"):
                db.execute(f"PRAGMA {setting}")
            db.row_factory = sqlite3.Row
            yield db


@contextmanager
def _writer(path: Path) -> Iterator[sqlite3.Connection]:
    """The rollback journal holds copies of the pages that a write changes, and SQLite deletes it as it is.

    In exclusive mode the journal stays until the connection closes, so it can be overwritten first.
    """
    with locked(path), _connection(path) as db:
        db.execute("PRAGMA locking_mode = EXCLUSIVE")
        yield db
        with suppress(OSError):  # the write itself is on disk, and one that changed nothing has no journal
            overwrite_with_zeros(journal_of(path))
