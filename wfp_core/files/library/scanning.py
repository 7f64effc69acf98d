"""Read the rows of a library file that may be cut short or partly overwritten."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from wfp_core.files.library.database import MIGRATIONS, in_memory, migrate, schema_version

Row = dict[str, Any]
_TYPES = {"TEXT": str, "INTEGER": int, "BLOB": bytes}
# SQLite raises MemoryError for a row of absurd length, and Python cannot decode an error that quotes a damaged schema.
_FAILURES = (sqlite3.Error, MemoryError, UnicodeError)
_HEADER_BYTES = 100


class Scan(NamedTuple):
    """Each table's rows in the order of their writing. `version` is the schema's, and 0 if this is no library."""

    version: int
    rows: dict[str, list[Row]]
    is_intact: bool


_NO_LIBRARY = Scan(0, {}, is_intact=False)


def scan(image: bytes, source: str) -> Scan:
    """Raises `LibraryError`, naming `source`, if a newer version wrote the file."""
    if len(image) < _HEADER_BYTES:
        return _NO_LIBRARY
    page_bytes = max(int.from_bytes(image[16:18]), 512)
    missing = -len(image) % page_bytes
    if not missing:
        return _scan_pages(image, source)
    # A row that reaches past the cut reads differently when the last page is filled up in another way.
    one, other = (_scan_pages(image + filling * missing, source) for filling in (b"\x00", b"\x01"))
    confirmed = {table: {tuple(row.values()) for row in rows} for table, rows in other.rows.items()}
    rows = {
        table: [row for row in rows if tuple(row.values()) in confirmed.get(table, ())]
        for table, rows in one.rows.items()
    }
    return Scan(one.version, rows, is_intact=False)


def _scan_pages(image: bytes, source: str) -> Scan:
    with suppress(*_FAILURES), in_memory(image) as db:
        if db.execute("PRAGMA integrity_check(1)").fetchone()[0] == "ok":
            return _scan_tables(db, len(image), source, is_intact=True)
    with suppress(*_FAILURES), in_memory(image) as db:
        # With this, SQLite opens a file that has fewer pages than its header says.
        db.execute("PRAGMA writable_schema = ON")
        return _scan_tables(db, len(image), source, is_intact=False)
    return _NO_LIBRARY


def _scan_tables(db: sqlite3.Connection, size: int, source: str, is_intact: bool) -> Scan:
    stated = schema_version(db, source)
    if not db.execute("SELECT 1 FROM sqlite_master WHERE name IN ('scenarios', 'revisions')").fetchone():
        return _NO_LIBRARY
    version = stated or len(MIGRATIONS)
    is_intact &= version == stated
    rows = {}
    for table, columns in _declared_columns(version).items():
        select = f"SELECT {', '.join(columns)} FROM {table} NOT INDEXED"
        try:
            found = db.execute(select).fetchall()
        except _FAILURES:
            found = list(_one_by_one(db, select, size))
            is_intact = False
        rows[table] = [
            dict(zip(columns, row, strict=True)) for row in found if all(map(isinstance, row, columns.values()))
        ]
        is_intact &= len(rows[table]) == len(found)
    return Scan(version, rows, is_intact)


def _declared_columns(version: int) -> dict[str, dict[str, tuple[type, ...]]]:
    """For each table of that version, the types that each column may hold."""
    with in_memory() as db:
        migrate(db, version)
        tables = [name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {
            table: {
                name: (_TYPES[kind],) if is_required or is_key else (_TYPES[kind], type(None))
                for _, name, kind, is_required, _, is_key in db.execute(f"PRAGMA table_info({table})")
            }
            for table in tables
        }


def _one_by_one(db: sqlite3.Connection, select: str, size: int) -> Iterator[tuple[Any, ...]]:
    """Reading a table in one go ends at its first bad page. Asking for each row by its number gets past that."""
    longest_gap = 250 + size // 500  # a page of the smallest rows, and more revisions than the file has room for
    rowid = last_found = 0
    while (rowid := rowid + 1) - last_found <= longest_gap:
        with suppress(*_FAILURES):
            if row := db.execute(f"{select} WHERE rowid = ?", [rowid]).fetchone():
                last_found = rowid
                yield row
