"""Check every revision in a library file, and make a sound library of those that pass. A revision is whole or lost."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache

from wfp_core.files.library.contents import UNREADABLE, matches_its_checksum, unpacked
from wfp_core.files.library.database import in_memory, migrate
from wfp_core.files.library.scanning import Row, Scan, scan
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES


@dataclass(frozen=True)
class Fate:
    """What became of one scenario. Its `name` is blank if that was lost too.

    `saved_at` is the time of its last revision that is whole, and is blank if none is.
    """

    name: str
    saved_at: str
    is_latest: bool


@dataclass(frozen=True)
class Salvage:
    """`image` is a sound library file of today's schema. `fates` leaves out the scenarios that were deleted."""

    image: bytes
    is_intact: bool
    is_library: bool
    fates: tuple[Fate, ...]


def salvage(image: bytes, source: str, backups: Iterable[bytes] = (), *, opens_tables: bool = True) -> Salvage:
    """A table is stored under its digest, so one of the `backups` can supply a lost table exactly.

    Unless it `opens_tables`, it trusts their checksums, which is far quicker and enough for a file that we wrote.
    """
    found = scan(image, source)
    rows = defaultdict(list, found.rows)
    own = _sound_contents(found)
    contents = {key: value for backup in backups for key, value in _sound_contents(scan(backup, source)).items()} | own

    @cache
    def is_readable(table: str, digest: str) -> bool:
        return table in TABLES and digest in contents and (not opens_tables or _opens(table, contents[digest]))

    revisions = [row for row in rows["revisions"] if _is_whole(row, is_readable)]
    in_use = {digest for row in revisions for digest in json.loads(row["digests"]).values()}
    whole = _by_scenario(revisions)
    listed = {row["id"]: row for row in rows["scenarios"]}
    entries = listed | {each: {"id": each, "is_deleted": 0} for each in whole if each not in listed}
    kept = rows | {
        "scenarios": [entry | {"head": max(whole[each])} for each, entry in entries.items() if each in whole],
        "revisions": [_without_dead_links(row, whole[row["scenario"]]) for row in revisions],
        "covers": [row for row in rows["covers"] if row["scenario"] in whole or not row["scenario"]],
        "answers": [row for row in rows["answers"] if _is_json(row["answer"])],
    }
    is_intact = found.is_intact and kept == rows and len(own) == len(rows["contents"]) and in_use <= own.keys()
    kept["contents"] = [{"digest": digest, "content": contents[digest]} for digest in contents if digest in in_use]
    fates = _fates(listed, _by_scenario(rows["revisions"]), whole)
    return Salvage(_image_of(kept, found.version), is_intact, found.version > 0, fates)


def _sound_contents(found: Scan) -> dict[str, bytes]:
    rows = found.rows.get("contents", [])
    return {row["digest"]: row["content"] for row in rows if matches_its_checksum(row["content"])}


def _opens(table: str, content: bytes) -> bool:
    try:
        Scenario({table: unpacked(content)})
    except UNREADABLE:
        return False
    return True


def _is_whole(revision: Row, is_readable: Callable[[str, str], bool]) -> bool:
    try:
        datetime.fromisoformat(revision["saved_at"])
        digests = json.loads(revision["digests"])
        return "settings" in digests and all(is_readable(table, digest) for table, digest in digests.items())
    except UNREADABLE:
        return False


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except UNREADABLE:
        return False
    return True


def _by_scenario(revisions: Iterable[Row]) -> dict[str, dict[int, Row]]:
    histories: dict[str, dict[int, Row]] = {}
    for row in revisions:
        histories.setdefault(row["scenario"], {})[row["number"]] = row
    return histories


def _without_dead_links(revision: Row, history: Mapping[int, Row]) -> Row:
    return revision | {link: None for link in ("undo_to", "redo_to") if revision[link] not in history}


def _fates(
    listed: Mapping[str, Row], seen: Mapping[str, Mapping[int, Row]], whole: Mapping[str, Mapping[int, Row]]
) -> tuple[Fate, ...]:
    """Only a scenario's row in the list says which revision is its latest. Without that row, later ones may be lost."""
    fates = []
    for scenario_id in dict.fromkeys([*listed, *seen]):
        entry = listed.get(scenario_id, {})
        if entry.get("is_deleted"):
            continue
        if history := whole.get(scenario_id):
            last = history[max(history)]
            fates.append(Fate(last["name"], last["saved_at"], last["number"] == entry.get("head")))
        else:
            history = seen.get(scenario_id)
            fates.append(Fate(history[max(history)]["name"] if history else "", "", is_latest=False))
    return tuple(fates)


def _image_of(rows: Mapping[str, list[Row]], version: int) -> bytes:
    with in_memory() as db:
        migrate(db, version)
        for table, own in rows.items():
            for row in own:
                marks = ", ".join("?" * len(row))
                db.execute(f"INSERT OR IGNORE INTO {table} ({', '.join(row)}) VALUES ({marks})", [*row.values()])
        migrate(db)
        return db.serialize()
