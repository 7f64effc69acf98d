"""News for a plan by month, as offices send it: a closed road, a late ship, a renamed camp and a stock count."""

import pytest

from tests.support.tables import with_tables
from tests.support.uploads import open_questions, read, rows_of, said, settled
from wfp_core import validate
from wfp_core.scenario.caseloads import people_by_camp
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.problems import errors
from wfp_core.ui.starting.uploading import changes_by

MONTHS = ("2027-01", "2027-02", "2027-03")
CLOSED = "Origin,Destination,Closed from,Closed until\n"
BETWEEN = "From “Closed from” to “Closed until”"
STOCK = "Warehouse,Commodity,Quantity (MT)"


def in_force(scenario, table, column, *subject):
    across = MonthsAcross(scenario, table, column)
    return across.cells[across.subjects.to_numpy().tolist().index(list(subject))].tolist()


def is_open(scenario, camp):
    return in_force(scenario, "route_changes", "open", "Depot", camp)


def people(scenario):
    return [people_by_camp(scenario, name).tolist() for name in MONTHS]


@pytest.fixture(scope="module")
def stocked(quarter):
    return with_tables(quarter, stocks="site,commodity,mt,period;Depot,Maize,30,;Depot,Beans,4,;Depot,Maize,50,2027-02")


@pytest.mark.parametrize(
    ("header", "answer", "expected"),
    [
        ("Month", "In that month only", ["yes", "no", "yes"]),
        ("Since", "From “Since” to the end", ["yes", "no", "no"]),
        ("Until", "From the start to “Until”", ["no", "no", "yes"]),
        ("Date", "The date does not say when", ["no", "no", "no"]),
    ],
)
def test_one_date_in_the_plan_is_asked_about(quarter, header, answer, expected):
    files = {"Roads.csv": f"Origin,Destination,Status,{header}\nDepot,North camp,Closed,2027-02-10\n"}
    assert not read(files, quarter, "merge").is_settled
    assert is_open(settled(files, quarter, "merge", date=answer), "North camp") == expected


@pytest.mark.parametrize(("header", "day"), [("Date", "2026-12-20"), ("Last updated", "2027-02-10")])
def test_date_that_says_when_a_row_was_written_asks_nothing(quarter, header, day):
    files = {"Roads.csv": f"Origin,Destination,Status,{header}\nDepot,North camp,Closed,{day}\n"}
    assert is_open(settled(files, quarter, "merge"), "North camp") == ["no"] * 3


def test_every_figure_of_a_dated_row_holds_in_its_month_only(quarter):
    text = "Origin,Destination,Month,Status,Capacity (MT)\nDepot,North camp,2027-02,Closed,\nDepot,South camp,2027-03,Open,9\n"
    scenario = settled({"Roads.csv": text}, quarter, "merge", date="monthly")
    assert is_open(scenario, "North camp") == ["yes", "no", "yes"]
    assert in_force(scenario, "route_changes", "capacity_mt", "Depot", "South camp") == ["", "", "9"]


def test_closures_from_and_until(quarter):
    files = {"Roads.csv": CLOSED + "Depot,North camp,2026-11-20,2027-02-14\nDepot,South camp,2027-03-01,\n"}
    assert not read(files, quarter, "merge").is_settled
    scenario = settled(files, quarter, "merge", date=BETWEEN)
    assert is_open(scenario, "North camp") == ["no", "no", "yes"]
    assert is_open(scenario, "South camp") == ["yes", "yes", "no"]


@pytest.mark.parametrize("until", ["TBD", "2027-01-15"])
def test_dates_that_give_no_months_are_refused(quarter, until):
    files = {"Roads.csv": CLOSED + f"Depot,North camp,2027-01-20,2027-02-14\nDepot,South camp,2027-03-01,{until}\n"}
    reading = read(files, quarter, "merge", date=BETWEEN)
    assert [(each.row, each.column) for each in errors(reading.notices)] == [(3, "Closed until")]


def test_later_price_takes_over_from_an_earlier_one(quarter):
    text = "Supplier,Commodity,Price (USD/MT),Valid from\nPort,Maize,500,2027-03-01\nPort,Maize,450,2026-12-01\n"
    scenario = settled({"Prices.csv": text}, quarter, "merge", date="From “Valid from” to the end")
    assert in_force(scenario, "price_changes", "price_per_mt", "Port", "Maize") == ["450", "450", "500"]


