"""Write a file so that a kill or a power cut cannot leave half of it, and remove one so that it cannot be read back."""

import os
from contextlib import suppress
from pathlib import Path

_BLOCK_BYTES = 1 << 20


def write_through(path: Path, content: bytes) -> None:
    """Return only when the content is on the disk."""
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def sync_folder(folder: Path) -> None:
    """Put the folder's list of names on the disk. Windows and some network drives offer no way to."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def replace_file(path: Path, content: bytes) -> None:
    """All or nothing, so that a failed write leaves any earlier file whole."""
    partial = path.with_name(f".{path.name}.partial")
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        write_through(partial, content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    sync_folder(path.parent)


def overwrite_with_zeros(path: Path) -> None:
    size = path.stat().st_size
    with path.open("r+b") as file:
        for start in range(0, size, _BLOCK_BYTES):
            file.write(bytes(min(_BLOCK_BYTES, size - start)))
        file.flush()
        os.fsync(file.fileno())


def shred(path: Path) -> None:
    """Overwrite the file, then delete it. One that is already gone is no error."""
    with suppress(FileNotFoundError):
        overwrite_with_zeros(path)
        path.unlink()
