"""The funding curve and the choices, on paper. In `quarter` a full ration costs 14,700 in the north and 45,000 south."""

import io

import numpy as np
import pptx
import pytest

from tests.support.reading import Pages
from tests.support.tables import with_cell, with_tables
from wfp_core import solve
from wfp_core.analysis.choices import find_choices
from wfp_core.analysis.funding import funding_curve
from wfp_core.charts.funding import funding
from wfp_core.files.library.store import Library
from wfp_core.reports.choice_table import choice_notes, choice_table
from wfp_core.reports.formats import maker_for
from wfp_core.reports.funding_findings import curve_notes, funding_finding
from wfp_core.reports.story import Story
from wfp_core.solver.control import Stopped, Watch


@pytest.fixture(scope="module")
def ranked(quarter):
    """The floors cost 26,910, the mothers' target 10,290 more, and the general one 13,500 more."""
    return with_tables(
        with_cell(quarter, "camps", 0, "ration", "Mothers"),
        ration_shares="ration,target,floor,priority;Mothers,,0.3,1;General,0.8,0.5,2",
    )


@pytest.fixture(scope="module")
def staffed(quarter):
    """Fixed costs are 3,300 with support, and a full ration 65,670 more."""
    scenario = quarter.with_settings(direct_support=0.1)
    return scenario.replace(periods=scenario["periods"].assign(fixed_cost=1000))


def test_each_group_follows_its_floor_and_its_priority(ranked):
    curve = funding_curve(ranked.with_settings(budget=41_700))
    bends = [0, 0.3 * 59_700, 26_910, 37_200, 50_700]
    for name, shares in {"Mothers": [0, 0.3, 0.3, 1, 1], "General": [0, 0.3, 0.5, 0.5, 0.8]}.items():
        assert [each[name] for each in curve["shares"]] == pytest.approx(
            np.interp(curve["budget"], bends, shares), abs=1e-6
        )
    assert {round(bend) for bend in bends} <= set(curve["budget"].round())
    assert funding_finding(curve, "USD") == (
        "A budget of 41,700 USD buys 60% of a full ration for General and 100% for Mothers in the leanest month, "
        "following the priorities set; meeting every target costs 50,700 USD, or 9,000 USD more."
    )
    assert curve_notes(curve, "USD") == ["It takes 26,910 USD to give every group its floor."]
    assert [line.name for line in funding(curve, "USD").data[:2]] == ["General", "Mothers"]
    slides = pptx.Presentation(io.BytesIO(maker_for("a.pptx")(Story(solve(ranked), funding_curve=curve)))).slides
    charts = [shape.chart for slide in slides for shape in slide.shapes if shape.has_chart]
    assert "Share for Mothers" in [series.name for chart in charts for series in chart.plots[0].series]


def test_whole_rations_have_a_point_at_each_bend(ranked):
    curve = funding_curve(ranked.with_settings(step_g=100))
    assert curve["budget"].tolist() == pytest.approx([0, 0.3 * 59_700, 26_910, 37_200, 50_700])
    assert curve["shares"].iat[3] == pytest.approx({"General": 0.5, "Mothers": 1})


def test_a_group_that_a_road_holds_down_ends_below_its_target(ranked):
    curve = funding_curve(with_tables(ranked, route_changes="from,to,capacity_mt;Depot,North camp,6"))
    assert curve["shares"].iat[-1] == pytest.approx({"General": 0.8, "Mothers": 0.6})
    assert (curve["budget"].iat[-1], curve["meets_targets"].any()) == (pytest.approx(36_000 + 0.6 * 14_700), False)


def test_nothing_is_fed_below_the_fixed_costs(staffed):
    curve = funding_curve(staffed.with_settings(budget=3000))
    assert curve["coverage"].tolist() == pytest.approx(((curve["budget"] - 3300) / 65_670).clip(lower=0).tolist())
    assert 3300 in curve["budget"].round().tolist()
    assert funding_finding(curve, "USD") == (
        "A budget of 3,000 USD allows no plan, as it is under the 3,300 USD that the fixed costs take; "
        "a full ration costs 68,970 USD."
    )


def test_fixed_costs_that_fall_due_before_the_money_leave_no_plan(staffed):
    late = staffed.replace(periods=staffed["periods"].assign(funding=[0, 80_000, 0]))
    assert "80,000 USD allows no plan, as some of it comes too late" in funding_finding(funding_curve(late), "USD")