@pytest.mark.parametrize(
    ("answer", "orders"),
    [
        ("50 tonnes of Maize at Depot in February 2027", [[50, "2027-03"]]),
        ("None: these are further orders", [[50, "2027-02"], [50, "2027-03"]]),
    ],
)
def test_late_ship_does_not_arrive_twice_unasked(stocked, answer, orders):
    files = {"Stock.csv": f"{STOCK},ETA\nDepot,Maize,50,2027-03-20\n"}
    assert not read(files, stocked, "merge").is_settled
    scenario = settled(files, stocked, "merge", orders=(answer,))
    assert rows_of(scenario, "stocks", "mt", "period") == [[30, ""], [4, ""], *orders]


@pytest.mark.parametrize("header", ["Revised ETA", "Delivery date"])
def test_food_at_sea_is_not_taken_as_on_hand(stocked, header):
    files = {"Stock.csv": f"{STOCK},{header}\nDepot,Beans,9,2027-03-20\n"}
    assert not read(files, stocked, "merge").is_settled
    assert rows_of(settled(files, stocked, "merge", arrival=header), "stocks", "mt", "period")[1:] == [
        [4, ""],
        [50, "2027-02"],
        [9, "2027-03"],
    ]


def test_count_in_lots_is_shown_as_replacing_and_names_what_it_leaves(stocked):
    text = f"{STOCK},Best before\nDepot,Maize,12,2027-02-28\nDepot,Maize,8,2028-01-31\n"
    changes = changes_by(read({"Stock.csv": text}, stocked, "merge"), stocked)
    assert changes.edits == [
        "Replaces 30 tonnes of stock on hand with 20 tonnes: Maize at Depot.",
        "To be eaten: 12 tonnes of Maize at Depot by February 2027 and 8 tonnes of Maize at Depot by January 2028.",
    ]
    assert changes.cautions == ["Keeps stock that the file does not count: 4 tonnes of Beans at Depot."]


@pytest.mark.parametrize("mode", ["merge", "replace"])
def test_renamed_camp_is_not_fed_twice(quarter, mode):
    files = {"Caseload.csv": "Camp,Feb-27,Mar-27\nNorth camp,10,20\nSouthern camp,30,40\n"}
    [question] = open_questions(read(files, quarter, mode))
    assert "Is it “South camp”" in question.prompt
    assert people(settled(files, quarter, mode, Southern="South camp")) == [[1000, 3000], [10, 30], [20, 40]]
    as_new = settled(files, quarter, mode, Southern="A new site")
    assert people(as_new) == [[1000, 3000, 0], [10, 3000, 30], [20, 3000, 40]]


def test_one_answer_matches_a_name_in_every_sheet(tiny):
    files = {
        "Camps.csv": "Camp,Beneficiaries\nNORTH CAMP,10\nSouthern camp,30\n",
        "Routes.csv": "Origin,Destination,Cost (USD/MT)\nPort,Depot,5\nDepot,North camp,6\nDepot,Southern camp,7\n",
    }
    scenario = settled(files, tiny, "replace", Southern="South camp")
    assert rows_of(scenario, "camps", "name", "people") == [["North camp", 10], ["South camp", 30]]
    assert rows_of(scenario, "routes", "to", "cost_per_mt")[2] == ["South camp", 7]


def test_replacing_a_table_removes_what_depended_on_its_deleted_rows(quarter):
    base = with_tables(
        quarter,
        caseloads="camp,people,period;North camp,5,2027-02;South camp,6,2027-02",
        stocks="site,commodity,mt;South camp,Maize,3",
    )
    reading = read({"camps.csv": "name,people\nNorth camp,1000\n"}, base, "replace", months_of="usual")
    assert not errors(validate(reading.scenario)), said(reading)
    assert rows_of(reading.scenario, "caseloads", "camp", "people") == [["North camp", 5]]
    assert list(changes_by(reading, base).deleted) == ["1 camp", "1 route", "3 tonnes of stock on hand"]


def test_faulty_name_in_the_file_itself_is_reported_and_not_removed(tiny):
    files = {"camps.csv": "name,people\nNorth camp,1000\n", "routes.csv": "from,to,cost_per_mt\nPort,South camp,5\n"}
    reading = read(files, tiny, "replace")
    assert ("routes.csv", 2, "to") in [(each.table, each.row, each.column) for each in errors(reading.problems)]
