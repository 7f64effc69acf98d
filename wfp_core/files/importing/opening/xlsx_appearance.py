"""The appearance of an xlsx workbook's sheets, from its XML."""

import html
import re
import zipfile
from functools import cache
from pathlib import PurePosixPath
from xml.etree import ElementTree

from wfp_core.files.importing.opening.appearance import Appearance, Position, unit_of_format
from wfp_core.files.importing.opening.sheet import MOST_CELLS, MOST_COLUMNS, over_limit

_CELL = re.compile(r'<(?:\w+:)?c ((?=[^>]*\br="([A-Z]{1,3})(\d{1,7})")[^>]*[^/>])>(.*?)</(?:\w+:)?c>', re.DOTALL)
_FORMULA = re.compile(r"<(?:\w+:)?f\b[^>]*>([^<]*)")
_VALUE = re.compile(r"<(?:\w+:)?v>([^<]+)")
_STYLE = re.compile(r'\bs="(\d+)"')
_HIDDEN = re.compile(r'<(?:\w+:)?(row|col) (?=[^>]*\b(?:hidden="(?:1|true)"|(?:ht|width)="0"))([^>]*)>')
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


@cache
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def _is_struck(font: ElementTree.Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and strike.get("val") not in ("0", "false")


def _styles(archive: zipfile.ZipFile) -> dict[str, tuple[bool, str]]:
    """By number, each style that is struck through or shows a unit."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.XML(archive.read("xl/styles.xml"))
    struck = {str(at) for at, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")}
    codes = _BUILT_IN_FORMATS | own
    looks = {
        str(at): (style.get("fontId") in struck, unit_of_format(codes.get(style.get("numFmtId", ""), "")))
        for at, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    }
    return {number: look for number, look in looks.items() if any(look)}


def _struck_texts(archive: zipfile.ZipFile) -> set[str]:
    """The numbers of the shared texts that are struck through letter by letter, from end to end."""
    content = archive.read("xl/sharedStrings.xml") if "xl/sharedStrings.xml" in archive.namelist() else b""
    texts = ElementTree.XML(content) if b"strike" in content else ()
    runs = ([_is_struck(run.find("{*}rPr")) for run in text.iterfind("{*}r")] for text in texts)
    return {str(at) for at, struck in enumerate(runs) if struck and all(struck)}


def xlsx_appearance(source: str, archive: zipfile.ZipFile) -> dict[str, Appearance]:
    """By sheet. It also refuses a sheet too large to be opened."""
    book = archive.read("xl/workbook.xml")
    links = ElementTree.XML(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    styles = _styles(archive)
    struck_texts = _struck_texts(archive)
    found: dict[str, Appearance] = {}
    zeros: list[tuple[Appearance, Position, str]] = []
    any_result = False
    for sheet in ElementTree.XML(book).iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        text = archive.read(str("/xl" / PurePosixPath(targets[link]))[1:]).decode(errors="replace")
        look = found[sheet.get("name", "")] = Appearance(sheet.get("state", "visible") != "visible")
        _note_hidden(text, look)
        height = width = 0
        for attributes, letters, digits, body in map(re.Match.groups, _CELL.finditer(text)):
            cell = int(digits) - 1, _column(letters)
            height = max(height, cell[0] + 1)
            width = max(width, cell[1] + 1)
            if height * width > MOST_CELLS:
                raise over_limit(f"{source}, sheet {sheet.get('name')}", f"{MOST_CELLS:,} cells")
            if styles and (style := _STYLE.search(attributes)) and style[1] in styles:
                look.style(cell, *styles[style[1]])
            if struck_texts and 't="s"' in attributes and struck_texts & set(_VALUE.findall(body)):
                look.struck.add(cell)
            if 't="e"' in attributes:
                look.errors[cell] = (_VALUE.findall(body) or ["#ERROR"])[0]
            elif formula := _FORMULA.search(body):
                value = _VALUE.findall(body)
                written = f"={html.unescape(formula[1])}"
                if not value and 't="str"' not in attributes:
                    look.errors[cell] = written
                elif value == ["0"]:
                    zeros.append((look, cell, written))
                else:
                    any_result = True
    # Programs that cannot calculate write 0 for every formula, and ask Excel to do it on opening.
    for look, cell, written in zeros if not any_result and b'fullCalcOnLoad="1"' in book else ():
        look.errors[cell] = written
    return found


def _note_hidden(text: str, look: Appearance) -> None:
    for kind, attributes in _HIDDEN.findall(text):
        numbers = {name: int(value) - 1 for name, value in re.findall(r'\b(r|min|max)="(\d{1,7})"', attributes)}
        if kind == "row":
            look.hidden_rows.add(numbers["r"])
        else:
            look.hidden_columns.update(range(numbers["min"], min(numbers["max"], MOST_COLUMNS) + 1))
