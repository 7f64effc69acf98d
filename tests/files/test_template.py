"""The template workbooks, untouched and as LibreOffice saves them."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.support.uploads import read, said
from wfp_core import solve
from wfp_core.files.template import template_bytes
from wfp_core.scenario.problems import errors

SAVED = Path(__file__).with_name("templates-saved-by-libreoffice.zip")


def filled_in(scenario):
    """The template with the scenario's rows typed under its headers. `SAVED` holds these after `soffice --convert-to`."""
    book, target = openpyxl.load_workbook(io.BytesIO(template_bytes(scenario.version))), io.BytesIO()
    for sheet in book.worksheets[1:]:
        rows = scenario[sheet.title].reindex(columns=[cell.value for cell in sheet[1]])
        sheet.delete_rows(2, 50)
        for number, row in enumerate(rows.astype(object).where(rows.notna(), "").to_numpy().tolist(), 2):
            for column, value in enumerate(row, 1):
                sheet.cell(number, column, None if value == "" else value)
    book.save(target)
    return target.getvalue()


@pytest.mark.parametrize("version", [1, 2, 3])
def test_untouched_template_lacks_only_its_rows(version):
    reading = read({"template.xlsx": template_bytes(version)})
    assert reading.is_settled
    lacking = [(problem.table, problem.row) for problem in errors(reading.problems)]
    assert lacking == [(table, None) for table in ("suppliers", "camps", "commodities", "nutrition")]
    assert list(reading.scenario["nutrition"])[1:] == reading.scenario["nutrients"]["name"].tolist()


def test_template_with_months_can_be_filled_in(quarter):
    assert solve(read({"a.xlsx": filled_in(quarter)}).scenario).total_cost == pytest.approx(3 * 19_900)


@pytest.mark.parametrize(
    ("name", "cost"), [("tiny.ods", 12_380), *((f"quarter.{kind}", 3 * 19_900) for kind in ("xlsx", "xls", "ods"))]
)
def test_filled_in_template_saved_by_libreoffice(name, cost):
    reading = read({name: zipfile.ZipFile(SAVED).read(name)})
    assert reading.is_settled, said(reading)
    assert solve(reading.scenario).total_cost == pytest.approx(cost)
