"""How long the planner waits in the dashboard."""

import shutil
import statistics
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.scenarios import generate
from benchmarks.trials import timed
from tests.support import dashboard
from wfp_core import Scenario

EDITS = 5
_HAS_TEXT = "([selector, text]) => [...document.querySelectorAll(selector)].some(n => n.textContent.includes(text))"
_HAS_NEW_PLAN = """old => {
    const text = document.querySelector('.st-key-status')?.textContent ?? '';
    return text.includes(' gives ') && !text.includes(old);
}"""


@contextmanager
def _editing(scenario: Scenario, chromium: str) -> Iterator[Page]:
    with (
        tempfile.TemporaryDirectory() as folder,
        dashboard.Server(Path(folder, "home")) as server,
        sync_playwright() as driver,
    ):
        page = driver.chromium.launch(executable_path=chromium).new_page(
            base_url=server.url, viewport={"width": 1366, "height": 768}
        )
        dashboard.visit(page, f"/tables{dashboard.stored(server, scenario)}")
        yield page


def _edit(page: Page, row: int, people: float) -> float:
    dashboard.settle(page)
    old = page.locator(".st-key-status p").first.inner_text()
    dashboard.cell(page, row, 1).click()
    page.keyboard.type(f"{people:.0f}", delay=15)

    def commit() -> None:
        page.keyboard.press("Enter")
        page.wait_for_function(_HAS_NEW_PLAN, arg=old)

    return timed(commit)[0]


def _median_edit(page: Page, scenario: Scenario) -> float:
    """The first few camps grow by 30%, one after another."""
    people = scenario["camps"]["people"].head(EDITS)
    return statistics.median(_edit(page, row, 1.3 * count) for row, count in enumerate(people))


def _change_page(page: Page, section: str, title: str, text: str, selector: str) -> float:
    link = dashboard.menu_link(page, section, title)

    def follow() -> None:
        link.click()
        page.wait_for_function(_HAS_TEXT, arg=[selector, text])

    seconds = timed(follow)[0]
    dashboard.settle(page)
    return seconds


def waits(seed: int) -> dict[str, float]:
    """Median seconds; empty if there is no Chromium on PATH."""
    if not (chromium := shutil.which("chromium")):
        return {}
    year = generate("district", seed, capacitated=True, periods=12)
    # A caseload would override the cell that is edited.
    year = year.replace(caseloads=year["caseloads"].iloc[12 * EDITS :])
    with _editing(year, chromium) as page:
        seconds = {"district, 12 months, capacitated: edit to new plan": _median_edit(page, year)}
    country = generate("country", seed)
    with _editing(country, chromium) as page:
        seconds["country: edit to new plan"] = _median_edit(page, country)
        pages = {"Overview": ("Widest line", ".js-plotly-plot"), "Costs": ("Food", ".js-plotly-plot")}
        rounds = [{title: _change_page(page, "Plan", title, *sign) for title, sign in pages.items()} for _ in range(3)]
    return seconds | {f"country: open {title}": statistics.median(each[title] for each in rounds) for title in pages}
