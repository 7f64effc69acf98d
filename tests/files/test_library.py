import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.tables import with_cell
from wfp_core import Scenario, load, solve
from wfp_core.files.library.backups import backup_bytes
from wfp_core.files.library.database import LibraryError
from wfp_core.files.library.erasing import erase
from wfp_core.files.library.restoring import restore
from wfp_core.files.library.store import Conflict, Library
from wfp_core.resources import ROOT

RELEASED = Path(__file__).with_name("released")
KILLED_MID_WRITE = """
import os, signal
from wfp_core.files.library import store
library, append = store.Library(), store._append

def die_before_commit(db, *arguments):
    db.execute("PRAGMA cache_size = 1")
    append(db, *arguments)
    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))

store._append = die_before_commit
head = library.heads()[0]
library.save(head, library.read(head).with_settings(notes=os.urandom(500_000).hex()), "Never finished")
"""


def test_lives_in_the_planner_home(tmp_path):
    assert Library().path == tmp_path / "home" / "library.sqlite3"


def test_any_scenario_comes_back_whole(chad, tiny):
    library = Library()
    unfinished = with_cell(with_cell(tiny, "camps", 0, "people", "tbc"), "routes", 0, "cost_per_mt", float("inf"))
    for scenario in (chad, Scenario(), unfinished.with_settings(name="'); DROP TABLE revisions; -- مخيم")):
        assert library.read(library.create(scenario, "Made")) == scenario


def test_undo_and_redo_walk_the_edits(tiny):
    library = Library()
    head, seen = library.create(tiny, "Made"), []
    for days in (11, 12):
        head = library.save(head, tiny.with_settings(days=days), "Edited")
    for step in (library.undo, library.undo, library.redo, library.redo, library.undo):
        head = step(head)
        seen.append(library.read(head).settings.days)
    assert seen == [11, 10, 11, 12, 11]
    head = library.save(head, tiny.with_settings(days=13), "Edited")
    assert head.redo_to is None
    assert library.read(library.undo(head)).settings.days == 11


def test_a_stale_or_deleted_revision_is_a_conflict(tiny):
    library = Library()
    first = library.create(tiny, "Made")
    second = library.save(first, tiny.with_settings(days=11), "One tab")
    with pytest.raises(Conflict):
        library.save(first, tiny.with_settings(days=12), "Another tab")
    library.set_deleted(first.id, True)
    with pytest.raises(Conflict):
        library.save(second, tiny, "After deletion")
    assert (library.heads(), library.heads(deleted=True)) == ([], [second])


def test_kill_mid_write_loses_only_the_unfinished_write(tiny):
    library = Library()
    head = library.create(tiny, "Made")
    assert subprocess.run([sys.executable, "-c", KILLED_MID_WRITE], cwd=ROOT, check=False).returncode != 0
    assert library.path.with_name("library.sqlite3-journal").exists()
    assert library.history(head.id) == [head]
    assert library.read(library.save(head, tiny.with_settings(days=3), "Later")).settings.days == 3


def test_newer_or_damaged_library_is_refused_and_untouched(tiny):
    library = Library()
    library.create(tiny, "Made")
    with closing(sqlite3.connect(library.path)) as db:
        db.execute("PRAGMA user_version = 99")
    with pytest.raises(LibraryError, match="newer version"):
        library.heads()
    library.path.write_bytes(b"not a database" * 100)
    with pytest.raises(LibraryError, match="is damaged"):
        library.create(tiny, "Made")
    assert library.path.read_bytes() == b"not a database" * 100


