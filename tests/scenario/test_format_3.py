"""Format 3's columns are notes in older files, and each mistake in them is named with its cell."""

import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import solve, validate
from wfp_core.files.library.store import Library
from wfp_core.scenario.editing import edit_table
from wfp_core.scenario.features import features_in_use

RULE = "name,measure,{};Rule,{}"


@pytest.fixture
def noted(quarter):
    scenario = with_tables(quarter, stocks="site,commodity,mt,use_by;Depot,Maize,100,soon")
    return scenario.replace(commodities=scenario["commodities"].assign(loss="0.2"))


def test_in_format_2_its_columns_are_notes(noted):
    assert (noted.version, solve(noted).plan.tonnage.lost) == (2, 0)
    assert [problem.remedy for problem in validate(noted)] == ["To use it, change the setting format to 3."] * 2


def test_notes_are_renamed_on_the_way_to_format_3(noted):
    with_rule = with_tables(noted, rules=RULE.format("max", "bought,500"))
    for moved in (noted.in_format(3), noted.with_settings(reserve_days=5), with_rule):
        assert moved.version == 3
        assert moved["stocks"][["use_by", "use_by (note)"]].to_numpy().tolist() == [["", "soon"]]
        assert solve(moved).plan.tonnage.lost == 0


def test_the_simplest_format_is_the_first_that_has_all_it_uses(tiny, quarter):
    assert quarter.in_format(3).in_simplest_format() == quarter
    assert tiny.in_format(3).in_simplest_format() == tiny
    assert with_cell(tiny.in_format(3), "commodities", 0, "loss", 0.1).in_simplest_format().version == 3


def test_the_library_keeps_it_whole(quarter):
    scenario = with_tables(quarter.with_settings(reserve_days=5), rules=RULE.format("max", "bought,500"))
    library = Library()
    assert library.read(library.create(scenario, "Made")) == scenario


def test_only_the_features_in_use_are_shown(quarter):
    assert features_in_use(quarter.in_format(3)) == features_in_use(quarter)
    assert features_in_use(quarter.with_settings(direct_support=0.1)) - features_in_use(quarter) == {"full_cost"}


def test_a_date_follows_its_periods_name_and_outlives_the_period(quarter):
    dated = with_tables(quarter.in_format(3), stocks="site,commodity,mt,use_by;Depot,Maize,5,2027-03")
    renamed = edit_table(dated, "periods", dated["periods"].replace({"name": {"2027-03": "March"}})).scenario
    assert renamed["stocks"]["use_by"].tolist() == ["March"]
    assert edit_table(dated, "periods", dated["periods"].drop(2)).scenario["stocks"].equals(dated["stocks"])


@pytest.mark.parametrize(
    ("table", "text", "severity", "column", "words"),
    [
        ("commodities", "name,price_per_mt,loss;Maize,400,2", "error", "loss", "For 2%, enter 0.02."),
        ("stocks", "site,commodity,mt,use_by;Depot,Maize,5,soon", "error", "use_by", "such as 2027-03"),
        ("stocks", "site,commodity,mt,use_by;Depot,Maize,5,2026-11", "warning", "use_by", "past its date"),
        ("camps", "name,people,reserve_days;North camp,9,5;South camp,9,", "warning", "reserve_days", "no store"),
        ("rules", RULE.format("unit", "bought,mt"), "error", "min", "no limit"),
        ("rules", RULE.format("min,unit", "bought,30,share"), "error", "min", "Enter 0.3 for 30%"),
        ("rules", RULE.format("min", "bought,0.3"), "warning", "unit", "Enter share"),
        ("rules", RULE.format("min,max", "bought,5,4"), "error", "min", "above the maximum"),
        ("rules", RULE.format("max", "sold,5"), "error", "measure", "bought or cash"),
        ("rules", RULE.format("camp,max", "bought,North camp,5"), "error", "camp", "change the measure"),
        ("rules", RULE.format("supplier,max", "bought,Prot,5"), "error", "supplier", "“Port”"),
        ("rules", RULE.format("food_group,max", "bought,Pulses,5"), "error", "food_group", "not in food_groups"),
        ("rules", RULE.format("origin,max", "bought,local,5"), "warning", "origin", "No supplier is marked"),
        ("rules", RULE.format("max", "cash,5"), "warning", "measure", "retail prices"),
        ("ration_shares", "ration,target;Genral,0.5", "error", "ration", "“General”"),
        ("ration_shares", "ration,target;General,70", "error", "target", "For 70%, enter 0.7."),
        ("ration_shares", "ration,target,floor;General,0.5,0.6", "error", "floor", "raise target"),
        ("ration_shares", "ration,priority;General,1.5", "error", "priority", "Enter 1 or 2."),
    ],
)
def test_a_mistake_is_named_with_its_cell(quarter, table, text, severity, column, words):
    [problem] = validate(with_tables(quarter.in_format(3), **{table: text}))
    assert (problem.severity, problem.table, problem.row, problem.column) == (severity, table, 2, column)
    assert words in str(problem)
