"""A library and its backups, cut short, overwritten and erased from."""

import errno
import json
import os
import shutil
import sqlite3
import threading
import zlib
from contextlib import closing, suppress
from pathlib import Path
from random import Random

import pytest

from tests.support.tables import with_cell
from wfp_core.files.library import backups, database, recovery
from wfp_core.files.library.database import LibraryDamaged, LibraryError, in_memory
from wfp_core.files.library.erasing import erase
from wfp_core.files.library.restoring import BackupDamaged, restore, restore_automatic_backups
from wfp_core.files.library.salvage import salvage
from wfp_core.files.library.store import Conflict, Library

RELEASED = Path(__file__).with_name("released")
PAGE = 4096


@pytest.fixture(scope="module")
def image(tiny, tmp_path_factory):
    """Three scenarios of four revisions each, with tables and a logo that span pages."""
    library = Library(tmp_path_factory.mktemp("sound") / "library.sqlite3")
    noise = Random(0)
    for name in ("March", "April", "May"):
        head = library.create(tiny.with_settings(name=name), "Made")
        for days in (11, 12, 13):
            edited = tiny.with_settings(name=name, days=days, notes=noise.randbytes(1500 * (days - 11)).hex())
            head = library.save(head, edited, "Edited")
    library.keep_cover("", "logo", noise.randbytes(2 * PAGE))
    return library.path.read_bytes()


def library_of(image, folder):
    folder.mkdir(exist_ok=True)
    (folder / "library.sqlite3").write_bytes(image)
    return Library(folder / "library.sqlite3")


def stored(image):
    """Every revision with the bytes of its tables, and the logo, read without the product's help."""
    with closing(sqlite3.connect(":memory:")) as db:
        db.deserialize(image)
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        contents = dict(db.execute("SELECT * FROM contents"))
        rows = db.execute("SELECT name, number, label, digests FROM revisions")
        revisions = {(*row[:3], *(contents[digest] for digest in json.loads(row[3]).values())) for row in rows}
        return revisions | set(db.execute("SELECT part, value FROM covers"))


def lengths(image):
    """At, just before and in the middle of every page boundary."""
    return sorted(
        {1, 50, 100, *(end - short for end in range(PAGE, len(image) + 1, PAGE) for short in (1, 100, 2000, PAGE))}
    )


def altered(image, statement, *values):
    with in_memory(image) as db:
        db.execute(statement, values)
        return db.serialize()


def with_latest_settings(image, name, content):
    where = "SELECT json_extract(digests, '$.settings') FROM revisions WHERE name = ? AND number = 4"
    return altered(image, f"UPDATE contents SET content = ? WHERE digest = ({where})", content, name)


def days_by_name(library):
    return {head.name: library.read(head).settings.days for head in library.heads()}


def files_holding(text, library):
    return [file for file in library.path.parent.rglob("*") if file.is_file() and text in file.read_bytes()]


def test_a_backup_cut_at_any_length_changes_nothing(image, tiny):
    library = Library()
    library.create(tiny, "Made")
    before = library.path.read_bytes()
    for length in lengths(image):
        with pytest.raises(LibraryError, match="Nothing was changed"):
            restore(library, image[:length])
    assert library.path.read_bytes() == before
    assert restore(library, image) == 3


def test_a_library_cut_at_any_length_is_set_aside_and_what_is_left_is_saved(image, tmp_path, tiny):
    everything = stored(image)
    amounts = []
    for length in lengths(image):
        library = library_of(image[:length], tmp_path / str(length))
        for use in (library.heads, lambda library=library: library.create(tiny, "Made")):
            with pytest.raises(LibraryDamaged):
                use()
        recovery.check_if_due(library)
        [(aside, fates)] = recovery.reports(library).items()
        assert aside.read_bytes() == image[:length]
        saved = stored(library.path.read_bytes())
        assert saved <= everything
        heads = {head.name: head.number == 4 for head in library.heads()}
        assert {fate.name: fate.is_latest for fate in fates if fate.saved_at} == heads
        assert len(fates) == 3 or length < 2 * PAGE
        amounts.append(len(saved))
    assert amounts == sorted(amounts)
    assert amounts[-1] == len(everything)  # the file's last byte is unused


