"""Find the cells that the workbook reader would return as empty: error values and formulas never calculated.

Read as blanks they would silently mean "no limit", so they are put back as text, which no number column accepts.
"""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from xml.etree import ElementTree

import xlrd

from wfp_core.files.importing.unpack.sheet import MOST_CELLS, over_limit

Found = Iterator[tuple[str, int, int, str]]
_XLSX_CELL = re.compile(r'<(?:\w+:)?c ((?=[^>]*\br="([A-Z]{1,3})(\d{1,7})")[^>]*[^/>])>(.*?)</(?:\w+:)?c>', re.DOTALL)
_XLSX_FORMULA = re.compile(r"<(?:\w+:)?f\b[^>]*>([^<]*)")
_XLSX_VALUE = re.compile(r"<(?:\w+:)?v>([^<]+)")


def _local(element: ElementTree.Element) -> dict[str, str]:
    """The attributes without their namespaces."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _xlsx(source: str, archive: zipfile.ZipFile) -> Found:
    book = archive.read("xl/workbook.xml")
    links = {
        link.get("Id"): link.get("Target", "") for link in ElementTree.XML(archive.read("xl/_rels/workbook.xml.rels"))
    }
    zeros, any_result = [], False
    for sheet in ElementTree.XML(book).iterfind("{*}sheets/{*}sheet"):
        name, path = sheet.get("name", ""), str("/xl" / PurePosixPath(links[_local(sheet)["id"]]))[1:]
        height = width = 0
        for attributes, letters, digits, body in _XLSX_CELL.findall(archive.read(path).decode(errors="replace")):
            row, column = int(digits), sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1]))
            height, width = max(height, row), max(width, column)
            if height * width > MOST_CELLS:
                raise over_limit(f"{source}, sheet {name}", f"{MOST_CELLS:,} cells")
            if 't="e"' in attributes:
                yield name, row - 1, column - 1, (_XLSX_VALUE.findall(body) or ["#ERROR"])[0]
            elif formula := _XLSX_FORMULA.search(body):
                value, cell = _XLSX_VALUE.findall(body), (name, row - 1, column - 1, f"={html.unescape(formula[1])}")
                if not value and 't="str"' not in attributes:
                    yield cell
                elif value == ["0"]:
                    zeros.append(cell)
                else:
                    any_result = True
    # Programs that cannot calculate write 0 for every formula, and ask Excel to do it on opening.
    if not any_result and b'fullCalcOnLoad="1"' in book:
        yield from zeros


def _ods(source: str, archive: zipfile.ZipFile) -> Found:
    for table in ElementTree.XML(archive.read("content.xml")).iterfind(".//{*}spreadsheet/{*}table"):
        name, row, width = _local(table).get("name", ""), 0, 0
        for line in table.iterfind(".//{*}table-row"):
            rows, column = int(_local(line).get("number-rows-repeated", 1)), 0
            for cell in line:
                attributes = _local(cell)
                columns = int(attributes.get("number-columns-repeated", 1))
                if len(cell) or "value-type" in attributes or "formula" in attributes:
                    width = max(width, column + columns)
                    if (row + rows) * width > MOST_CELLS:
                        raise over_limit(f"{source}, sheet {name}", f"{MOST_CELLS:,} cells")
                if "formula" in attributes and (attributes.get("value-type") == "error" or not len(cell)):
                    text = "".join(cell.itertext()) or attributes["formula"].removeprefix("of:")
                    if "value" not in attributes or attributes.get("value-type") == "error":
                        yield name, row, column, text
                column += columns
            row += rows


def _xls(content: bytes) -> Found:
    for sheet in xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True).sheets():
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    yield sheet.name, row, column, xlrd.error_text_from_code.get(cell.value, "#ERROR")


def hidden_errors(source: str, content: bytes) -> Found:
    """Each as its sheet, row and column from 0, and text. It also refuses a sheet too large to be opened."""
    if not content.startswith(b"PK"):
        return _xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    return _ods(source, archive) if "content.xml" in archive.namelist() else _xlsx(source, archive)
