"""Make .venv fit for use, then run Python in it. This file itself runs on Python 3.8 or newer, with nothing installed.

python scripts/environment.py REQUIREMENTS [ARGUMENTS FOR PYTHON]

The project is put on the path, and only installed as well if its folder's name is plain: an editable install fails on
Windows under a name with an accent.
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SUPPORTED = ("3.13", "3.12", "3.11", "3.14")
NO_PYTHON = (
    "The Food Distribution Planner needs a 64-bit Python from 3.11 to 3.14, and none was found. "
    "Install Python 3.13 from python.org, and start again."
)
NO_PYTHON_ON_ARM = (
    "This Python is built for Windows on ARM, and the solver, OR-Tools, is not. Windows 11 also runs x64 programs. "
    'From python.org, install Python 3.13 with the "Windows installer (64-bit)", not the ARM64 one, and start again.'
)
WINDOWS_ON_ARM = "win-arm64"
# What pip's errors say, and what to do then. The first match counts: offline, pip also finds no matching distribution.
INSTALL_FAILURES = (
    (r"No space left|not enough space", "The disk is full. Free about 1 GB, and start again."),
    (
        r"Retrying \(|ConnectionError|ProxyError|SSLError|timed out",
        "The packages could not be downloaded. Check the internet connection and any proxy, and start again.",
    ),
    (
        r"No matching distribution found",
        "A package named above was not found for this computer and this Python. "
        "It needs 64-bit Windows, or a recent macOS or Linux.",
    ),
)
_DESCRIBE = (
    "import sys, sysconfig; "
    "print('%d.%d' % sys.version_info[:2] if sys.maxsize > 2**32 else '32-bit', sysconfig.get_platform())"
)


def python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def output_of(command: list[str]) -> str:
    try:
        return subprocess.run(command, capture_output=True, text=True, errors="replace").stdout
    except OSError:
        return ""


def describe(command: list[str], needs: str = "venv") -> tuple[str, str]:
    """A Python's version and the platform that it is built for. Both are blank if it does not run."""
    version, _, platform = output_of([*command, "-c", f"import {needs}; {_DESCRIBE}"]).strip().partition(" ")
    return version, platform


def is_supported(command: list[str], needs: str = "venv") -> bool:
    version, platform = describe(command, needs)
    return version in SUPPORTED and platform != WINDOWS_ON_ARM


def candidates() -> Iterator[list[str]]:
    yield [os.environ.get("PYTHON", sys.executable)]
    for version in SUPPORTED:
        yield ["py", f"-{version}"]
        yield [f"python{version}"]
    # Asked for a version, Windows' launcher prefers the ARM build. Its list has the others too.
    for path in re.findall(r"^\s*-\S+[\s*]+(.+?)[\s*]*$", output_of(["py", "--list-paths"]), re.MULTILINE):
        yield [path]


def supported_python() -> list[str] | None:
    return next(filter(is_supported, candidates()), None)


def make_usable(folder: Path) -> None:
    """One that was moved, was left half made or has no suitable Python is made again."""
    if is_supported([str(python_in(folder))], needs="pip"):
        return
    python = supported_python()
    if python is None:
        is_on_arm = any(describe(command)[1] == WINDOWS_ON_ARM for command in candidates())
        sys.exit(NO_PYTHON_ON_ARM if is_on_arm else NO_PYTHON)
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
    command = [*pip, "-r", requirements, *project]
    done = subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, errors="replace")
    print(done.stderr, end="", file=sys.stderr)
    if done.returncode:
        remedies = (remedy for sign, remedy in INSTALL_FAILURES if re.search(sign, done.stderr))
        sys.exit(f"The installation failed. {next(remedies, 'The lines above say why.')}")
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
