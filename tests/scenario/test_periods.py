"""Periods and dated rows: their errors, and edits that carry through them."""

import pandas as pd
import pytest

from tests.support.tables import table, with_cell, with_tables
from wfp_core import validate
from wfp_core.analysis import plan_by_month
from wfp_core.scenario.dated_rows import with_changes
from wfp_core.scenario.editing import edit_table
from wfp_core.scenario.features import columns_shown, features_in_use, tables_shown
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.tables import FIRST_TABLES


def cells(scenario, name, *columns):
    return scenario[name][list(columns)].to_numpy().tolist()


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (
            {"caseloads": "camp,people,period;North camp,1,2027-1"},
            "error caseloads, row 2, column period: “2027-1” is not in periods. Did you mean “2027-01”?",
        ),
        (
            {"stocks": "site,commodity,mt,period;Depot,Maize,1,May"},
            "error stocks, row 2, column period: “May” is not in periods.",
        ),
        (
            {"stocks": "site,commodity,mt;Port,Maize,1"},
            "error stocks, row 2, column site: “Port” is not in hubs or camps.",
        ),
        (
            {"caseloads": "camp,people,period,until;North camp,1,2027-03,2027-01"},
            "error caseloads, row 2, column until: 2027-01 comes before 2027-03",
        ),
        (
            {"caseloads": "camp,people,until;North camp,1,2027-02"},
            "error caseloads, row 2, column period: The row holds until 2027-02",
        ),
        (
            {"caseloads": "camp,ration,people,period;North camp,,1,;North camp,General,2,2027-02"},
            "error caseloads, row 3, column period: Row 2 already holds for “North camp, General” in 2027-02.",
        ),
        (
            {"site_changes": "site,open,capacity_mt,period,until;Port,no,,2027-01,2027-02;Port,,5,2027-02,2027-03"},
            "error site_changes, row 3, column period: Row 2 already holds for “Port” in 2027-02.",
        ),
        (
            {"site_changes": "site,open;Port,shut"},
            "error site_changes, row 2, column open: “shut” is not one of the choices.",
        ),
        (
            {"route_changes": "from,to,open;Port,North camp,no"},
            "error route_changes, row 2, column to: There is no route Port → North camp.",
        ),
        ({"suppliers": "name,lead_periods;Port,-1"}, "error suppliers, row 2, column lead_periods: -1 is negative."),
        (
            {"suppliers": "name,lead_periods;Port,1.5"},
            "error suppliers, row 2, column lead_periods: 1.5 is not a whole number. Enter 1 or 2.",
        ),
        (
            {"suppliers": "name,lead_periods;Port,45"},
            "warning suppliers, row 2, column lead_periods: A lead of 45 periods is too long",
        ),
        (
            {"suppliers": "name,lead_periods;Port,1", "periods": "name"},
            "warning suppliers, column lead_periods: Lead times are ignored",
        ),
        ({"periods": "name;2027-02;2027-01"}, "error periods, row 3, column name: 2027-01 stands after 2027-02."),
        ({"periods": "name;2027-01;2027-03"}, "warning periods, row 3, column name: Nobody is fed between"),
        ({"periods": "name;A;A"}, "error periods, row 3, column name: “A” is already in periods, row 2."),
        (
            {"periods": ";".join(["name", *map(str, range(121))])},
            "error periods, row 122, column name: There are 121 periods, and a plan can have at most 120.",
        ),
        (
            {"paths": "path,cost_per_mt;Port > Depot > North camp,1"},
            "error paths: Door-to-door paths are for one period only",
        ),
        (
            {"stocks": "site,commodity,mt;South camp,Maize,1"},
            "warning stocks, row 2, column site: South camp has no store",
        ),
        (
            {"price_changes": "commodity,capacity_mt;Maize,1"},
            "warning price_changes, row 2, column capacity_mt: The capacity is ignored",
        ),
        (
            {"ration_limits": "ration,kind,name;General,commodity,Maze"},
            "error ration_limits, row 2, column name: “Maze” is not in commodities. Did you mean “Maize”?",
        ),
        (
            {"ration_limits": "ration,kind,name;Genral,commodity,Maize"},
            "warning ration_limits, row 2, column ration: Nobody is on the ration “Genral”. Did you mean “General”?",
        ),
        (
            {"ration_limits": "ration,kind,name,min;General,nutrient,Energy,5"},
            "warning ration_limits, row 2, column ration: The ration “General” can hold no food",
        ),
        (
            {"caseloads": "camp,ration,people;North camp,Schools,1"},
            "warning caseloads, row 2, column ration: The ration “Schools” has no limits of its own",
        ),
    ],
)
def test_each_problem_names_its_place(quarter, tables, said):
    [problem] = validate(with_tables(quarter, **tables))
    assert f"{problem.severity} {problem}".startswith(said)


def test_the_examples_raise_nothing(quarter, year):
    assert validate(quarter) == validate(year) == ()


