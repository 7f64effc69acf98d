"""How long the planner waits in the dashboard, at country size."""

import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.scenarios import generate
from benchmarks.trials import timed
from tests.support import dashboard
from wfp_core.wording import people


def _edit(page: Page, row: int, count: int, total: float) -> float:
    dashboard.cell(page, row, 1).click()
    page.keyboard.type(str(count), delay=15)

    def commit() -> None:
        page.keyboard.press("Enter")
        _wait_for(page, f"gives {people(total)}")

    return timed(commit)[0]


def _wait_for(page: Page, text: str, selector: str = "[data-testid=stMain]") -> None:
    found = (
        "([selector, text]) => [...document.querySelectorAll(selector)].some(node => node.textContent.includes(text))"
    )
    page.wait_for_function(found, arg=[selector, text])


def _change_page(page: Page, section: str, title: str, text: str, selector: str) -> float:
    link = dashboard.menu_link(page, section, title)

    def follow() -> None:
        link.click()
        _wait_for(page, text, selector)

    seconds = timed(follow)[0]
    dashboard.settle(page)
    return seconds


def waits(seed: int) -> dict[str, float]:
    """Median seconds; empty if there is no Chromium on PATH."""
    if not (chromium := shutil.which("chromium")):
        return {}
    scenario = generate("country", seed)
    counts = scenario["camps"]["people"].tolist()
    with (
        tempfile.TemporaryDirectory() as folder,
        dashboard.Server(Path(folder, "home")) as server,
        sync_playwright() as driver,
    ):
        page = driver.chromium.launch(executable_path=chromium).new_page(
            base_url=server.url, viewport={"width": 1366, "height": 768}
        )
        dashboard.visit(page, f"/tables{dashboard.stored(server, scenario)}")
        edits = [_edit(page, row, int(counts[row]) + 100, sum(counts) + 100 * (row + 1)) for row in range(5)]
        pages = {"Overview": ("Widest line", ".js-plotly-plot"), "Costs": ("Food", ".js-plotly-plot")}
        rounds = [{title: _change_page(page, "Plan", title, *sign) for title, sign in pages.items()} for _ in range(3)]
    changes = {f"page change to {title}": statistics.median(each[title] for each in rounds) for title in pages}
    return {"edit to new plan": statistics.median(edits)} | changes