def test_any_one_page_can_be_lost_without_a_wrong_table(image):
    everything = {row for row in stored(image) if row[0] != "logo"}
    amounts = []
    for start in range(0, len(image), PAGE):
        rest = salvage(image[:start] + bytes(PAGE) + image[start + PAGE :], "Test", opens_tables=False)
        saved = {row for row in stored(rest.image) if row[0] != "logo"}
        assert saved <= everything
        assert saved == everything or not rest.is_intact
        amounts.append(len(saved))
    assert sorted(amounts)[len(amounts) // 2] >= len(everything) - 2


@pytest.mark.parametrize(
    "content", [b"", b"\x78\x01 no zlib", zlib.compress(b"{"), zlib.compress(b'{"a": [1], "b": []}')]
)
def test_one_damaged_scenario_never_stops_the_others(image, tmp_path, content):
    damaged = with_latest_settings(image, "May", content)
    with pytest.raises(BackupDamaged) as refusal:
        restore(Library(), damaged)
    assert Library().heads() == []
    assert restore(Library(), refusal.value.salvage.image) == 3

    library = library_of(damaged, tmp_path / "damaged")
    with pytest.raises(LibraryDamaged):
        library.read(library.heads()[0])
    recovery.recover(library)
    assert days_by_name(library) == days_by_name(Library()) == {"March": 13, "April": 13, "May": 12}
    [fates] = recovery.reports(library).values()
    assert [fate.name for fate in fates if not fate.is_latest] == ["May"]


def test_an_old_revision_is_checked_too_and_comes_back_from_a_backup(image, tmp_path):
    damaged = altered(image, "UPDATE revisions SET digests = '{' WHERE name = 'May' AND number = 3")
    with pytest.raises(BackupDamaged):
        restore(Library(), damaged)
    library = library_of(damaged, tmp_path / "damaged")
    with pytest.raises(LibraryDamaged):
        backups.backup_bytes(library)
    recovery.check_if_due(library)
    assert library.heads()[0].undo_to is None
    assert [restore(library, image) for _ in range(2)] == [1, 0]
    assert stored(library.path.read_bytes()) == stored(image)


@pytest.mark.parametrize("where", ["version", "schema"])
def test_a_garbled_first_page_is_damage_and_loses_no_revision(image, tmp_path, where):
    at = 60 if where == "version" else image.index(b"sqlite_autoindex_answers")
    library = library_of(image[:at] + b"\x70\xdb" + image[at + 2 :], tmp_path / "home")
    recovery.check_if_due(library)
    assert len(recovery.set_aside(library)) == 1
    assert stored(library.path.read_bytes()) == stored(image)


def test_a_lost_table_is_taken_from_an_automatic_backup(image, tmp_path):
    library = library_of(image, tmp_path / "home")
    backups.back_up(library)
    library.path.write_bytes(with_latest_settings(image, "May", b""))
    recovery.recover(library)
    assert stored(library.path.read_bytes()) == stored(image)
    assert len(recovery.set_aside(library)) == 1


def test_backups_are_few_but_one_that_holds_lost_work_stays(image, tmp_path, tiny):
    library = library_of(image, tmp_path / "home")
    for _ in range(2):
        backups.back_up(library)
    [before_the_loss] = backups.automatic(library)
    library.path.write_bytes(b"")
    recovery.recover(library)
    for _ in range(backups.KEPT + 2):
        library.create(tiny, "Made")
        backups.back_up(library)
    assert len(backups.automatic(library)) == backups.KEPT + 1
    assert list(backups.with_more_than(library)) == [before_the_loss]
    assert restore_automatic_backups(library) == 3
    backups.back_up(library)
    assert len(backups.automatic(library)) == backups.KEPT
    assert stored(image) <= stored(library.path.read_bytes())


def test_a_check_waits_unless_something_failed(image, tmp_path):
    library = library_of(image, tmp_path / "home")
    recovery.check_if_due(library)
    library.path.write_bytes(image[:-1])
    recovery.check_if_due(library)
    assert recovery.set_aside(library) == []
    with pytest.raises(LibraryDamaged):
        library.heads()
    recovery.check_if_due(library)
    assert len(library.heads()) == 3


@pytest.mark.parametrize("writes", range(3))
def test_a_full_disk_leaves_the_damaged_library_for_the_next_try(image, tmp_path, monkeypatch, writes):
    library = library_of(image[:-1], tmp_path / "home")
    room = iter(range(writes))

    def replace(source, target, move=os.replace):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")
        move(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", replace)
        with pytest.raises(LibraryError, match="free space"):
            recovery.recover(library)
    assert library.path.read_bytes() == image[:-1]
    recovery.recover(library)
    assert (len(library.heads()), len(recovery.reports(library))) == (3, 1)


@pytest.mark.parametrize("file", sorted(RELEASED.glob("*.sqlite3")), ids=lambda file: file.stem)
def test_a_released_library_is_not_taken_for_damaged(file, tmp_path):
    library = Library(Path(shutil.copy(file, tmp_path)))
    recovery.check_if_due(library)
    assert recovery.set_aside(library) == []
    assert [backup.read_bytes() for backup in backups.automatic(library)] == [file.read_bytes()]
    restore(Library(), file.read_bytes())
    assert Library().heads() == library.heads() != []
    assert Library().answers() == library.answers()
    assert stored(Library().path.read_bytes()) == stored(library.path.read_bytes())


def test_a_newer_library_is_not_taken_for_damaged(image, tmp_path):
    newer = altered(image, "PRAGMA user_version = 99")
    library = library_of(newer, tmp_path / "newer")
    for use in (lambda: recovery.check_if_due(library), lambda: restore(Library(), newer)):
        with pytest.raises(LibraryError, match="newer version"):
            use()
    assert library.path.read_bytes() == newer


@pytest.fixture
def hideaway(image, tmp_path, tiny):
    """A deleted scenario with a copy, in a library that has two automatic backups."""
    library = library_of(image, tmp_path / "home")
    head = library.create(tiny.with_settings(name="Hideaway"), "Made")
    library.keep_cover(head.id, "summary", b"About Hideaway")
    library.create(tiny, "Copied from Hideaway", head.id)
    for people in range(2):
        head = library.save(head, with_cell(library.read(head), "camps", 0, "people", people), "Edited")
        backups.back_up(library)
    library.set_deleted(head.id, True)
    return library, head


def test_erasing_clears_the_backups_of_that_scenario_only(hideaway, image):
    library, head = hideaway
    newest, oldest = backups.automatic(library)
    shutil.copy(newest, newest.with_name(".killed.sqlite3.partial"))
    oldest.write_bytes(oldest.read_bytes()[:-100])
    camps = library.read(head).digest("camps").encode()
    erase(library, head.id)
    assert files_holding(b"Hideaway", library) == files_holding(camps, library) == []
    assert stored(image) <= stored(newest.read_bytes())
    assert backups.with_more_than(library) == {}


def test_erasing_overwrites_the_rollback_journal_before_it_is_deleted(hideaway, monkeypatch):
    """A second name for each journal keeps what its deletion would leave on the disk."""
    library, head = hideaway
    held_the_name = []

    def overwrite(journal, original=database.overwrite_with_zeros):
        os.link(journal, journal.with_name(f"journal {len(held_the_name)}"))
        held_the_name.append(b"Hideaway" in journal.read_bytes())
        original(journal)

    monkeypatch.setattr(database, "overwrite_with_zeros", overwrite)
    erase(library, head.id)
    assert held_the_name[0]
    assert files_holding(b"Hideaway", library) == []
    assert not database.journal_of(library.path).exists()


def test_a_scenario_restored_under_another_id_is_erased_from_the_backups_too(tiny):
    library = Library()
    first = library.create(tiny, "Made")
    early = library.path.read_bytes()
    library.save(first, tiny.with_settings(name="Hideaway"), "Renamed")
    backups.back_up(library)
    library.path.write_bytes(early)
    restore_automatic_backups(library)
    restored = library.heads()[0]
    library.set_deleted(restored.id, True)
    erase(library, restored.id)
    assert files_holding(b"Hideaway", library) == []
    assert library.heads() == [first]


def test_a_damaged_library_keeps_an_erased_scenario_until_it_is_erased_itself(hideaway):
    library, head = hideaway
    library.set_deleted(head.id, False)
    library.path.write_bytes(library.path.read_bytes() + b"junk")
    recovery.recover(library)
    library.set_deleted(head.id, True)
    erase(library, head.id)
    assert files_holding(b"Hideaway", library) == recovery.set_aside(library) != []
    recovery.erase_set_aside(library)
    assert files_holding(b"Hideaway", library) == []


def test_tabs_that_start_write_and_back_up_at_once_lose_nothing(tiny):
    library = Library()
    saved = []

    def work():
        saved.append(library.create(tiny, "Made"))
        for _ in range(5):
            with suppress(Conflict):
                saved.append(library.save(library.heads()[0], tiny, "Edited"))
            backups.back_up(library)
        saved.append("finished")

    threads = [threading.Thread(target=work) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert saved.count("finished") == 4
    assert {revision for head in library.heads() for revision in library.history(head.id)} == set(saved) - {"finished"}