def test_the_curve_starts_where_a_rule_allows(quarter):
    curve = funding_curve(with_tables(quarter, rules="name,measure,min;Contract,bought,60"))
    # All 60 t could go to North camp only if its ration were larger than South camp's, so they cost half of 59,700.
    assert curve_notes(curve, "USD") == ["There is no plan for less than the 29,850 USD that the rules take."]
    fed = curve.query("coverage > 0")
    assert fed["coverage"].tolist() == pytest.approx([0.5, 0.6, 0.7, 0.8, 0.9, 1], abs=1e-6)
    assert fed["budget"].tolist() == pytest.approx((59_700 * fed["coverage"]).tolist())


def test_rules_that_allow_no_plan_allow_no_curve(quarter):
    scenario = with_tables(quarter, rules="name,measure,min,max;Much,bought,60,;Little,bought,,50")
    assert funding_curve(scenario).empty
    assert "there is no funding curve" in Pages(scenario).open("funding").lower()


def test_the_reserve_gives_way_first_and_its_weight_is_no_cost(quarter):
    curve = funding_curve(quarter.with_settings(reserve_days=5, budget=62_000))
    assert curve["coverage"].tolist() == pytest.approx((curve["budget"] / 59_700).clip(upper=1).tolist())
    assert funding_finding(curve, "USD").endswith(
        "a full ration costs 59,700 USD. The reserve takes 9,320 USD on top of that, and gives way before any ration "
        "does."
    )


def table_of(scenario):
    choices = find_choices(scenario, "auto", Watch())
    return {name: row.tolist() for name, row in choice_table(choices, scenario).iterrows()}, choices


def test_the_choices_side_by_side(ranked):
    # Every target costs 50,700, or 1,690 a day.
    table, choices = table_of(ranked.with_settings(budget=38_025))
    planned = ["80%, 1,680 kcal", "100%, 2,100 kcal"]
    assert table == {
        "A smaller ration": ["4,000", *["63.7%, 1,338 kcal"] * 2, "3 months", "38,025 USD"],
        "Fewer people": ["3,000", *planned, "3 months", "38,025 USD"],
        "Fewer months": ["4,000", *planned, "2 months and 2 days", "37,180 USD"],
        "Rations by priority": ["4,000", "51.8%, 1,088 kcal", planned[1], "3 months", "38,025 USD"],
    }
    for choice in choices:
        assert solve(choice.result.scenario).total_cost == pytest.approx(choice.result.total_cost)


def test_fewer_months_spare_the_later_fixed_costs(staffed):
    # A month costs 22,990, of which 1,100 is fixed.
    table, _ = table_of(staffed.with_settings(budget=22_990))
    assert [(row[0], row[2]) for row in table.values()] == [
        ("4,000", "3 months"),
        ("1,196", "3 months"),
        ("4,000", "1 month"),
    ]


def test_a_choice_with_no_plan_is_named(staffed):
    scenario = staffed.with_settings(budget=3290)
    table, choices = table_of(scenario)
    assert table == {"Fewer months": ["4,000", "100%, 2,100 kcal", "1 day", "3,289 USD"]}
    assert choice_notes(choices, scenario) == [
        "No plan within this money was found with a smaller ration or fewer people."
    ]


def test_enough_money_needs_no_choice_and_a_search_can_be_cancelled(quarter):
    assert find_choices(quarter.with_settings(budget=59_700, reserve_days=5), "auto", Watch()) == ()
    watch = Watch()
    watch.cancel()
    with pytest.raises(Stopped):
        find_choices(quarter.with_settings(budget=1000), "auto", watch)


def typed(pages, label, text):
    next(field for field in pages.app.text_input if field.label.replace("\\", "") == label).set_value(text)
    return pages.open("funding")


def test_the_page_splits_protects_keeps_and_merges_without_touching_the_original(quarter):
    original = quarter.with_settings(budget=29_850)
    pages = Pages(original)
    [head] = Library().heads()
    pages.open("funding")
    assert "Not used until" in typed(pages, "Name of group 1", "Severe")
    assert "The other 80% stay on General" in typed(pages, "People in group 1 (%)", "20")
    assert "37.5% of a full ration for General and 100% for Severe" in typed(pages, "Priority for General", "2")
    assert "45% of a full ration for General and 70% for Severe" in typed(pages, "Floor for General", "45")
    assert "With no floor, those on Severe get nothing until" in pages.open("funding")
    assert "no higher than its target" in typed(pages, "Target for General", "40")
    typed(pages, "Target for General", "")
    pages.app.toggle[0].set_value(True)
    assert "2,000 | 100%, 2,100 kcal" in pages.open("funding")
    pages.click("Keep with rations by priority")
    kept = pages.app.session_state["workspace"].scenario
    assert solve(kept).plan.on_ration("Severe").coverage == pytest.approx(0.7)
    assert head in Library().heads()
    assert Library().read(head) == original
    pages.app.multiselect[0].set_value(["Severe"])
    assert "buys 1,050 kcal a day on average, 50% of a full ration" in pages.open("funding")
