"""Workbooks whose XML is written in any of the ways that its standard allows."""

import io
import re
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from tests.files.importing.test_appearance import CAMPS, hide_row, strike_row
from tests.files.importing.test_damage import zipped
from tests.support.uploads import open_questions, read, said, workbook

SPELLINGS = {
    "no cell references": lambda xml: re.sub(r'(<c) r="\w+"', r"\1", xml),
    "no references at all": lambda xml: re.sub(r' r="\w+"', "", xml),
    "no row numbers": lambda xml: re.sub(r'(<row) r="\w+"', r"\1", xml),
    "single quotes": lambda xml: xml.replace('"', "'"),
    "a line for each attribute": lambda xml: re.sub(r' (\w+)="', r'\n\1 = "', xml),
    "a prefix": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
}


def rewritten(content, part, change):
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: archive.read(name) for name in archive.namelist()}
    changed = change(parts[part].decode()).encode()
    assert changed != parts[part]
    return zipped(parts | {part: changed})


def respelled(content, spelling):
    return {"a.xlsx": rewritten(content, "xl/worksheets/sheet1.xml", SPELLINGS[spelling])}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_error_value_is_never_no_limit(spelling):
    book = workbook({"Hubs": [["name", "capacity_mt"], ["Depot", 5], ["Store", "#REF!"]]})
    assert "sheet Hubs, row 3, column capacity_mt: “#REF!” is not a number" in said(read(respelled(book, spelling)))


@pytest.mark.parametrize("style", [hide_row, strike_row])
def test_unseen_row_is_found_without_references(style):
    [question] = open_questions(read(respelled(workbook({"Camps": CAMPS}, style), "no references at all")))
    assert "Bol 200 (row 3)" in question.prompt


def test_zero_written_for_an_uncalculated_formula_is_no_result():
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        sheet = book.add_worksheet("Hubs")
        sheet.write_row(0, 0, ["name", "capacity_mt"])
        sheet.write_row(1, 0, ["Depot", "=2*50"])
    files = {
        "a.xlsx": rewritten(target.getvalue(), "xl/workbook.xml", lambda xml: xml.replace('Load="1"', 'Load="true"'))
    }
    assert "“=2*50” is not a number" in said(read(files))


@pytest.mark.parametrize(
    "stored", ['office:value-type="float" office:value="0"', 'office:value-type="string" office:string-value=""']
)
def test_error_value_in_an_ods_file_without_libreoffices_mark(stored):
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    broken = f'<table:table-cell table:formula="of:=#REF!" {stored}><text:p>#REF!</text:p></table:table-cell>'
    rows = [text("name") + text("capacity_mt"), text("Depot") + broken]
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    book = rewritten(
        Path(__file__).with_name("styled.ods").read_bytes(),
        "content.xml",
        lambda xml: re.sub(
            r"<table:table .*</table:table>", f'<table:table table:name="Hubs">{table}</table:table>', xml
        ),
    )
    assert "row 2, column capacity_mt: “#REF!” is not a number" in said(read({"a.ods": book}))
