"""A save to a folder is cut off at each of its steps, by a kill, a full disk or a file that another program holds."""

import errno
import itertools
import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import ScenarioError, load, save
from wfp_core.files import folders

STEPS = ("mkdir", "fsync", "replace", "unlink", "rmdir")


@pytest.fixture(scope="module")
def old(tiny):
    return with_tables(tiny, paths="path,cost_per_mt;Port > Depot > North camp,1")


@pytest.fixture(scope="module")
def new(quarter):
    """It changes some of the old tables, adds one and empties one."""
    return with_cell(quarter, "camps", 0, "people", 1234)


@pytest.fixture
def folder(old, tmp_path):
    save(old, tmp_path / "scenario")
    (tmp_path / "scenario" / "minutes.docx").write_text("Not ours")
    return tmp_path / "scenario"


@contextmanager
def before_each_step(action):
    def preceded(step):
        return lambda *arguments, **options: action() or step(*arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        for name in STEPS:
            patch.setattr(os, name, preceded(getattr(os, name)))
        yield


def everything_in(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in sorted(folder.rglob("*"))}


def laid_out(state, folder):
    shutil.rmtree(folder)
    folder.mkdir()
    for path, content in state.items():
        (folder / path).mkdir() if content is False else (folder / path).write_bytes(content)
    return folder


def as_read(folder):
    return {file.name: file.read_bytes() for file in folders.files_in(folder)}


def states_while_saving(scenario, folder):
    """What a kill would leave behind, at each step."""
    states = []
    with before_each_step(lambda: states.append(everything_in(folder))):
        save(scenario, folder)
    return [state for state, _ in itertools.groupby(states)]


def test_a_kill_at_any_step_leaves_the_old_scenario_or_the_new(folder, old, new):
    before = as_read(folder)
    states = states_while_saving(new, folder)
    after = as_read(folder)
    is_new = []
    for state in states:
        read = as_read(laid_out(state, folder))
        assert read in (before, after)
        is_new.append(read == after)
        in_plain_sight = {file.name: file.read_bytes() for file in folder.glob("[!.]*")}
        assert in_plain_sight == read or "camps.csv" not in in_plain_sight
    assert is_new == sorted(is_new)
    first = is_new.index(True)
    assert [load(laid_out(states[at], folder)) for at in (first - 1, first)] == [old, new]


def test_the_next_save_tidies_up_after_a_kill(folder, new, tiny, caplog):
    states = states_while_saving(new, folder)
    for state in states:
        save(tiny, laid_out(state, folder))
        assert not (folder / ".saving").exists()
        emptied = [file for file in (folder / "paths.csv", folder / "periods.csv") if file.exists()]
        assert {len(file.read_bytes().splitlines()) for file in emptied} == {1}
    assert load(folder) == tiny
    load(laid_out(next(state for state in states if Path("camps.csv") not in state), folder))
    assert "A save to this folder was cut off" in caplog.text


@pytest.mark.parametrize("lasts", [False, True])
def test_a_full_disk_at_any_step_leaves_the_old_scenario_or_the_new(folder, new, lasts):
    start = everything_in(folder)
    before = as_read(folder)
    steps = []
    with before_each_step(lambda: steps.append(1)):
        save(new, folder)
    after = as_read(folder)
    for failing in range(len(steps)):

        def fail(counter=itertools.count(), failing=failing):  # noqa: B008
            if (step := next(counter)) == failing or (lasts and step > failing):
                raise OSError(errno.ENOSPC, "No space left on device")

        laid_out(start, folder)
        try:
            with before_each_step(fail):
                save(new, folder)
            allowed = [after]
        except ScenarioError as error:
            assert "Free some space" in str(error)  # noqa: PT017
            allowed = [before, after]
        assert as_read(folder) in allowed


def test_a_table_that_is_open_in_excel_changes_nothing(folder, new, monkeypatch):
    def replace(source, target, move=os.replace):
        if Path(source) == folder / "routes.csv":
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        move(source, target)

    before = everything_in(folder)
    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(ScenarioError, match="open in another program"):
        save(new, folder)
    assert everything_in(folder) == before


def test_a_folder_with_a_tables_name_is_not_replaced(folder, new):
    (folder / "periods.csv").mkdir()
    before = everything_in(folder)
    with pytest.raises(ScenarioError, match="Rename that folder"):
        save(new, folder)
    assert everything_in(folder) == before
