"""Check the library regularly. Back a sound one up; set a damaged one aside, and go on with what can be read."""

import hashlib
import json
import time
from contextlib import suppress
from dataclasses import astuple
from datetime import date
from pathlib import Path

from wfp_core.files.disk import replace_file, shred
from wfp_core.files.library import backups
from wfp_core.files.library.contents import UNREADABLE
from wfp_core.files.library.database import NEXT_CHECK, LibraryDamaged, journal_of, locked, loss_mark_of, snapshot
from wfp_core.files.library.salvage import Fate, salvage
from wfp_core.files.library.store import Library

LEAST_SECONDS_BETWEEN_CHECKS = 60
MOST_SECONDS_BETWEEN_CHECKS = 900
MOST_SHARE_OF_TIME = 0.005


def check_if_due(library: Library) -> None:
    """At the start, after any failure, and every minute; less often if the library is so large that this is slow.

    Raises `LibraryError` if it could be neither backed up nor recovered.
    """
    start = time.monotonic()
    if start < NEXT_CHECK.get(library.path, start):
        return
    try:
        backups.back_up(library)
    except LibraryDamaged:
        recover(library)
    finally:
        pause = (time.monotonic() - start) / MOST_SHARE_OF_TIME
        NEXT_CHECK[library.path] = start + min(max(pause, LEAST_SECONDS_BETWEEN_CHECKS), MOST_SECONDS_BETWEEN_CHECKS)


def recover(library: Library) -> None:
    """Does nothing to a sound library. The damaged file is replaced last, so an interrupted recovery starts again."""
    with locked(library.path):
        with suppress(LibraryDamaged):
            snapshot(library.path)  # opening it rolls back a write that a kill cut off
        image = library.path.read_bytes()
        rest = salvage(image, str(library.path), (file.read_bytes() for file in backups.automatic(library)))
        if rest.is_intact:
            return
        aside = _folder_of(library) / f"{date.today()}-{hashlib.sha256(image).hexdigest()[:8]}.sqlite3"
        replace_file(aside, image)
        replace_file(_report_of(aside), json.dumps(list(map(astuple, rest.fates))).encode())
        shred(journal_of(library.path))
        replace_file(library.path, rest.image)


def set_aside(library: Library) -> list[Path]:
    """The damaged libraries, each as it was found."""
    return sorted(_folder_of(library).glob("*.sqlite3"))


def reports(library: Library) -> dict[Path, list[Fate]]:
    """For each damaged library whose report has not been dismissed, what became of its scenarios."""
    found = {}
    for file in set_aside(library):
        with suppress(OSError, *UNREADABLE):
            found[file] = [Fate(*fate) for fate in json.loads(_report_of(file).read_bytes())]
    return found


def went_missing(library: Library) -> bool:
    """Whether the file was deleted or moved while its backups stayed, until that is dismissed."""
    return loss_mark_of(library.path).exists() or (not library.path.exists() and bool(backups.automatic(library)))


def dismiss_reports(library: Library) -> None:
    with locked(library.path):
        loss_mark_of(library.path).unlink(missing_ok=True)
        for file in set_aside(library):
            shred(_report_of(file))


def erase_set_aside(library: Library) -> None:
    with locked(library.path):
        for pattern in ("*.json", ".*.partial", "*.sqlite3"):
            for file in _folder_of(library).glob(pattern):
                shred(file)


def _folder_of(library: Library) -> Path:
    return library.path.with_name(f"{library.path.stem}-damaged")


def _report_of(aside: Path) -> Path:
    return aside.with_suffix(".json")
