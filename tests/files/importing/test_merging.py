"""Figures that go into an open scenario reach its plan, and the preview says what changes."""

import pytest

from tests.support.tables import with_tables
from tests.support.uploads import changed, open_questions, read, rows_of, said, settled, texts_of
from wfp_core import solve, validate
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.files import Upload
from wfp_core.files.importing.reader import read_uploads
from wfp_core.files.importing.recipe import answers_given
from wfp_core.scenario.caseloads import people_by_camp
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.problems import errors
from wfp_core.ui.starting.uploading import changes_by

MONTHS = ("2027-01", "2027-02", "2027-03")
COUNTS = "Camp,Beneficiaries\nNorth camp,500\nSouth camp,700\n"
EXPORT = "date,market,latitude,longitude,commodity,unit,pricetype,currency,price\n"


def export(*quotes):
    """Market prices as HDX exports them, from (date, market, food, price of 100 kg)."""
    return EXPORT + "".join(
        f"{day},{market},9,20,{food},100 KG,Wholesale,USD,{price}\n" for day, market, food, price in quotes
    )


def with_caseloads(quarter):
    return with_tables(
        quarter, caseloads="camp,people,period,until;North camp,2000,2027-01,2027-03;South camp,4000,2027-03,"
    )


@pytest.fixture(scope="module")
def growing(quarter):
    """5,000, 5,000 and 6,000 people."""
    return with_caseloads(quarter)


def people(scenario):
    return [people_by_camp(scenario, name).sum() for name in MONTHS]


def in_force(scenario, table, column, *subject):
    across = MonthsAcross(scenario, table, column)
    return across.cells[across.subjects.to_numpy().tolist().index(list(subject))].tolist()


def preview(files, base, mode="merge", **answers):
    reading = read(files, base, mode, **answers)
    assert reading.is_settled, said(reading)
    return changes_by(reading, base)


@pytest.mark.parametrize("mode", ["merge", "replace"])
@pytest.mark.parametrize(
    ("answers", "fed"),
    [
        ({"months_of": "every"}, [1200, 1200, 1200]),
        ({"months_of": "from", "first_month": "2027-02"}, [5000, 1200, 1200]),
        ({"months_of": "some", "chosen_months": ("2027-01", "2027-03")}, [1200, 5000, 1200]),
        ({"months_of": "usual"}, [2700, 2700, 6000]),
    ],
)
def test_new_caseloads_replace_the_months_that_are_chosen(growing, mode, answers, fed):
    [question] = open_questions(read({"a.csv": COUNTS}, growing, mode))
    assert "other figures for January to March 2027" in question.prompt
    assert people(settled({"a.csv": COUNTS}, growing, mode, **answers)) == fed


def test_plan_feeds_the_people_that_the_preview_showed(growing):
    answers = {"months_of": "from", "first_month": "2027-02"}
    [shown] = preview({"a.csv": COUNTS}, growing, **answers).figures
    assert shown.cells.loc["All camps"].to_dict() == {
        "January 2027": "5,000",
        "February 2027": "5,000 → 1,200",
        "March 2027": "6,000 → 1,200",
    }
    plan = solve(settled({"a.csv": COUNTS}, growing, "merge", **answers))
    assert plan.total_cost == pytest.approx(20 * 490 + 30 * 500 + 2 * (5 * 490 + 7 * 500))


def test_latest_caseloads_of_a_dated_list_reach_the_plan(growing):
    text = "Report date,Camp,Beneficiaries\n2026-11-30,North camp,9\n2026-12-31,North camp,500\n2026-12-31,South camp,700\n"
    assert not read({"a.csv": text}, growing, "merge", date="The latest").is_settled
    assert people(settled({"a.csv": text}, growing, "merge", date="The latest", months_of="every")) == [1200] * 3


def test_with_no_dated_rows_every_month_is_offered(quarter):
    reading = read({"a.csv": COUNTS}, quarter, "merge")
    assert [each.answer for each in reading.questions if each.is_offered] == ["every"]
    assert people(reading.scenario) == [1200] * 3
    assert people(settled({"a.csv": COUNTS}, quarter, "merge", months_of="from", first_month="2027-03")) == [
        4000,
        4000,
        1200,
    ]


def test_caseload_that_always_holds_is_replaced_without_months(tiny):
    base = with_tables(tiny, caseloads="camp,people;North camp,2000")
    assert people_by_camp(settled({"a.csv": COUNTS}, base, "merge")).tolist() == [500, 700]


@pytest.mark.parametrize("mode", ["merge", "replace"])
def test_scenarios_own_files_ask_nothing_and_change_nothing(year, mode):
    changes = preview(texts_of(year), year, mode)
    assert (changes.figures, changes.edits, changes.cautions) == ([], [], [])


def test_months_are_asked_again_for_the_next_file(growing):
    first = read({"a.csv": COUNTS}, growing, "merge", months_of="from", first_month="2027-02")
    later = [Upload("a.csv", COUNTS.replace("500", "550").encode())]
    assert not read_uploads(later, Dialogue(answers_given(first.questions)), first.scenario, "merge").is_settled


def test_februarys_price_is_planned_for_february(quarter):
    base = with_tables(
        quarter, price_changes="supplier,commodity,price_per_mt,period,until;Port,Maize,360,2027-01,2027-02"
    )
    files = {"a.csv": export(("2027-01-15", "Port", "Maize", 70), ("2027-02-15", "Port", "Maize", 80))}
    assert not read(files, base, "merge", date="The latest").is_settled
    answers = {"date": "The latest", "months_of": "some", "chosen_months": ("2027-02",)}
    scenario = settled(files, base, "merge", **answers)
    assert in_force(scenario, "price_changes", "price_per_mt", "Port", "Maize") == ["360", "800", ""]
    [shown] = preview(files, base, **answers).figures
    assert shown.cells.loc["Maize at Port"].tolist() == ["360", "360 → 800", "400"]


