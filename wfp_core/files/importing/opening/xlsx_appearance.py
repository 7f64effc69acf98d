"""The appearance of an xlsx workbook's sheets, from its XML."""

import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO
from xml.etree.ElementTree import XML, Element, iterparse

from xlsxwriter.utility import xl_cell_to_rowcol

from wfp_core.files.importing.opening.appearance import Appearance, Position, unit_of_format
from wfp_core.files.importing.opening.sheet import MOST_CELLS, MOST_COLUMNS, over_limit

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_TRUE = ("1", "true")


def xlsx_appearance(source: str, archive: zipfile.ZipFile) -> dict[str, Appearance]:
    """By sheet. It also refuses a sheet too large to be opened."""
    book = _part(archive, "workbook.xml")
    targets = {link.get("Id"): link.get("Target", "") for link in _part(archive, "_rels/workbook.xml.rels")}
    styles = _styles(_part(archive, "styles.xml"))
    struck_texts = {str(at) for at, text in enumerate(_part(archive, "sharedStrings.xml")) if _is_all_struck(text)}
    found: dict[str, Appearance] = {}
    results: list[tuple[Appearance, Position, str, str]] = []
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        look = found[sheet.get("name", "")] = Appearance()
        content = archive.open(str("/xl" / PurePosixPath(targets[link]))[1:])
        for position, cell in _filled_cells(f"{source}, sheet {sheet.get('name')}", content, look):
            parts = {_name(part): part for part in cell}
            kind = cell.get("t")
            value = parts["v"].text or "" if "v" in parts else ""
            look.style(position, *styles.get(cell.get("s", "0"), (False, "")))
            if (kind == "s" and value in struck_texts) or ("is" in parts and _is_all_struck(parts["is"])):
                look.struck.add(position)
            if kind == "e":
                look.errors[position] = value or "#ERROR"
            elif "f" in parts and value:
                results.append((look, position, f"={parts['f'].text or ''}", value))
            elif "f" in parts and kind != "str":
                look.errors[position] = f"={parts['f'].text or ''}"
    # Programs that cannot calculate write 0 for every formula, and ask Excel to do it on opening.
    is_stale = any(each.get("fullCalcOnLoad") in _TRUE for each in book.iterfind("{*}calcPr"))
    if is_stale and all(value == "0" for *_, value in results):
        for look, position, formula, _ in results:
            look.errors[position] = formula
    return found


def _filled_cells(source: str, content: IO[bytes], look: Appearance) -> Iterator[tuple[Position, Element]]:
    """Hidden rows and columns are noted on the way. A row or cell with no `r` follows the one before it."""
    row = -1
    height = width = 0
    for _, element in iterparse(content):
        if (tag := _name(element)) == "col" and _is_hidden(element, "width"):
            first, last = (int(element.attrib[end]) for end in ("min", "max"))
            look.hidden_columns.update(range(first - 1, min(last, MOST_COLUMNS)))
        elif tag == "row":
            row = int(element.get("r", row + 2)) - 1
            position = row, -1
            for cell in element.iterfind("{*}c"):
                position = xl_cell_to_rowcol(name.upper()) if (name := cell.get("r")) else (row, position[1] + 1)
                if len(cell):
                    height = max(height, position[0] + 1)
                    width = max(width, position[1] + 1)
                    yield position, cell
            if height * width > MOST_CELLS:
                raise over_limit(source, f"{MOST_CELLS:,} cells")
            if _is_hidden(element, "ht"):
                look.hidden_rows.add(position[0])
            element.clear()


def _part(archive: zipfile.ZipFile, name: str) -> Element:
    return XML(archive.read(f"xl/{name}")) if f"xl/{name}" in archive.namelist() else Element("absent")


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _is_hidden(line: Element, size: str) -> bool:
    return line.get("hidden") in _TRUE or float(line.get(size, 1)) == 0


def _is_struck(font: Element | None) -> bool:
    return font is not None and any(strike.get("val", "1") in _TRUE for strike in font.iterfind("{*}strike"))


def _is_all_struck(text: Element) -> bool:
    """Whether it is struck through letter by letter, from end to end."""
    return {_is_struck(run.find("{*}rPr")) for run in text if _name(run) == "r"} == {True}


def _styles(root: Element) -> dict[str, tuple[bool, str]]:
    """By number, whether each style is struck through, and the unit that it shows."""
    struck = {str(at) for at, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")}
    codes = _BUILT_IN_FORMATS | own
    return {
        str(at): (style.get("fontId") in struck, unit_of_format(codes.get(style.get("numFmtId", ""), "")))
        for at, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    }