def test_a_folder_that_cannot_be_used_is_named_with_a_remedy(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(LibraryError, match="WFP_PLANNER_HOME"):
        Library(tmp_path / "file" / "library.sqlite3").heads()


def test_files_stored_by_earlier_releases_still_open(tmp_path):
    """Each holds the paper example with a notes column. Add a set for each new version; never rebuild one."""
    library = Library(Path(shutil.copy(RELEASED / "library-1.sqlite3", tmp_path)))
    [head] = library.heads()
    assert library.read(library.history(head.id)[-1]).settings.days == 5
    for scenario in (library.read(head), load(RELEASED / "format-1.xlsx"), load(RELEASED / "format-1.zip")):
        assert solve(scenario).total_cost == pytest.approx(12_380)
        assert scenario["camps"]["notes"].tolist() == ["=1+1", "مخيم"]


def test_answers_as_first_stored_are_still_there(tmp_path):
    library = Library(Path(shutil.copy(RELEASED / "library-2.sqlite3", tmp_path)))
    assert {key: saved.choice for key, saved in library.answers().items()} == {
        "camp, run by, people | rows | filter 1": "Run by",
        "camp, run by, people | rows | values of Run by": ("Us",),
    }
    assert solve(library.read(library.heads()[0])).total_cost == pytest.approx(12_380)


def test_format_2_as_first_stored_still_opens(tmp_path):
    """The paper quarter, with a row in each table that format 2 adds."""
    library = Library(Path(shutil.copy(RELEASED / "library-1-format-2.sqlite3", tmp_path)))
    for scenario in (
        library.read(library.heads()[0]),
        load(RELEASED / "format-2.xlsx"),
        load(RELEASED / "format-2.zip"),
    ):
        # Stock replaces 10 t, rain needs 10 t in store, the school eats 1 t, and March's 40 t cost 10 less.
        assert solve(scenario).total_cost == pytest.approx(59_700 - 10 * 460 + 10 * 5 + 500 - 40 * 10)
        assert scenario["site_changes"]["notes"].tolist() == ["=1+1"]


def test_a_backup_restores_beside_what_is_there(tiny, tmp_path):
    library, other = Library(), Library(tmp_path / "other.sqlite3")
    head = library.create(tiny, "Made")
    assert restore(other, backup_bytes(library)) == 1
    other.save(other.heads()[0], tiny.with_settings(days=11), "Edited there")
    library.save(head, tiny.with_settings(days=12), "Edited here")
    assert [restore(library, backup_bytes(other)) for _ in range(2)] == [1, 0]
    days = {each.name: library.read(each).settings.days for each in library.heads()}
    assert days == {"Two camps on paper": 12, "Two camps on paper (from a backup)": 11}
    assert restore(other, (RELEASED / "library-1.sqlite3").read_bytes()) == 1


@pytest.mark.parametrize("content", [b"", b"not a database" * 100])
def test_what_is_no_backup_is_refused(content):
    with pytest.raises(LibraryError, match="not a backup"):
        restore(Library(), content)


def test_an_erased_scenario_leaves_no_bytes_behind(tiny):
    library = Library()
    kept, secret = (
        library.create(tiny, "Made"),
        with_cell(tiny, "camps", 0, "latitude", 12.3456).with_settings(name="Hideaway"),
    )
    head = library.create(secret, "Made")
    library.set_deleted(head.id, True)
    erase(library, head.id)
    erase(library, kept.id)  # not deleted, so not erased
    assert b"Hideaway" not in library.path.read_bytes()
    assert secret.digest("camps").encode() not in library.path.read_bytes()
    assert library.read(kept) == tiny


def test_a_copy_knows_its_original_even_after_a_backup(tiny, tmp_path):
    library, other = Library(), Library(tmp_path / "other.sqlite3")
    first = library.create(tiny, "Made")
    second = library.create(tiny, "Kept", first.id)
    restore(other, backup_bytes(library))
    assert list(other.originals().items()) == [(first.id, None), (second.id, first.id)]


def test_originals_as_first_stored_are_still_there(tmp_path):
    before, since = (Library(Path(shutil.copy(RELEASED / f"library-{n}.sqlite3", tmp_path))) for n in (3, 4))
    assert list(before.originals().values()) == [None]
    kept, original = since.heads()
    assert since.originals() == {original.id: None, kept.id: original.id}


def test_a_cover_as_first_stored_is_still_there(tmp_path):
    library = Library(Path(shutil.copy(RELEASED / "library-3.sqlite3", tmp_path)))
    assert library.cover(library.heads()[0].id) == {"organisation": b"Us", "summary": b"In short"}
