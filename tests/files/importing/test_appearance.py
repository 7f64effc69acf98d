"""What a person sees in a workbook, and its values do not tell."""

from pathlib import Path

import pytest
from openpyxl.styles import Font

from tests.support.uploads import changed, open_questions, read, rows_of, said, settled, workbook
from wfp_core import solve

CAMPS = [["Camp", "People"], ["Ari", 100], ["Bol", 200], ["Cay", 300]]


def hide_row(book):
    book.active.row_dimensions[3].hidden = True


def strike_row(book):
    for cell in book.active[3]:
        cell.font = Font(strike=True)


def formatted(cells, code):
    def style(book):
        for cell in cells:
            book.active[cell].number_format = code

    return style


@pytest.mark.parametrize(("style", "how"), [(hide_row, "hidden"), (strike_row, "struck")])
def test_row_that_the_user_cannot_see_is_asked_about(style, how):
    files = {"a.xlsx": workbook({"Camps": CAMPS}, style)}
    [question] = open_questions(read(files))
    assert "Bol 200 (row 3)" in question.prompt
    assert settled(files, **{how: "Leave them out"})["camps"]["people"].sum() == 400
    assert settled(files, **{how: "Use them"})["camps"]["people"].sum() == 600


def test_hidden_column_is_asked_about():
    def style(book):
        book.active.column_dimensions["B"].hidden = True

    files = {"a.xlsx": workbook({"Hubs": [["Hub", "Capacity"], ["Depot", 5]]}, style)}
    assert "These columns are hidden: Capacity" in said(read(files))
    assert settled(files, hidden="Leave them out")["hubs"]["capacity_mt"].isna().all()


def test_hidden_sheet_is_not_read_unasked():
    def style(book):
        book["Last year"].sheet_state = "hidden"

    files = {"a.xlsx": workbook({"Camps": CAMPS, "Last year": [["Site", "Beneficiaries"], ["Dor", 9]]}, style)}
    assert not read(files).is_settled
    assert len(settled(files, hidden="Leave out")["camps"]) == 3


@pytest.mark.parametrize(
    ("answer", "people"), [("The cells share the figure equally", 30), ("Each cell gets the whole figure", 90)]
)
def test_merged_number_is_asked_about(answer, people):
    rows = [["Camp", "People"], ["Ari", 90], ["Bol"], ["Cay"]]
    files = {"a.xlsx": workbook({"Camps": rows}, lambda book: book.active.merge_cells("B2:B4"))}
    assert not read(files).is_settled
    assert settled(files, merged=answer)["camps"]["people"].tolist() == [people] * 3


def test_nutrient_shown_as_a_percentage_is_grams_in_100(tiny):
    rows = [["Food", "Energy", "Protein"], ["Maize", 350, 0.08], ["Beans", 350, 0.2]]
    book = workbook({"Nutrition": rows}, formatted(["C2", "C3"], "0%"))
    assert solve(settled(changed(tiny, {"nutrition.csv": None, "a.xlsx": book}))).total_cost == pytest.approx(12_380)


def test_price_formatted_in_another_currency_needs_a_rate(tiny):
    book = workbook(
        {"Offers": [["Vendor", "Food", "Price"], ["Market", "Maize", 250]]}, formatted(["C2"], "[$€-40C] 0")
    )
    assert "How many USD is 1 EUR?" in said(read({"a.xlsx": book}, tiny, "merge"))
    assert settled({"a.xlsx": book}, tiny, "merge", EUR="1.2")["offers"]["price_per_mt"].tolist() == [300]


@pytest.mark.parametrize("name", ["styled.xls", "styled.ods"])
def test_other_formats_show_the_same(name):
    """Saved by LibreOffice: Bol is hidden, Cay struck through, and Dor and Eli share a merged 90. `Before` is hidden."""
    files = {name: Path(__file__).with_name(name).read_bytes()}
    answers = {
        "kind,_hidden": "Leave out",
        "filtered": "Leave them out",
        "struck": "Leave them out",
        "merged": "The cells share the figure equally",
    }
    assert len(open_questions(read(files))) == len(answers)
    assert rows_of(settled(files, **answers), "camps", "name", "people") == [["Ari", 100], ["Dor", 45], ["Eli", 45]]


def test_text_files_say_once_what_they_cannot_show():
    reading = read({"a.csv": "Camp,People\nAri,1", "b.csv": "Warehouse,Capacity\nDepot,1"})
    assert said(reading).count("cannot show hidden") == 1
