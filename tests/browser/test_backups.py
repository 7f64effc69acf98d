"""A damaged library or backup, as a planner meets it."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import click, pick, settle, shows, stored, visit
from wfp_core.files.library import backups, recovery


@pytest.fixture
def library(server):
    """With no backups from other tests, and no damage left for them."""
    shutil.rmtree(backups.folder_of(server.library), ignore_errors=True)
    yield server.library
    recovery.erase_set_aside(server.library)
    shutil.rmtree(backups.folder_of(server.library), ignore_errors=True)


def names(library):
    return sorted(head.name for head in library.heads())


def test_a_library_cut_short_is_reported_restored_and_erased(page, library, tiny):
    for name in ("March", "April"):
        library.create(tiny.with_settings(name=name), "Made")
    backups.back_up(library)
    cut = library.path.read_bytes()[:8192]
    library.path.write_bytes(cut)
    visit(page, "/scenarios")
    shows(page, "The scenario library was damaged")
    shows(page, "not even by name: 2 scenarios")
    assert [file.read_bytes() for file in recovery.set_aside(library)] == [cut]
    click(page, "Restore the automatic backups")
    assert {"March", "April"} <= set(names(library))
    click(page, "Dismiss")
    expect(page.get_by_text("The scenario library was damaged")).to_have_count(0)

    click(page, "Delete")
    pick(page, "Deleted scenarios")
    click(page, "Erase for good")
    shows(page, "So may the damaged copies")
    click(page, "Erase it")
    click(page, "Erase the damaged copies")
    click(page, "Erase them")
    assert recovery.set_aside(library) == []
    assert not any(b"April" in file.read_bytes() for file in (library.path, *backups.automatic(library)))


def test_an_open_tab_saves_what_the_library_lost(page, server, library, tiny):
    visit(page, f"/scenarios{stored(server, tiny)}")
    library.path.write_bytes(b"")
    click(page, "Copy")
    shows(page, "No scenario could be read")
    [head] = library.heads()
    assert library.read(head) == tiny.with_settings(name="Two camps on paper (from an open tab)")


def test_a_backup_cut_short_changes_nothing_until_the_rest_is_asked_for(page, server, library, tiny, tmp_path):
    library.create(tiny.with_settings(name="March"), "Made")
    library.keep_cover("", "logo", bytes(range(256)) * 40)
    (tmp_path / "backup.sqlite3").write_bytes(backups.backup_bytes(library)[:-100])
    library.path.unlink()
    visit(page, f"/scenarios{stored(server, tiny)}")
    click(page, "Restore a backup")
    page.locator("input[type=file]").set_input_files(tmp_path / "backup.sqlite3")
    shows(page, "damaged or cut short. Nothing was changed")
    settle(page)
    assert names(library) == ["Two camps on paper"]
    click(page, "Restore what can be read")
    assert names(library) == ["March", "Two camps on paper"]
