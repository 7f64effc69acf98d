"""The appearance of an ods workbook's sheets, from its XML."""

import zipfile
from itertools import product
from xml.etree import ElementTree

from wfp_core.files.importing.opening.appearance import Appearance, unit_of_format
from wfp_core.files.importing.opening.sheet import MOST_CELLS, MOST_COLUMNS, over_limit

Styles = dict[str, dict[str, str]]


def _local(element: ElementTree.Element) -> dict[str, str]:
    """The attributes without their namespaces."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _styles(*roots: ElementTree.Element) -> Styles:
    """By name, every property of each style."""
    found = (style for root in roots for style in root.iterfind(".//{*}style"))
    return {
        _local(style).get("name", ""): {name: value for part in style.iter() for name, value in _local(part).items()}
        for style in found
    }


def _is_struck(styles: Styles, name: str | None) -> bool:
    style = styles.get(name or "", {})
    inherited = styles.get(style.get("parent-style-name", ""), {})
    return (inherited | style).get("text-line-through-style", "none") != "none"


def ods_appearance(source: str, archive: zipfile.ZipFile) -> dict[str, Appearance]:
    """By sheet. It also refuses a sheet too large to be opened."""
    roots = [
        ElementTree.XML(archive.read(name)) for name in ("content.xml", "styles.xml") if name in archive.namelist()
    ]
    styles = _styles(*roots)
    tables = roots[0].iterfind(".//{*}spreadsheet/{*}table")
    return {_local(table).get("name", ""): _sheet(source, table, styles) for table in tables}


def _sheet(source: str, table: ElementTree.Element, styles: Styles) -> Appearance:
    look = Appearance()
    column_styles: list[str | None] = []
    for column in map(_local, table.iterfind(".//{*}table-column")):
        repeats = min(int(column.get("number-columns-repeated", 1)), MOST_COLUMNS)
        if column.get("visibility", "visible") != "visible":
            look.hidden_columns.update(range(len(column_styles), len(column_styles) + repeats))
        column_styles += [column.get("default-cell-style-name")] * repeats
    row = width = 0
    for line in table.iterfind(".//{*}table-row"):
        of_row = _local(line)
        rows = range(row, row + int(of_row.get("number-rows-repeated", 1)))
        at = 0
        for cell in line:
            own = _local(cell)
            columns = range(at, at + int(own.get("number-columns-repeated", 1)))
            at = columns.stop
            if not (len(cell) or "value-type" in own or "formula" in own):
                continue
            if rows.stop * (width := max(width, at)) > MOST_CELLS:
                raise over_limit(f"{source}, sheet {_local(table).get('name')}", f"{MOST_CELLS:,} cells")
            if of_row.get("visibility", "visible") != "visible":
                look.hidden_rows.update(rows)
            usual = of_row.get("default-cell-style-name") or next(iter(column_styles[columns.start :]), None)
            _note_cell(look, cell, rows, columns, _is_struck(styles, own.get("style-name", usual)))
        row = rows.stop
    return look


def _note_cell(look: Appearance, cell: ElementTree.Element, rows: range, columns: range, is_struck: bool) -> None:
    own = _local(cell)
    text = "".join(part for line in cell.iterfind("{*}p") for part in line.itertext())
    kind = own.get("value-type")
    unit = "%" if kind == "percentage" else ""
    if kind in ("currency", "float") and (shown := own.get("currency") or text.strip().lstrip("-0123456789.,\xa0 ")):
        unit = unit_of_format(shown)
    # The standard has no type for an error value, so only its text is sure to show it.
    has_no_result = text.startswith(("#", "Err:")) or not (len(cell) or "value" in own)
    is_error = kind == "error" or ("formula" in own and has_no_result)
    for position in product(rows, columns) if is_struck or unit or is_error else ():
        look.style(position, is_struck, unit)
        if is_error:
            look.errors[position] = text or own["formula"].removeprefix("of:")
    down, across = (int(own.get(f"number-{what}-spanned", 1)) for what in ("rows", "columns"))
    if down * across > 1:
        look.merged.append(((rows.start, columns.start), (rows.start + down - 1, columns.start + across - 1)))