def test_plan_by_month(tiny):
    months = plan_by_month(tiny, "2027-12", 3, scale_capacities=True)
    assert cells(months, "periods", "name", "days") == [["2027-12", 31], ["2028-01", 31], ["2028-02", 29]]
    assert months["offers"]["capacity_mt"].tolist() == [12 * 30 / 10]
    with pytest.raises(ValueError, match="from 1 to 120"):
        plan_by_month(tiny, "2027-01", 121)


@pytest.fixture
def dated(quarter):
    return with_tables(
        quarter,
        caseloads="camp,ration,people,period,until;North camp,Schools,5,2027-01,2027-03;South camp,,7,2027-01,",
        stocks="site,commodity,mt,period;Depot,Maize,1,2027-02",
        price_changes="supplier,commodity,price_per_mt;Port,Maize,300",
        route_changes="from,to,open,period;Depot,North camp,no,2027-02",
        site_changes="site,open,period;Depot,no,2027-03",
        ration_limits="ration,kind,name,min;Schools,commodity,Maize,5;Schools,nutrient,Energy,1",
    )


@pytest.mark.parametrize("name", ["suppliers", "hubs", "camps", "commodities", "nutrients", "periods"])
def test_a_rename_carries_through(dated, name):
    renamed = edit_table(dated, name, dated[name].assign(name=dated[name]["name"] + "!")).scenario
    assert validate(renamed) == ()


def test_renaming_a_ration_renames_its_caseloads(dated):
    edit = edit_table(dated, "ration_limits", dated["ration_limits"].assign(ration="Pupils"))
    assert edit.scenario["caseloads"]["ration"].tolist() == ["Pupils", ""]


@pytest.mark.parametrize(
    ("name", "row", "effect"),
    [
        ("hubs", 0, "Deleted Depot, along with 3 routes, 1 stock row, 1 route change and 1 site change."),
        ("camps", 0, "Deleted North camp, along with 1 route, 1 caseload and 1 route change."),
        ("routes", 1, "Deleted Depot → North camp, along with 1 route change."),
        (
            "commodities",
            0,
            "Deleted Maize, along with 1 nutrition row, 1 stock row, 1 price change and 1 ration limit.",
        ),
        ("nutrients", 0, "Deleted Energy, along with 1 nutrition column and 1 ration limit."),
        ("periods", 1, "Deleted 2027-02, along with 1 stock row and 1 route change."),
    ],
)
def test_a_deletion_carries_through(dated, name, row, effect):
    assert edit_table(dated, name, dated[name].drop(row)).effects == (effect,)


def test_a_row_keeps_its_other_months_when_one_is_deleted(dated):
    left = edit_table(dated, "periods", dated["periods"].drop([0, 2])).scenario
    assert cells(left, "caseloads", "people", "period", "until") == [[5, "2027-02", "2027-02"]]


def test_a_change_splits_a_row_and_keeps_its_notes(quarter):
    scenario = with_tables(quarter, site_changes="site,capacity_mt,notes;Port,50,quota")
    changed = with_changes(scenario, "site_changes", table("site,period,open;Port,2027-03,no"))
    assert cells(changed, "site_changes", "capacity_mt", "open", "period", "until", "notes") == [
        [50, "", "2027-01", "2027-02", "quota"],
        [50, "no", "2027-03", "", "quota"],
    ]


def test_months_across_show_what_holds_and_store_only_what_differs(quarter):
    across = MonthsAcross(
        with_tables(quarter, caseloads="camp,people,period;South camp,7,2027-01"), "caseloads", "people"
    )
    assert across.cells.tolist() == [["1000"] * 3, ["7", "3000", "3000"]]
    edited = across.with_cells({(0, 1): 1200.0, (0, 2): 1200.0, (1, 0): "", (1, 1): 3000.0})
    assert cells(edited, "caseloads", "camp", "ration", "people", "period", "until") == [
        ["North camp", "", 1200, "2027-02", "2027-03"]
    ]


def test_the_calendar_closes_a_road_and_can_open_one(quarter):
    across = MonthsAcross(with_cell(quarter, "routes", 2, "open", "no"), "route_changes", "open")
    edited = across.with_cells({(1, 1): False, (2, 0): True})
    assert cells(edited, "route_changes", "to", "open", "period") == [
        ["North camp", "no", "2027-02"],
        ["South camp", "yes", "2027-01"],
    ]


def test_a_faulty_cell_is_kept_for_mending(quarter):
    edited = MonthsAcross(quarter, "price_changes", "price_per_mt").with_cells({(0, 0): "tbc"})
    assert MonthsAcross(edited, "price_changes", "price_per_mt").cells.tolist() == [["tbc", "400", "400"]]
    assert "“tbc” is not a number" in str(validate(edited)[0])


def test_one_period_shows_only_the_first_tables_and_columns(tiny):
    for scenario in (tiny, tiny.in_format_2()):
        features = features_in_use(scenario)
        assert tables_shown(scenario, features) == list(FIRST_TABLES)
        assert columns_shown(scenario, "hubs", features) == list(FIRST_TABLES["hubs"].columns)
    stocked = tiny.replace(stocks=pd.DataFrame({"site": ["Depot"], "commodity": "Maize", "mt": 1}))
    assert tables_shown(stocked, features_in_use(stocked)) == [*FIRST_TABLES, "stocks"]
