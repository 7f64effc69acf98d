import re
import signal

import pytest
from playwright.sync_api import expect

from benchmarks.scenarios import generate
from tests.support.dashboard import Server, cell, charts, messages_to, pick, shows, stored, visit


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


def test_the_grid_keeps_its_place_and_the_keyboard_while_a_plan_is_found(page, server):
    page.goto(f"/tables{stored(server, generate('country', periods=12, capacitated=True))}")
    shows(page, "Solving")
    expect(cell(page, 0, 1)).to_be_visible()
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)
    top_while_solving = page.locator(".st-key-grid").bounding_box()["y"]
    cell(page, 0, 1).click()
    page.keyboard.type("1111\n22")
    shows(page, "revision 2")
    page.keyboard.type("22\nmany\n")
    shows(page, "No plan yet")
    expect(cell(page, 1, 1)).to_have_text("2,222")
    assert page.locator(".st-key-grid").bounding_box()["y"] == pytest.approx(top_while_solving, abs=3)


def test_progress_leaves_the_browser_time_for_the_rest_of_the_page(page, server):
    messages = messages_to(page)
    page.goto(f"/tables{stored(server, generate('country', seed=3, periods=12, capacitated=True))}")
    shows(page, re.compile(r"\(([3-9]|\d\d+) s\)"))
    page.get_by_role("button", name="Cancel").click()
    texts = [message.delta.new_element.progress.text for message in messages]
    seconds = [re.findall(r"\d+", text)[-1] for text in texts if text and "Stopping" not in text]
    assert len(seconds) == len(set(seconds)) > 1


def test_a_long_solve_shows_its_progress_and_hides_the_old_plan(page, server, tiny):
    stored(server, generate("region", capacitated=True))
    visit(page, f"/overview{stored(server, tiny)}")
    shows(page, "12,380 USD gives")
    box = page.get_by_role("combobox", name="Scenario")
    box.click()
    page.get_by_role("option", name="region").click()
    shows(page, "no plan can cost under")
    assert not page.get_by_text("12,380 USD gives").is_visible()


def test_ctrl_c_stops_the_server_in_a_stress_test(offline, tmp_path):
    with Server(tmp_path / "home") as own:
        page = offline(own.url).new_page()
        visit(page, f"/stress_test{stored(own, generate('country', capacitated=True))}")
        page.get_by_role("button", name="Run the stress test").click()
        shows(page, re.compile(r"Re-planning each loss: [1-9]"))
        own.process.send_signal(signal.SIGINT)
        assert own.process.wait(timeout=30) == 0
        assert "Traceback" not in own.log.read_text()
