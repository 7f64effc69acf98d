"""Format 2 as planners keep it."""

from datetime import datetime

import pytest

from tests.support.uploads import read, rows_of, said, settled, workbook
from wfp_core import solve
from wfp_core.analysis import plan_by_month

CASELOADS = [["Ari", "2027-01", 10], ["Ari", "2027-02", 20]]


@pytest.fixture
def months(tiny):
    return plan_by_month(tiny, "2027-01", 3)


@pytest.mark.parametrize(
    "headers",
    [
        ["Jan-27", "Feb-27"],
        ["janv. 2027", "févr. 2027"],
        ["2027-01", "2027-02"],
        ["31/1/27", "28/2/27"],
        ["January 2027", "February 2027"],
        [datetime(2027, 1, 1), datetime(2027, 2, 1)],
    ],
)
def test_caseloads_with_months_across(headers):
    scenario = settled({"a.xlsx": workbook({"Caseload": [["Camp", *headers], ["Ari", 10, 20]]})})
    assert rows_of(scenario, "caseloads", "camp", "period", "people") == CASELOADS
    assert rows_of(scenario, "periods", "days") == [[31], [28]]


def test_day_and_month_that_could_be_either_are_asked_about():
    files = {"camps.csv": "Camp,1/1/27,1/2/27\nAri,10,20"}
    assert "could be read two ways" in said(read(files))
    assert rows_of(settled(files, dates="The day comes first"), "caseloads", "camp", "period", "people") == CASELOADS


def test_prices_with_months_across(months):
    scenario = settled({"Prices.csv": "Food,Jan-27,Feb-27\nMaize,410,420"}, months, "merge")
    assert rows_of(scenario, "price_changes", "period", "price_per_mt") == [["2027-01", 410], ["2027-02", 420]]


@pytest.mark.parametrize(
    "text",
    [
        "Warehouse,Maize,Beans\nDepot,5,2",
        "Commodity,Depot\nMaize,5\nBeans,2",
        "Warehouse,Commodity,Quantity (kg)\nDepot,Maize,5000\nDepot,Beans,2000",
    ],
)
def test_stock_as_a_grid_or_a_list(tiny, text):
    stocks = rows_of(settled({"Stock.csv": text}, tiny, "merge"), "stocks", "site", "commodity", "mt")
    assert stocks == [["Depot", "Maize", 5], ["Depot", "Beans", 2]]


def test_storage_is_not_throughput(months):
    hubs = settled({"a.csv": "Warehouse,Storage capacity (MT)\nDepot,500"}, months, "merge")["hubs"]
    assert hubs["storage_mt"].tolist() == [500]
    assert hubs["capacity_mt"].isna().all()
    assert "could be room to store" in said(read({"a.csv": "Warehouse,Capacity\nDepot,500"}, months, "merge"))


@pytest.mark.parametrize(("header", "value"), [("Lead time (days)", 50), ("Lead time (weeks)", 8)])
def test_lead_times_are_rounded_with_a_note(months, header, value):
    reading = read({"suppliers.csv": f"Supplier,{header}\nPort,{value}"}, months, "merge")
    assert reading.scenario["suppliers"]["lead_periods"][0] == 2
    assert "rounded" in said(reading)


def test_ration_scale_fixes_the_ration(tiny):
    scenario = settled({"Ration scale.csv": "Commodity,g/person/day\nBeans,100"}, tiny, "merge")
    assert solve(scenario).plan.ration.set_index("commodity")["grams"].to_dict() == {"Beans": 100}


def test_two_tables_on_one_sheet():
    rows = [["Warehouses"], ["Warehouse", "Handling"], ["Depot", 8], [], ["Camps"], ["Camp", "People"], ["Ari", 10]]
    scenario = settled({"a.xlsx": workbook({"Ref": rows})})
    assert rows_of(scenario, "hubs", "name", "handling_cost_per_mt") == [["Depot", 8]]
    assert rows_of(scenario, "camps", "name", "people") == [["Ari", 10]]


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Camp,Jan-27,Feb-27\nAri,10,\nBol,5,6", {}),
        (
            "Camp,Month,People\nAri,2027-02,\nBol,2027-01,5\nAri,2027-01,10\nBol,2027-02,6",
            {"date": "Every month, month by month"},
        ),
    ],
)
def test_a_blank_month_can_mean_as_before(text, answers):
    scenario = settled({"Caseload.csv": text}, **answers, blank_months="As many as in the month before")
    found = sorted(rows_of(scenario, "caseloads", "camp", "period", "people"))
    assert found == [["Ari", "2027-01", 10], ["Ari", "2027-02", 10], ["Bol", "2027-01", 5], ["Bol", "2027-02", 6]]


def test_the_length_of_the_whole_plan_does_not_multiply_a_monthly_capacity():
    sheets = {
        "Settings": [["Setting", "Value"], ["Planning period", "2 months"]],
        "Caseload": [["Camp", "Jan-27", "Feb-27"], ["Ari", 10, 20]],
        "Hubs": [["Hub", "Throughput (t/month)"], ["Depot", 50]],
    }
    scenario = settled({"a.xlsx": workbook(sheets)})
    assert rows_of(scenario, "hubs", "capacity_mt") == [[50]]
    assert rows_of(scenario, "periods", "days") == [[31], [28]]
