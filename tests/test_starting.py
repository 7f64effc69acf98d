"""Starting and stopping on a planner's laptop. What is Windows' own is simulated."""

import os
import signal
import subprocess
import sys
import tomllib

import pytest

from benchmarks.scenarios import generate
from scripts import environment
from wfp_core import save
from wfp_core.resources import DATA, ROOT

on_posix = pytest.mark.skipif(os.name == "nt", reason="It uses shell scripts or POSIX signals.")
COMMAND = [sys.executable, "-m", "wfp_core"]


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)


def fake_python(folder, name, version):
    (folder / name).write_text(f"#!/bin/sh\necho {version}\n")
    (folder / name).chmod(0o755)
    return str(folder / name)


def test_the_metadata_states_the_supported_versions():
    stated = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"]
    assert (stated, min(environment.SUPPORTED), max(environment.SUPPORTED)) == (">=3.11,<3.15", "3.11", "3.14")


@on_posix
def test_a_supported_python_is_picked_or_asked_for(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PYTHON", fake_python(tmp_path, "python3", "3.15"))
    with pytest.raises(SystemExit, match=r"Install Python 3\.13"):
        environment.make_usable(tmp_path / ".venv")
    fake_python(tmp_path, "python3.12", "3.12")
    assert environment.supported_python() == ["python3.12"]


@on_posix
def test_on_windows_on_arm_the_x64_python_is_picked_or_asked_for(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PYTHON", arm := fake_python(tmp_path, "arm", "3.13 win-arm64"))
    with pytest.raises(SystemExit, match="not the ARM64 one"):
        environment.make_usable(tmp_path / ".venv")
    x64 = fake_python(tmp_path, "x64 python", "3.13 win-amd64")
    fake_python(tmp_path, "py", f"' -V:3.13-arm64 *  {arm}\n -V:3.13          {x64}'")
    assert environment.supported_python() == [x64]


@on_posix
@pytest.mark.parametrize(
    ("errors", "remedy"),
    [
        ("No matching distribution found for ortools", "not found for this computer"),
        ("Retrying (Retry(total=4)) No matching distribution found for ortools", "Check the internet connection"),
        ("OSError: [Errno 28] No space left on device", "The disk is full"),
        ("Something new", "The lines above say why"),
    ],
)
def test_a_failed_installation_names_its_own_cause(tmp_path, capsys, errors, remedy):
    (tmp_path / "bin").mkdir()
    fake_python(tmp_path / "bin", "python", f"'{errors}' >&2; exit 1")
    with pytest.raises(SystemExit, match=remedy):
        environment.install(tmp_path, "requirements.txt")
    assert errors in capsys.readouterr().err


def test_an_unusable_environment_is_made_again_under_any_name(tmp_path):
    broken = environment.python_in(folder := tmp_path / "Hélène" / ".venv")
    broken.parent.mkdir(parents=True)
    broken.write_text("")
    environment.make_usable(folder)
    assert environment.is_supported([str(broken)], needs="pip")


def test_indirect_dependencies_are_locked():
    lines = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if line and not line.startswith("#")]
    assert all("==" in line for line in lines)
    assert {"pyarrow", "protobuf", "lxml"} <= {line.partition("==")[0] for line in lines}


def test_the_wheel_takes_only_the_settings_from_streamlits_folder():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    assert [path for path in wheel["force-include"] if ".streamlit" in path] == [".streamlit/config.toml"]


def test_help_does_not_load_the_solver():
    code = "import sys, contextlib, wfp_core.cli\nwith contextlib.suppress(SystemExit): wfp_core.cli.main(['--help'])\n"
    assert python(code + "print('ortools' in sys.modules)").stdout.endswith("False\n")


def test_a_missing_redistributable_gets_a_plain_message():
    done = python(
        "import sys, wfp_core.cli\n"
        "class Failing:\n"
        "    def find_spec(self, name, *_):\n"
        "        if name == 'ortools': raise ImportError('DLL load failed while importing solver')\n"
        "sys.meta_path.insert(0, Failing())\n"
        "sys.exit(wfp_core.cli.main([]))"
    )
    assert (done.returncode, "Visual C++" in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_a_closed_pipe_gives_no_traceback():
    run = subprocess.Popen(
        [*COMMAND, "solve", DATA / "examples" / "tiny"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=ROOT
    )
    run.stdout.close()
    assert (run.stderr.read(), run.wait()) == (b"", 141)


@on_posix
def test_ctrl_c_stops_an_arc_solve(tmp_path):
    save(generate("country", capacitated=True), tmp_path / "country.zip")
    code = (
        "import signal, sys, wfp_core.cli\n"
        "from wfp_core.solver.programs import glop\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "run = glop._run\n"
        "glop._run = lambda *arguments: print('solving', flush=True) or run(*arguments)\n"
        f"sys.exit(wfp_core.cli.main(['solve', {str(tmp_path / 'country.zip')!r}, '--formulation', 'arc']))"
    )
    run = subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True, cwd=ROOT)
    assert run.stdout.readline() == "solving\n"
    run.send_signal(signal.SIGINT)
    assert (run.stdout.read(), run.wait()) == ("", 130)
