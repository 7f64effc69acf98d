"""A row that may not count is asked about, whatever it is called and whichever table it is in."""

import pytest
from openpyxl.styles import Font

from tests.support.uploads import open_questions, read, rows_of, said, settled, workbook

CAMPS = [["Ari", 100], ["Bol", 230], ["Cay", 410]]
LINES = "\n".join(f"{name},{people}" for name, people in CAMPS)


@pytest.mark.parametrize(
    "lines",
    [
        f"{LINES}\nWhole operation,740",
        f"Chad,740\n{LINES}",
        LINES.replace("\nBol", "\nof whom children,40\nBol"),
    ],
)
def test_sum_or_part_under_any_name(lines):
    files = {"Camps.csv": f"Camp,People\n{lines}"}
    assert len(open_questions(read(files))) == 1
    assert rows_of(settled(files, totals="Leave out as totals"), "camps", "name", "people") == CAMPS


@pytest.mark.parametrize("names", [("Zone 4", "Zone 5", "Zone 6"), ("East sector", "Old sector", "Bol")])
def test_area_named_like_the_camps_is_a_camp_that_lacks_its_figure(names):
    first, blank, last = names
    reading = read({"Camps.csv": f"Camp,People\n{first},500\n{blank},\n{last},700"})
    assert reading.scenario["camps"]["name"].tolist() == list(names)
    assert "Camps.csv, row 3, column People" in said(reading)


def test_area_named_unlike_the_camps_is_a_heading():
    files = {"Camps.csv": "Camp,People\nEast province,\nZone 4,500\nZone 6,700"}
    assert settled(files).names().tolist() == ["Zone 4", "Zone 6"]


def test_areas_over_their_camps():
    files = {"Camps.csv": "Camp,People\nEast province,330\nAri,100\nBol,230\nWest province,415\nCay,410\nDor,5"}
    assert settled(files, totals="Leave out as totals").names().tolist() == ["Ari", "Bol", "Cay", "Dor"]


def test_camp_that_routes_name_is_no_sum():
    files = {"Camps.csv": f"Camp,People\n{LINES}\nDor,740", "Routes.csv": "From,To,Rate\nPort,Dor,5"}
    assert settled(files)["camps"]["people"].sum() == 1_480


@pytest.mark.parametrize(
    ("name", "text", "kept", "table", "column"),
    [
        ("Camps.csv", "Camp,People,Status\nAri,5,Running\nBol,6,Closed", "Running", "camps", "people"),
        ("Prices.csv", "Vendor,Food,Price,Note\nA,Rice,5,Firm\nB,Rice,6,Expired", "Firm", "offers", "price_per_mt"),
        ("Stock.csv", "Warehouse,Food,MT,State\nA,Rice,5,Sound\nA,Rice,6,Damaged", "Sound", "stocks", "mt"),
    ],
)
def test_word_that_rules_a_row_out(name, text, kept, table, column):
    assert len(open_questions(read({name: text}))) == 1
    assert settled({name: text}, values_of=(kept,))[table][column].tolist() == [5]


def test_dates_under_any_header_tell_repeats_apart():
    files = {"Camps.csv": "Camp,People,Visited\nAri,5,2027-01-20\nAri,6,2027-03-20"}
    assert settled(files, date="The latest")["camps"]["people"].tolist() == [6]


def test_name_written_once():
    files = {"Prices.csv": "Vendor,Food,Price\nPort,Rice,5\n,Beans,6"}
    assert settled(files, blank_Vendor="The name above")["offers"]["supplier"].tolist() == ["Port", "Port"]


def striking(sheet, *cells):
    def style(book):
        for cell in cells:
            book[sheet][cell].font = Font(strike=True)

    return style


@pytest.mark.parametrize("header", [[["Setting", "Value"]], []])
def test_struck_setting(tiny, header):
    rows = [*header, ["Days", 20], ["Budget", 5]]
    files = {"a.xlsx": workbook({"Settings": rows}, striking("Settings", f"B{len(rows)}"))}
    settings = settled(files, tiny, "merge", struck="Leave them out").settings
    assert (settings.days, settings.budget) == (20, None)


def test_two_columns_of_settings(tiny):
    files = {"Settings.csv": "Setting,Before,Now\nDays,20,25\nBudget,5,6"}
    assert settled(files, tiny, "merge", **{"| value": "Now"}).settings.budget == 6


@pytest.mark.parametrize(("cell", "subject", "prices"), [("C2", "partly", [1, 3, 4]), ("C1", "hidden", [1, 3])])
def test_struck_part_of_a_grid(tiny, cell, subject, prices):
    grid = [["Food", "Port", "Market"], ["Maize", 1, 2], ["Beans", 3, 4]]
    files = {"a.xlsx": workbook({"Prices": grid}, striking("Prices", cell))}
    assert settled(files, tiny, "replace", **{subject: "Leave them out"})["offers"]["price_per_mt"].tolist() == prices
