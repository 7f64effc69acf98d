"""Erase a deleted scenario for good, from the library and from its automatic backups."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from pathlib import Path

from wfp_core.files.disk import replace_file, shred
from wfp_core.files.library import backups, lineage, recovery
from wfp_core.files.library.database import compact, in_memory, locked, transaction
from wfp_core.files.library.salvage import salvage
from wfp_core.files.library.store import Library


def erase(library: Library, scenario_id: str) -> None:
    """With its history and every table that no other scenario has. Its bytes are overwritten.

    The library comes last, so that after an interruption the scenario is still listed and can be erased again.
    A damaged library that was set aside is not touched.
    """
    with locked(library.path):
        if scenario_id not in {head.id for head in library.heads(deleted=True)}:
            return
        with transaction(library.path) as db:
            remaining = {each: history for each, history in lineage.histories(db).items() if each != scenario_id}
        recovery.dismiss_reports(library)
        backups.remove_unfinished(library)
        for file in backups.automatic(library):
            _erase_from_backup(file, scenario_id, remaining)
        with transaction(library.path, writing=True) as db:
            _delete(db, [scenario_id])
        compact(library.path)


def _erase_from_backup(file: Path, scenario_id: str, remaining: Mapping[str, lineage.History]) -> None:
    """The backup may have it under a relative's id. A damaged backup may have it anywhere, so that is rewritten too."""
    checked = salvage(file.read_bytes(), str(file), opens_tables=False)
    with in_memory(checked.image) as db:
        doomed = [
            each
            for each, history in lineage.histories(db).items()
            if each == scenario_id
            or (lineage.are_relatives(each, scenario_id) and not lineage.holds(remaining, each, history))
        ]
        if doomed or not checked.is_intact:
            _delete(db, doomed)
            db.execute("VACUUM")
            shred(file)
            replace_file(file, db.serialize())


def _delete(db: sqlite3.Connection, scenario_ids: Iterable[str]) -> None:
    for scenario_id in scenario_ids:
        db.execute("DELETE FROM scenarios WHERE id = ?", [scenario_id])
        for table in ("revisions", "covers"):
            db.execute(f"DELETE FROM {table} WHERE scenario = ?", [scenario_id])
        # The first revision of a copy names its original.
        db.execute(
            "UPDATE revisions SET label = 'Made from a scenario that was erased' "
            "WHERE number = 1 AND scenario IN (SELECT id FROM scenarios WHERE original = ?)",
            [scenario_id],
        )
    in_use = {each for row in db.execute("SELECT digests FROM revisions") for each in json.loads(row[0]).values()}
    unused = [[row[0]] for row in db.execute("SELECT digest FROM contents") if row[0] not in in_use]
    db.executemany("DELETE FROM contents WHERE digest = ?", unused)
