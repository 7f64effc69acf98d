"""Make .venv fit for use, then run Python in it. This file itself runs on Python 3.8 or newer, with nothing installed.

python scripts/environment.py REQUIREMENTS [ARGUMENTS FOR PYTHON]

The project is put on the path, and only installed as well if its folder's name is plain: an editable install fails on
Windows under a name with an accent.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SUPPORTED = ("3.13", "3.12", "3.11", "3.14")
NO_PYTHON = (
    "The Food Distribution Planner needs a 64-bit Python from 3.11 to 3.14, and none was found. "
    "Install Python 3.13 from python.org, and start again."
)
_DESCRIBE = "import sys; print('%d.%d' % sys.version_info[:2] if sys.maxsize > 2**32 else '32-bit')"


def python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def is_supported(command: list[str], needs: str = "venv") -> bool:
    try:
        done = subprocess.run([*command, "-c", f"import {needs}; {_DESCRIBE}"], capture_output=True, text=True)
    except OSError:
        return False
    return done.stdout.strip() in SUPPORTED


def supported_python() -> list[str] | None:
    candidates = [[os.environ.get("PYTHON", sys.executable)]]
    for version in SUPPORTED:
        candidates += [["py", f"-{version}"], [f"python{version}"]]
    return next(filter(is_supported, candidates), None)


def make_usable(folder: Path) -> None:
    """One that was moved, was left half made or has lost its Python is made again."""
    if is_supported([str(python_in(folder))], needs="pip"):
        return
    python = supported_python()
    if python is None:
        sys.exit(NO_PYTHON)
    shutil.rmtree(folder, ignore_errors=True)
    if subprocess.call([*python, "-m", "venv", str(folder)]):
        sys.exit(f"{folder} could not be made. Check that you may write there, and that Python has its venv module.")


def install(folder: Path, requirements: str) -> None:
    """Only if the requirements have changed since the last time."""
    wanted = hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", requirements)))
    stamp = folder / f"{requirements}.installed"
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    print("Installing into .venv. This needs the internet once, and takes a few minutes.", file=sys.stderr)
    pip = [str(python_in(folder)), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = ["-e", "."] if str(ROOT).isascii() else []
    if subprocess.call([*pip, "-r", requirements, *project], cwd=ROOT):
        sys.exit("The installation failed. Check the internet connection and the disk's free space, and start again.")
    stamp.write_text(wanted.hexdigest())


def main(requirements: str, *arguments: str) -> int:
    folder = ROOT / ".venv"
    make_usable(folder)
    install(folder, requirements)
    if not arguments:
        return 0
    command = [str(python_in(folder)), *arguments]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    if os.name != "nt":
        os.execve(command[0], command, environment)
    child = subprocess.Popen(command, env=environment)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the child too
    return child.wait()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
