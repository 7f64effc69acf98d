"""Install the wheel, and the repository by its git address, each into an empty environment, and use them.

python -m scripts.check_install
"""

import json
import math
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.support import dashboard
from wfp_core.resources import ROOT

PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")


def check(source: str, folder: Path) -> None:
    venv.create(folder / "env", with_pip=True)
    python, planner = (str(folder / "env" / "bin" / name) for name in ("python", "wfp-planner"))

    def run(*command: str) -> str:
        return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    run(python, *PIP, "install", "--no-compile", "--constraint", str(ROOT / "requirements.txt"), source)
    [bundle] = folder.glob("env/lib/*/site-packages/wfp_core/bundle")
    assert [file.name for file in (bundle / ".streamlit").iterdir()] == ["config.toml"]
    example = str(bundle / "data" / "examples" / "tiny")
    assert math.isclose(json.loads(run(planner, "solve", example, "--json"))["total_cost"], 12_380)
    for report in ("plan.html", "plan.pptx", "plan.xlsx"):
        run(planner, "report", example, report)
    assert "12,380 USD" in run(planner, "solve", "plan.xlsx")

    with dashboard.Server(folder / "home", (planner,), folder) as server, sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page(base_url=server.url)
        dashboard.visit(page, "/")
        expect(dashboard.charts(page).first.get_by_text("Abéché hub").first).to_be_visible(timeout=60_000)
        expect(page.get_by_test_id("stSidebar")).to_have_css("background-color", "rgb(241, 244, 246)")
        dashboard.visit(page, "/tables")
        expect(dashboard.cell(page, 0, 0)).to_have_text("Adré", timeout=60_000)
        assert (dashboard.handshake(server, "localhost"), dashboard.handshake(server, "planner.example")) == (101, 403)
        assert "started on localhost" in server.log.read_text()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([sys.executable, *PIP, "wheel", "--no-deps", "--wheel-dir", scratch, str(ROOT)], check=True)
        for name, source in {"wheel": str(next(Path(scratch).glob("*.whl"))), "git": f"git+{ROOT.as_uri()}"}.items():
            check(source, Path(scratch, name))
            print(f"The {name} install solves, reports and opens the dashboard.")
