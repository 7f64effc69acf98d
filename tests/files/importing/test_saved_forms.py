"""The same tables, saved as people save them."""

import csv
import io
import re

import pytest
import xlsxwriter

from tests.support.uploads import read, said, settled, texts_of, workbook
from wfp_core import solve
from wfp_core.files.importing.spelling.numerals import parse_numeral


def rewritten(text, separator=",", cell=lambda cell: cell):
    target = io.StringIO()
    csv.writer(target, delimiter=separator).writerows([list(map(cell, row)) for row in csv.reader(io.StringIO(text))])
    return target.getvalue()


def french(cell):
    return f"{float(cell):,.6f}".replace(",", "\u202f").replace(".", ",") if re.fullmatch(r"[\d.]+", cell) else cell


FORMS = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850")
    },
    "tabs": lambda text: rewritten(text, "\t"),
    "pipes": lambda text: rewritten(text, "|"),
    "declared separator": lambda text: "sep=;\r\n" + rewritten(text, ";"),
    "french numbers": lambda text: rewritten(text, ";", french),
    "old mac lines": lambda text: text.replace("\r\n", "\r"),
    "padding": lambda text: rewritten(text, ",", lambda cell: f" {cell}\xa0"),
    "title": lambda text: "Chad operation, 2026\n\n" + text,
    "empty rows and column": lambda text: "".join(f",{line}\n\n" for line in text.splitlines()),
    "upper case": str.upper,
    "footnote": lambda text: text + "\nSource: field office\n",
    "fenced as code": lambda text: f"```\n{text}```\n",
    "hxl": lambda text: text.replace("\r\n", "\r\n#tag+one,#tag+two\r\n", 1),
}


@pytest.mark.parametrize("form", FORMS)
def test_same_plan(chad, form):
    files = {name.upper(): FORMS[form](text) for name, text in texts_of(chad).items()}
    assert solve(settled(files)).total_cost == pytest.approx(solve(chad).total_cost)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1256", "مخيم الزعتري"), ("cp1252", "Goz Beïda"), ("mac_roman", "Abéché"), ("cp1251", "Львів")],
)
def test_names_in_code_pages(encoding, name):
    reading = read({"camps.csv": f"name,people\n{name},5\nNA,6\nNone,7".encode(encoding)})
    assert reading.scenario["camps"]["name"].tolist() == [name, "NA", "None"]
    assert "not UTF-8" in said(reading)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,200.5", 1200.5),
        ("1.200,5", 1200.5),
        ("1'200", 1200),
        ("1 200", 1200),
        ("$1,200.50", 1200.5),
        ("12,5 €", 12.5),
        ("1,234,567", 1234567),
        ("12,34,567", 1234567),
        ("0,125", 0.125),
        ("١٢٠٠", 1200),
        ("(5)", -5),
        ("−3", -3),
        ("1e3", 1000),
        ("13°30'S", -13.5),
    ],
)
def test_numerals(text, value):
    numeral = parse_numeral(text)
    assert numeral.value(".") == numeral.value(",") == value


@pytest.mark.parametrize(
    "text", ["tbc", "10-20", "<5", "~100", "1,2,3", "2026-01-05", "12 trucks", "1 2", "3000¹", "1_000", "1/2"]
)
def test_not_numerals(text):
    assert parse_numeral(text) is None


def costs(text, **answers):
    return read({"routes.csv": text}, **answers)


@pytest.mark.parametrize(
    "text", ['from,to,cost\nA,B,"1,200"', "from;to;cost\nA;B;1.200", "from,to,cost\nA,B,1.200\nA,C,950"]
)
def test_ambiguous_number_is_refused_by_name(text):
    assert re.search("routes.csv, row 2, column cost: “1.200” could be", said(costs(text)))


def test_ambiguous_number_is_settled_by_a_clue_or_an_answer():
    text = "from;to;cost\nA;B;1,200\n"
    for reading, value in (
        (costs(text + "A;C;2,5"), 1.2),
        (costs(text + "A;C;2.5"), 1200),
        (costs(text, decimals="The point is the decimal mark"), 1200),
    ):
        assert reading.is_settled
        assert reading.scenario["routes"]["cost_per_mt"][0] == value


def test_text_for_a_cost_is_refused_by_name():
    reading = costs("Rates\n\nfrom,to,cost\nA,B,5\nA,C,tbc")
    assert not reading.is_settled
    assert said(reading).count("routes.csv, row 5, column cost: “tbc” is not a number") == 1


def test_unquoted_separator_is_not_misread():
    assert "row 2: The row has 5 cells" in said(costs("from,to,cost,capacity\nA,B,1,200,\nA,C,5,"))


@pytest.mark.parametrize("last", ["Total,30", "GRAND TOTAL:,30", "المجموع,30", ",30", "Total,"])
def test_totals_row_is_left_out(last):
    assert settled({"camps.csv": f"name,people\nA,10\nB,20\n{last}"})["camps"]["name"].tolist() == ["A", "B"]


def test_total_that_does_not_add_up_is_asked_about_and_a_site_named_total_stays():
    files = {"camps.csv": "name,people\nA,10\nB,20\nTotal,35"}
    assert "is not the sum" in said(read(files))
    assert len(settled(files | {"routes.csv": "from,to,cost\nA,Total,1"})["camps"]) == 3


def test_formula_results_are_read():
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        sheet = book.add_worksheet("Camps")
        sheet.write_row(0, 0, ["name", "people"])
        sheet.write("A2", "A")
        sheet.write_formula("B2", "=40*5", None, 200)
    assert settled({"book.xlsx": target.getvalue()})["camps"]["people"][0] == 200


@pytest.mark.parametrize("cell", ["=10*2", "#DIV/0!"])
def test_broken_or_uncalculated_formula_is_not_read_as_no_limit(cell):
    reading = read({"book.xlsx": workbook({"Hubs": [["name", "capacity_mt"], ["H", cell]]})})
    assert f"sheet Hubs, row 2, column capacity_mt: “{cell}” is not a number" in said(reading)
