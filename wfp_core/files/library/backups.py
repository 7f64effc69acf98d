"""Backups of the whole library: one to download, and a few that are made automatically beside it."""

import sqlite3
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path

from wfp_core.files.disk import replace_file, shred
from wfp_core.files.library import lineage
from wfp_core.files.library.database import (
    NEXT_CHECK,
    LibraryDamaged,
    backups_folder_of,
    connect,
    locked,
    snapshot,
    transaction,
)
from wfp_core.files.library.salvage import salvage
from wfp_core.files.library.store import Library

KEPT = 3
_NAME = "%Y-%m-%d-%H%M%S-%fZ.sqlite3"


def backup_bytes(library: Library) -> bytes:
    """Raises `LibraryDamaged` sooner than give a backup that could not be restored."""
    image = snapshot(library.path)
    if not salvage(image, str(library.path), opens_tables=False).is_intact:
        NEXT_CHECK.pop(library.path, None)
        raise LibraryDamaged(library.path)
    return image


def folder_of(library: Library) -> Path:
    return backups_folder_of(library.path)


def automatic(library: Library) -> dict[Path, datetime]:
    """With the time at which each was made, the newest first."""
    made = {}
    for file in sorted(folder_of(library).glob("*.sqlite3"), reverse=True):
        with suppress(ValueError):  # somebody else's file
            made[file] = datetime.strptime(file.name, _NAME).replace(tzinfo=UTC)
    return made


def with_more_than(library: Library) -> dict[Path, datetime]:
    """The automatic backups that hold a revision which the library lacks, the newest first."""
    with transaction(library.path) as db:
        held = lineage.histories(db)
    return {
        file: made
        for file, made in automatic(library).items()
        if not all(lineage.holds(held, *scenario) for scenario in _histories_in(file).items())
    }


def back_up(library: Library) -> None:
    """Add an automatic backup, if anything has changed, and drop the oldest.

    One that holds more than the library is never dropped, so that backups of a loss cannot push out the remedy.
    """
    with locked(library.path):
        image = backup_bytes(library)
        earlier = list(automatic(library))
        if earlier and earlier[0].read_bytes() == image:
            return
        remove_unfinished(library)
        replace_file(folder_of(library) / datetime.now(UTC).strftime(_NAME), image)
        if oldest := set(earlier[KEPT - 1 :]):
            for file in oldest.difference(with_more_than(library)):
                shred(file)


def remove_unfinished(library: Library) -> None:
    """What a kill left of a backup, or of a recovered library. Call it only under the lock."""
    shred(library.path.with_name(f".{library.path.name}.partial"))
    for file in folder_of(library).glob(".*.partial"):
        shred(file)


def _histories_in(backup: Path) -> dict[str, lineage.History]:
    with suppress(sqlite3.Error), closing(connect(backup)) as db:
        return lineage.histories(db)
    return {}