def test_new_costs_need_not_reopen_a_closed_road(quarter):
    base = with_tables(quarter, route_changes="from,to,cost_per_mt,open,period;Port,Depot,90,no,2027-02")
    files = {"routes.csv": "from,to,cost_per_mt,open\nPort,Depot,60,yes\n"}
    assert len(open_questions(read(files, base, "merge"))) == 2
    scenario = settled(files, base, "merge", routes_cost="every", routes_open="usual")
    assert in_force(scenario, "route_changes", "cost_per_mt", "Port", "Depot") == ["60"] * 3
    assert in_force(scenario, "route_changes", "open", "Port", "Depot") == ["yes", "no", "yes"]


def test_capacity_replaces_a_dated_one(quarter):
    base = with_tables(quarter, site_changes="site,capacity_mt,period;Depot,5,2027-02")
    files = {"hubs.csv": "name,capacity_mt\nDepot,80\n"}
    [shown] = preview(files, base, months_of="from", first_month="2027-02").figures
    assert shown.cells.loc["Depot"].tolist() == ["no limit", "5 → 80", "no limit → 80"]


def test_offer_for_one_month_keeps_its_quantity_and_faults_keep_their_row(quarter):
    base = with_tables(
        quarter, suppliers="name,offers_only;Port,no;Mill,yes", offers="supplier,commodity,price_per_mt;Port,Maize,390"
    )
    files = {"offers.csv": "supplier,commodity,price_per_mt,capacity_mt\nMill,Maize,300,8\nPort,Maize,390,-1\n"}
    reading = read(files, base, "replace", months_of_offers_price="from", first_month="2027-03")
    assert in_force(reading.scenario, "price_changes", "price_per_mt", "Mill", "Maize") == ["", "", "300"]
    assert in_force(reading.scenario, "price_changes", "capacity_mt", "Mill", "Maize")[2] == "8"
    assert [(each.table, each.row) for each in errors(reading.problems)] == [("offers.csv", 3)]


def test_undated_retail_prices_replace_the_months_that_are_chosen(quarter):
    base = with_tables(
        quarter, retail_prices="camp,commodity,price_per_mt,period,until;North camp,Maize,600,2027-01,2027-03"
    )
    files = {"retail_prices.csv": "camp,commodity,price_per_mt\nNorth camp,Maize,450\n"}
    assert not read(files, base, "merge").is_settled
    scenario = settled(files, base, "merge", months_of="from", first_month="2027-03")
    assert in_force(scenario, "retail_prices", "price_per_mt", "North camp", "Maize") == ["600", "600", "450"]
    assert not errors(validate(scenario))


def test_price_that_next_months_file_lacks_is_named(tiny):
    october = export(("2026-10-15", "Goz", "Maize", 30), ("2026-10-15", "Goz", "Beans", 70))
    base = settled({"a.csv": october}, tiny, "merge")
    november = {"b.csv": october + export(("2026-11-15", "Goz", "Maize", 33)).removeprefix(EXPORT)}
    changes = preview(november, base, date="The latest")
    assert changes.figures[0].cells.to_numpy().tolist() == [["300 → 330"]]
    assert changes.cautions == [
        "Keeps 1 old price that the file does not update: Beans at Goz, 700 USD a tonne.",
        "The file has no prices from the price list and Market, so those stay.",
    ]


def test_commoditys_own_route_cost_is_said_to_win(tiny):
    base = with_tables(tiny, route_costs="from,to,commodity,cost_per_mt;Port,Depot,Beans,75")
    [caution] = preview({"routes.csv": "from,to,cost_per_mt\nPort,Depot,60\n"}, base).cautions
    assert "still holds" in caution
    assert "Port → Depot, Beans" in caution


def test_orders_under_way_that_a_stock_count_would_delete_are_named(quarter):
    base = with_tables(
        quarter, stocks="site,commodity,mt,period;Depot,Maize,30,;Depot,Maize,1000,2027-02;Depot,Maize,25,2027-03"
    )
    files = {"Stock.csv": "Warehouse,Commodity,Stock (MT)\nDepot,Maize,12\n"}
    replacing = preview(files, base, "replace")
    assert replacing.cautions[0].startswith("Deletes 1,025 tonnes of orders under way: Maize at Depot in February 2027")
    assert replacing.edits == ["Replaces 30 tonnes of stock on hand with 12 tonnes: Maize at Depot."]
    assert preview(files, base, "merge").cautions == []


def test_rows_and_cells_that_replace_would_lose_are_named(growing):
    changes = preview({"camps.csv": "name,people\nNorth camp,1000\n"}, growing, "replace", months_of="every")
    assert changes.cautions == ["Deletes 1 camp: South camp.", "Deletes 1 route: Depot → South camp."]
    assert "Changes Storage in Camps: North camp from 15 to blank." in changes.edits
    assert changes.figures[0].cells.loc["All camps"].tolist() == ["5,000 → 1,000", "6,000 → 1,000"]


@pytest.mark.parametrize("header", ["name,people\n", "Camp,Beneficiaries\n"])
def test_replace_with_only_a_header_is_refused(tiny, header):
    for files in ({"camps.csv": header}, changed(tiny, {"camps.csv": header})):
        reading = read(files, tiny, "replace")
        assert not reading.is_settled
        assert "camps.csv: It has no rows, so it would delete the scenario's 2 camps" in said(reading)
    assert rows_of(read({"camps.csv": header}, tiny, "merge").scenario, "camps", "people") == [[1000], [3000]]
