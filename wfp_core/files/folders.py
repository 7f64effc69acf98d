"""Replace a folder's tables all together, and leave its other files alone.

No file system renames several files in one step, so a save goes through a hidden folder, `.saving`:

1. The new files are written to `.saving/new`.
2. The old ones are moved to `.saving/old`.
3. `.saving/new` is renamed `.saving/committed`. This one step decides the save.
4. The new files are moved into place, and `.saving` is removed.

Wherever that is cut off, the folder's own files and the waiting ones make one whole scenario, old or new. Other
programs know nothing of `.saving`. So that half the tables never make a plan, the camps leave first and arrive last.
"""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from wfp_core.files.disk import sync_folder, write_through

_SAVING = ".saving"
_INDISPENSABLE = "camps.csv"


def files_in(folder: Path) -> list[Path]:
    """By name, with those that an interrupted save left waiting."""
    own = [file for file in folder.iterdir() if file.is_file()]
    return sorted([*own, *waiting_files(folder)], key=lambda file: Path(file.name))


def waiting_files(folder: Path) -> list[Path]:
    """The files that belong in the folder, but that an interrupted save left in `.saving`."""
    committed = folder / _SAVING / "committed"
    source = committed if committed.is_dir() else folder / _SAVING / "old"
    return [file for file in source.glob("*.csv") if not (folder / file.name).exists()]


def replace_files(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write all these files, by name, or none. The folder must be settled."""
    new = folder / _SAVING / "new"
    old = folder / _SAVING / "old"
    try:
        new.mkdir(parents=True)
        old.mkdir()
        for name, content in contents.items():
            write_through(new / name, content)
        sync_folder(new)
        replaced = [folder / name for name in contents if (folder / name).exists()]
        _move(reversed(_in_order_of_arrival(replaced)), old)
        new.replace(new.with_name("committed"))
        sync_folder(folder / _SAVING)
    finally:
        settle(folder)


def settle(folder: Path) -> None:
    """Finish a save that was committed, and undo one that was not."""
    if (folder / _SAVING).exists():
        _move(_in_order_of_arrival(waiting_files(folder)), folder)
        shutil.rmtree(folder / _SAVING)


def _in_order_of_arrival(files: Iterable[Path]) -> list[Path]:
    return sorted(files, key=lambda file: file.name == _INDISPENSABLE)


def _move(files: Iterable[Path], target: Path) -> None:
    for file in files:
        file.replace(target / file.name)
    sync_folder(target)
