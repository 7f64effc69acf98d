"""Add to the library what a backup has and it lacks. Nothing is overwritten."""

import sqlite3

from wfp_core.files.library import backups, lineage
from wfp_core.files.library.database import LibraryError, in_memory, locked, transaction
from wfp_core.files.library.salvage import Salvage, salvage
from wfp_core.files.library.store import Library


class BackupDamaged(LibraryError):
    """`salvage.image` is a sound backup of what could still be read."""

    def __init__(self, rest: Salvage) -> None:
        super().__init__("This backup is damaged or cut short. Nothing was changed.")
        self.salvage = rest


def restore(library: Library, backup: bytes) -> int:
    """Check every revision first. Returns how many scenarios were added, or got lost revisions back."""
    checked = salvage(backup, "in this backup")
    if not checked.is_library:
        raise LibraryError("This is not a backup of a library, or its beginning is damaged. Nothing was changed.")
    if not checked.is_intact:
        raise BackupDamaged(checked)
    return _add(library, checked.image)


def restore_automatic_backups(library: Library) -> int:
    """The newest first, since an older one seldom has anything to add. What is damaged in them is passed over."""
    with locked(library.path):
        files = backups.with_more_than(library)
        return sum(_add(library, salvage(file.read_bytes(), str(file)).image) for file in files)


def _add(library: Library, image: bytes) -> int:
    """A scenario whose history differs from the one here, or goes further, is added beside it."""
    restored = []
    with locked(library.path):
        with in_memory(image) as source, transaction(library.path, writing=True) as db:
            ours = lineage.histories(db)
            theirs = lineage.histories(source)
            for scenario_id, *columns in source.execute("SELECT * FROM scenarios"):
                target = lineage.continued_by(ours, scenario_id, theirs[scenario_id])
                if target is None:
                    target = lineage.id_for_a_relative(scenario_id) if scenario_id in ours else scenario_id
                    _insert(db, "scenarios", (target, *columns))
                for table in ("revisions", "covers"):
                    for _, *cells in source.execute(f"SELECT * FROM {table} WHERE scenario = ?", [scenario_id]):
                        _insert(db, table, (target, *cells))
                if not lineage.holds(ours, scenario_id, theirs[scenario_id]):
                    restored.append(target)
            for table, where in {"contents": "", "answers": "", "covers": "WHERE scenario = ''"}.items():
                for row in source.execute(f"SELECT * FROM {table} {where}"):
                    _insert(db, table, row)
        _tell_namesakes_apart(library, set(restored) - ours.keys())
    return len(restored)


def _insert(db: sqlite3.Connection, table: str, row: tuple[object, ...]) -> None:
    db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def _tell_namesakes_apart(library: Library, added: set[str]) -> None:
    heads = library.heads()
    taken = {head.name for head in heads if head.id not in added}
    for head in heads:
        if head.id in added and head.name in taken:
            renamed = library.read(head).with_settings(name=f"{head.name} (from a backup)")
            library.save(head, renamed, "Restored from a backup")
