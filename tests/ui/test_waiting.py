"""Pages while a search is under way. Each search here lasts until it is cancelled, so nothing depends on the clock."""

import threading

import pytest
from streamlit.testing.v1 import AppTest

from tests.support.tables import with_cell
from wfp_core.files.library.store import Library
from wfp_core.resources import ROOT
from wfp_core.solver.control import Stopped
from wfp_core.ui.background import idle_food, jobs, solving, waiting
from wfp_core.ui.common import widgets


@pytest.fixture(autouse=True)
def own_jobs(monkeypatch):
    fresh = jobs.Jobs()
    monkeypatch.setattr(waiting, "JOBS", fresh)
    yield
    fresh.cancel_all()


def opened(page, scenario):
    Library().create(scenario, "Test")
    return AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page(f"pages/{page}.py")


def labels(app):
    return [button.label for button in app.button]


def test_work_that_finds_nothing_does_not_end_the_page():
    def page():
        import streamlit as st

        from wfp_core.ui.background.waiting import outcome_of

        st.text(outcome_of("slot", "key", lambda _: None, str))

    assert [text.value for text in AppTest.from_function(page, default_timeout=120).run().text] == ["None"]


def test_no_plan_is_said_before_the_cause_is_looked_for_and_one_search_serves_all_pages(tiny, monkeypatch):
    events = []
    explain = solving.explain
    monkeypatch.setattr(widgets, "lead", events.append)
    monkeypatch.setattr(solving, "explain", lambda *arguments: events.append("search") or explain(*arguments))
    app = opened("overview", with_cell(tiny, "hubs", 0, "capacity_mt", 18)).run()
    for page in ("costs", "stress_test", "bottlenecks"):
        app.switch_page(f"pages/{page}.py").run()
    cause = events[2]
    assert cause.startswith("There is no plan. The hub Depot is short by 6 tonnes")
    assert events == ["There is no plan.", "search", cause, *["There is no plan.", cause] * 3]


def test_a_goal_is_solved_once_whichever_page_asks_first(tiny, monkeypatch):
    goals = []
    find_plan = solving.find_plan

    def recorded(scenario, options, *arguments, **start):
        goals.append(options.goal)
        return find_plan(scenario, options, *arguments, **start)

    monkeypatch.setattr(solving, "find_plan", recorded)
    app = opened("funding", with_cell(tiny, "hubs", 0, "capacity_mt", 18)).run()
    app.switch_page("pages/overview.py").run()
    next(button for button in app.button if button.label == "Plan for fair shares").click().run()
    for page in ("costs", "funding", "compare"):
        app.switch_page(f"pages/{page}.py").run()
        assert not app.exception
    assert goals == ["fair-shares", "least-cost"]


def test_a_page_goes_on_after_the_search_for_a_cause_is_cancelled(tiny, monkeypatch):
    def cancelled(_, watch):
        watch.cancel()
        raise Stopped

    monkeypatch.setattr(solving, "explain", cancelled)
    app = opened("overview", with_cell(tiny, "hubs", 0, "capacity_mt", 18)).run()
    assert [lead.value for lead in app.subheader] == ["There is no plan\\."]
    assert {"Run again", "Plan for fair shares"} <= set(labels(app))
    next(button for button in app.button if button.label == "Plan for fair shares").click().run()
    assert "1\\,575 kcal" in app.subheader[0].value


def test_the_search_for_the_setting_at_fault_does_not_hold_up_the_page(tiny, monkeypatch):
    started = threading.Event()

    def endless(*arguments):
        started.set()
        while not arguments[-1].cancelled:
            threading.Event().wait(0.01)
        raise Stopped

    monkeypatch.setattr(idle_food, "find_faults", endless)
    thin = with_cell(tiny, "routes", 2, "capacity_mt", 3).with_settings(goal="best-coverage")
    app = opened("overview", thin).run()
    while not started.is_set():
        assert "Cancel" in labels(app)
        app.run()
    assert len(app.metric) > 0
    assert {"Cancel", "Plan for fair shares"} <= set(labels(app))
    app.button("cancel faults").click().run()
    while "Cancel" in labels(app):
        app.run()
    assert {"Run again", "Plan for fair shares"} <= set(labels(app))
    assert len(app.metric) > 0
