"""What a reserve costs, why it falls short, and how that is told.

In `quarter` the camps eat 40 t in each of three 10-day periods, for 59,700. So five days are 20 t, each of which costs
460 at the depot and 2 to keep for a period.
"""

import pytest
from hypothesis import given

from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import random_policies
from tests.support.reading import Pages, html_text, slides_text, workbook_text
from tests.support.tables import with_cell, with_tables
from wfp_core import solve
from wfp_core.analysis.reserve import reserve_cost, reserve_gaps
from wfp_core.charts.days_of_cover import days_of_cover
from wfp_core.files.library.store import Library
from wfp_core.reports.formats import maker_for
from wfp_core.reports.reserve_findings import cause_findings, cover_table, reserve_cost_finding, reserve_finding
from wfp_core.reports.story import Story
from wfp_core.scenario.reserves import with_usual_reserve

JANUARY, FEBRUARY, MARCH = "2027-01", "2027-02", "2027-03"
IN_A_LINE = (
    "The reserve of 5 days in the hubs is kept in full. It adds 9,320 USD (15.6%) to the cost of the same plan with no "
    "reserve. The plan ends with 20 tonnes in reserve, for the time after it."
)


@pytest.fixture(scope="module")
def five_days(quarter):
    return quarter.with_settings(reserve_days=5)


def causes(scenario):
    gaps = reserve_gaps(solve(scenario))
    return {period: (round(mt, 4), why) for period, mt, why in gaps[["period", "gap_mt", "why"]].to_numpy()}


def test_the_cost_is_money_and_leaves_the_weight_out(five_days):
    assert reserve_cost(solve(five_days)) == pytest.approx(20 * 460 + 3 * 20 * 2)
    assert reserve_cost(solve(with_cell(five_days, "hubs", 0, "storage_mt", 15))) == pytest.approx(15 * 466)


def test_no_store_and_no_room(five_days):
    assert set(causes(with_cell(five_days, "hubs", 0, "storage_mt", None)).values()) == {(20, "no_store")}
    assert set(causes(with_cell(five_days, "hubs", 0, "storage_mt", 15)).values()) == {(5, "no_room")}


def test_no_order_arrives_in_time(five_days):
    late = with_tables(
        with_cell(five_days, "suppliers", 0, "lead_periods", 1), stocks="site,commodity,mt;Depot,Maize,45"
    )
    assert causes(late) == {JANUARY: (15, "no_arrival")}


@pytest.mark.parametrize("table", ["suppliers", "hubs", "routes"])
def test_a_limit_on_the_way(five_days, table):
    assert causes(with_cell(five_days, table, 0, "capacity_mt", 50)) == {JANUARY: (10, "no_capacity")}


def test_money_the_weight_and_a_rule_are_told_apart(five_days):
    assert causes(five_days.with_settings(budget=59_700 + 40 * 2 + 10 * 462)) == {MARCH: (10, "no_money")}
    assert causes(five_days.with_settings(reserve_weight=0.1, budget=1e6)) == {MARCH: (20, "dearer")}
    capped = with_tables(five_days.with_settings(budget=1e6), rules="name,measure,max;Ceiling,bought,125")
    assert causes(capped) == {MARCH: (15, "rules")}


def test_a_camps_own_gap_is_named_with_its_days(five_days):
    result = solve(with_cell(five_days, "camps", 0, "reserve_days", 20))
    plan = result.plan
    assert reserve_finding(plan) == (
        "The reserve of 5 days in the hubs and 20 days at North camp falls short at the end of January to March 2027: "
        "at its lowest, 15 days of Maize at North camp in January 2027."
    )
    assert cause_findings(plan, reserve_gaps(result)) == [
        "Maize at North camp, January to March 2027: every store within reach is full."
    ]
    assert cover_table(plan, "North camp").flat.to_numpy().tolist() == [
        ["North camp", "Target", 20, 20, 20],
        ["North camp", "Maize", 15, 15, 15],
    ]
    drawn = {trace.name: trace.y for trace in days_of_cover(plan, "North camp").data}
    assert drawn == {"Short": pytest.approx([15] * 3), "Target": pytest.approx([20] * 3)}


@tries(25)
@given(seeds)
def test_any_reserve_can_be_told(seed):
    result = solve(random_policies(seed, features=("reserve",)), goal="best-coverage")
    if (plan := result.plan) and len(plan.reserves):
        gaps = reserve_gaps(result)
        assert gaps["gap_mt"].sum() == pytest.approx(plan.reserves["gap_mt"].sum())
        assert bool(cause_findings(plan, gaps)) == ("kept in full" not in reserve_finding(plan))
        assert "nan" not in reserve_cost_finding(plan, reserve_cost(result))


def test_each_report_says_it_in_a_line(five_days, quarter):
    story = Story(solve(five_days))
    assert IN_A_LINE in html_text(maker_for("a.html")(story).decode())
    assert IN_A_LINE in slides_text(maker_for("a.pptx")(story))
    workbook = workbook_text(maker_for("a.xlsx")(story))
    assert IN_A_LINE in workbook
    assert "No stock is bought for after" not in workbook
    assert not any("reserve" in line for line in Story(solve(quarter)).summary)


def test_the_reserve_is_set_on_the_pipeline_page(quarter):
    pages = Pages(with_cell(quarter, "suppliers", 0, "capacity_mt", 50))
    pages.open("pipeline")
    assert "The plan keeps no reserve" in pages.choose("Show", "Reserve")
    text = pages.type("Days of reserve in the hubs", "5")
    assert "falls short at the end of January 2027: at its lowest, 2.5 days of Maize in the hubs." in text
    assert "It adds 9,300 USD" in text
    assert "Maize at the hubs, January 2027: a supplier, road, hub or store is at its limit" in text
    assert "Maize | 2.5 | 5 | 5" in text
    assert Library().read(Library().heads()[0]).settings.reserve_days == 5


def test_the_usual_reserve_needs_a_hub_and_replaces_none(quarter, five_days):
    assert with_usual_reserve(quarter).settings.reserve_days == 30
    assert with_usual_reserve(five_days).settings.reserve_days == 5
    assert with_usual_reserve(with_tables(quarter, hubs="name")).settings.reserve_days == 0
