from playwright.sync_api import expect

from benchmarks.scenarios import generate
from tests.support.dashboard import charts, pick, shows, stored, visit


def test_large_arc_solve_warns_blocks_no_other_tab_and_can_be_cancelled(page, server, tiny):
    small = stored(server, tiny)
    visit(page, f"/overview{stored(server, generate('country', capacitated=True))}")
    shows(page, "in 1,000 camps")
    shows(page, "Camps are grouped")
    pick(page, "Arc (a)")
    shows(page, "It may take minutes")
    expect(charts(page)).to_have_count(0)
    page.get_by_role("button", name="Solve it anyway").click()
    shows(page, "Solving")

    other = page.context.new_page()
    visit(other, f"/overview{small}")
    shows(other, "12,380 USD")

    page.get_by_role("button", name="Cancel").click()
    shows(page, "The solve was cancelled before a plan was found")
    pick(page, "Automatic")
    shows(page, "in 1,000 camps")
