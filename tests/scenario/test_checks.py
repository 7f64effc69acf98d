import pytest

from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import Scenario, validate


def found(scenario):
    return {
        (problem.severity, problem.table, problem.row, problem.column): str(problem) for problem in validate(scenario)
    }


def test_examples_are_clean(tiny, chad):
    assert validate(tiny) == validate(chad) == ()


@pytest.mark.parametrize(
    ("severity", "table", "row", "column", "value", "words"),
    [
        ("error", "camps", 0, "people", -5, "-5 is negative"),
        ("error", "camps", 1, "people", None, "empty"),
        ("error", "camps", 1, "people", "tbc", "“tbc” is not a number"),
        ("error", "camps", 1, "people", "nan", "not a number"),
        ("error", "routes", 0, "cost_per_mt", float("inf"), "infinite"),
        ("error", "routes", 0, "cost_per_mt", 1e30, "out of range"),
        ("error", "routes", 0, "cost_per_mt", None, "has no cost"),
        ("error", "routes", 2, "to", "Nort camp", "Did you mean “North camp”?"),
        ("error", "routes", 2, "open", "maybe", "yes or no"),
        ("error", "suppliers", 0, "origin", "abroad", "local, regional or international"),
        ("error", "camps", 0, "latitude", 91, "from -90 to 90"),
        ("error", "camps", 1, "name", "Depot", "already in hubs, row 2"),
        ("error", "offers", 0, "commodity", "Maiz", "Did you mean “Maize”?"),
        ("error", "commodities", 1, "name", "Peas", "no row in the nutrition table"),
        ("error", "nutrients", 1, "name", "Fat", "no column in the nutrition table"),
        ("error", "settings", 0, "value", "4", "newer"),
        ("error", "settings", 2, "value", "0", "For days"),
        ("warning", "settings", 2, "setting", "dayz", "Did you mean “days”?"),
        ("warning", "nutrition", 0, "Protein", 360, "cannot hold 360 g"),
        ("warning", "nutrition", 0, "Energy", 3500, "cannot hold 3,500 kcal"),
        ("warning", "nutrition", 0, "Protein", None, "read as 0"),
        ("warning", "routes", 0, "to", "Market", "ends at a supplier"),
        ("warning", "routes", 0, "from", "North camp", "starts at a camp"),
        ("warning", "commodities", 1, "price_per_mt", 999999, "stand-in"),
        ("warning", "commodities", 1, "price_per_mt", 0.9, "per kg"),
        ("warning", "commodities", 1, "price_per_mt", 0, "free"),
        ("warning", "commodities", 1, "price_per_mt", None, "Nobody sells Beans"),
    ],
)
def test_problem_names_its_cell(tiny, severity, table, row, column, value, words):
    assert words in found(with_cell(tiny, table, row, column, value))[severity, table, row + 2, column]


def test_every_problem_comes_at_once(tiny):
    scenario = with_cell(with_cell(tiny, "camps", 0, "people", -1), "nutrients", 0, "max_per_day", 2000)
    scenario = with_rows(with_rows(scenario, "routes", "from,to,cost_per_mt;Port,Depot,9"), "hubs", "name;Island")
    assert list(found(scenario)) == [
        ("error", "camps", 2, "people"),
        ("error", "routes", 6, "to"),
        ("error", "nutrients", 2, "min_per_day"),
        ("warning", "hubs", 3, "name"),
    ]
    assert all(problem.remedy for problem in validate(scenario))


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("Port > Depo > North camp", "Did you mean “Depot”?"),
        ("Depot > North camp", "does not run from a supplier"),
        ("Port", "does not run from a supplier"),
        ("Port > Depot > Depot > North camp", "twice"),
        ("Port > North camp", "no route Port → North camp"),
    ],
)
def test_bad_path(tiny, path, words):
    assert words in found(with_tables(tiny, paths=f"path,cost_per_mt;{path},1"))["error", "paths", 2, "path"]


def test_route_cost_needs_its_route(tiny):
    scenario = with_tables(tiny, route_costs="from,to,commodity,cost_per_mt;Port,North camp,Maize,1")
    assert list(found(scenario)) == [("error", "route_costs", 2, "to")]


def test_misspelt_group_is_an_error_but_a_group_without_limits_is_not(tiny):
    scenario = with_tables(tiny, food_groups="name,max_g;Cereals,600")
    assert list(found(with_cell(scenario, "commodities", 0, "group", "Cereal"))) == [
        ("error", "commodities", 2, "group")
    ]
    assert list(found(with_cell(scenario, "commodities", 1, "group", "Other"))) == [
        ("warning", "commodities", 3, "group")
    ]


def test_blank_scenario_names_the_tables_it_needs():
    needed = [table for severity, table, _, _ in found(Scenario()) if severity == "error"]
    assert needed == ["suppliers", "camps", "commodities", "nutrients", "nutrition"]
