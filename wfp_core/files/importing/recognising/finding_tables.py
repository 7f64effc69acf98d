"""Find the tables on a sheet: each one's title, header row, columns and data rows."""

import csv
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise, starmap, zip_longest

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from wfp_core.files.importing.block import Block, as_cells, filled
from wfp_core.files.importing.dialogue import Dialogue, Place
from wfp_core.files.importing.opening.sheet import MOST_COLUMNS, Cell, Sheet, lasting_name, over_limit
from wfp_core.files.importing.recognising.header_lines import with_further_lines
from wfp_core.files.importing.spelling.headers import is_header_word
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold, key_of
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import shorten

HEADER_WITHIN = 40
_OWNER = re.compile(r"(?i)(supplier|vendor|fournisseur|warehouse|entrep[oô]t) ?: ?([^:]{1,60})")
_FORMAT_NAMES = {name for table in TABLES.values() for name in table.names}
# The filled rows of a part of a sheet, by their number.
Rows = dict[int, list[Cell]]


def find_tables(sheets: list[Sheet], dialogue: Dialogue) -> list[Block]:
    """Tables with the same headers are told apart by their names, so that each has answers of its own."""
    blocks = [block for sheet in sheets for block in _on_sheet(sheet, dialogue)]
    shapes = [block.place.shape for block in blocks]
    seen = set()
    for at, block in enumerate(blocks):
        shape = block.place.shape + (f" in {lasting_name(block.name)}" if shapes.count(shapes[at]) > 1 else "")
        while shape in seen:
            shape += "+"
        seen.add(shape)
        blocks[at] = replace(block, place=Place(block.source, shape))
    return blocks


def _shape(headers: list[str]) -> str:
    """The headers, with any run of months as one."""
    return ", ".join(dict.fromkeys("(months)" if parse_month(header) else fold(header) for header in headers))


def _plain(cells: Iterable[Cell]) -> np.ndarray:
    """To Python and pandas, True is 1. As text, it can be neither counted nor confused with one."""
    return as_cells("TRUE" if cell is True else "FALSE" if cell is False else cell for cell in cells)


def _unquoted(rows: Rows, separator: str) -> Rows:
    """A spreadsheet that opened a text file as one column saves its lines, or some of them, each as one quoted cell."""
    lone = {number: str(row[0]) for number, row in rows.items() if len(row) == 1 and str(row[0]).isprintable()}
    split = {number: next(csv.reader([line], delimiter=separator)) for number, line in lone.items()}
    width = max(map(len, (split if len(split) == len(rows) else rows).values()))
    fitting = (number for number, cells in split.items() if len(cells) == width > 2 and not cells[1].startswith(" "))
    return rows | {number: list(map(str.strip, split[number])) for number in fitting}


def _on_sheet(sheet: Sheet, dialogue: Dialogue) -> list[Block]:
    if sheet.ready:
        numbers = 2 + np.arange(len(next(iter(sheet.ready.values()))))
        ready = {name: _plain(cells) if cells.dtype == object else cells for name, cells in sheet.ready.items()}
        return [Block(sheet, sheet.name, Place(sheet.source, _shape(list(ready))), [], 1, ready, numbers)]
    rows = {number: row for number, row in enumerate(sheet.rows, 1) if row.count("") < len(row) and row != ["```"]}
    if not rows:
        return []
    if max(map(len, rows.values())) > MOST_COLUMNS:
        raise over_limit(sheet.source, f"{MOST_COLUMNS:,} columns")
    rows = _unquoted(rows, sheet.separator) if sheet.separator else rows
    is_clean = sheet.name in TABLES and TABLES[sheet.name].key[0] in next(iter(rows.values()))
    bands = _one_below_another(rows, is_clean)
    parts = [part for band in bands for part in ([(0, band)] if is_clean else _side_by_side(band))]
    if len(parts) > 1:
        place = Place(sheet.source, lasting_name(sheet.name))
        options = {"several": f"{len(parts)} tables", "one": "One table"}
        if dialogue.choose("table", place, "tables", "The sheet holds", options, "several") == "one":
            parts = [(0, rows)]
    return [_block(sheet, *part, dialogue, number if len(parts) > 1 else 0) for number, part in enumerate(parts, 1)]


def _is_text(row: list[Cell]) -> bool:
    return not any(map(parse_numeral, row))


def _is_label(cell: Cell) -> bool:
    text = text_of(cell)
    return is_header_word(text) or parse_heading(text).has_units or bool(parse_month(text))


def _one_below_another(rows: Rows, is_clean: bool) -> list[Rows]:
    """A new table is a line of text over figures, after a gap or a title. The less room, the plainer its header."""
    numbers = list(rows)
    starts = [0]
    has_figures = False
    gaps = {at for at in range(1, len(numbers)) if numbers[at] > numbers[at - 1] + 1}
    gaps = set() if 2 * len(gaps) >= len(numbers) else gaps
    is_title = [len(row) - row.count("") == 1 for row in rows.values()]
    titled = {at for at in range(1, len(numbers)) if is_title[at] and not is_title[at - 1]}
    for last, start in pairwise([0, *sorted(gaps | titled)]):
        earlier = [rows[number] for number in numbers[starts[-1] : min(start, starts[-1] + HEADER_WITHIN)]]
        under_a_header = (rows[number] for number in numbers[max(last, starts[-1] + 1) : start][:HEADER_WITHIN])
        is_a_table = sum(len(filled(row)) > 1 for row in earlier) > 1
        has_figures = has_figures or (is_a_table and not all(map(_is_text, under_a_header)))
        lines = [rows[number] for number in numbers[start : start + 5]]
        titles = next((at for at, line in enumerate(lines) if len(filled(line)) > 1), len(lines))
        if not has_figures or titles + 1 >= len(lines) or not _is_text(header := lines[titles]):
            continue
        over_figures = [label for label, cell in zip(header, lines[titles + 1], strict=False) if parse_numeral(cell)]
        is_set_off = start in gaps and not is_clean
        is_new = (is_set_off and titles) or header not in earlier
        is_roomy = is_set_off and (titles or numbers[start] > numbers[start - 1] + 2)
        is_plain = any(map(_is_label, over_figures)) and (is_set_off or _is_label(header[0]))
        if filled(over_figures) and is_new and (is_roomy or is_plain):
            starts.append(start)
            has_figures = False
    return [{number: rows[number] for number in numbers[start:end]} for start, end in pairwise([*starts, len(numbers)])]


def _side_by_side(rows: Rows) -> list[tuple[int, Rows]]:
    """A new table starts after an empty column, if it has names and figures of its own. Each comes with its column."""
    early = list(rows.values())[:HEADER_WITHIN]
    columns = [filled(list(cells)) for cells in zip_longest(*early, fillvalue="")]
    used = [at for at, cells in enumerate(columns) if cells]
    starts = [0]
    runs = [after for before, after in pairwise(used) if after > before + 1]
    for start, end in pairwise([*runs, len(columns)]):
        is_named = len(columns[start]) > 1 and _is_text(columns[start]) and any(map(_is_label, columns[start][:3]))
        has_figures = (not all(map(_is_text, part)) for part in (columns[starts[-1] : start], columns[start:end]))
        if is_named and all(has_figures):
            starts.append(start)
    if len(starts) == 1:
        return [(0, rows)]
    spans = pairwise([*starts, MOST_COLUMNS])
    parts = ((start, {number: row[start:end] for number, row in rows.items()}) for start, end in spans)
    return [(start, {number: row for number, row in part.items() if filled(row)}) for start, part in parts]


def _header_score(row: list[Cell], below: list[Cell]) -> tuple[float, int]:
    """A month over another, or in the last row, is a date and heads nothing."""
    cells = filled(row)
    words = [cell for cell in cells if isinstance(cell, str) and parse_numeral(cell) is None]
    known = sum(1.5 if fold(word).replace(" ", "_") in _FORMAT_NAMES else is_header_word(word) for word in words)
    heading = (
        cell for cell, under in zip_longest(row, below, fillvalue="") if below and not parse_month(text_of(under))
    )
    months = {
        found[:3]
        for word in heading
        if parse_numeral(word) is None and (found := parse_month(str(word))) and not found.rest
    }
    known += 1.5 * len(months) if len(months) > 2 or (len(months) > 1 and len(words) == len(cells) > 2 and known) else 0
    return known - (len(cells) - len(words)), len(words)


def _likely_header(sheet: Sheet, rows: Rows) -> int:
    first = next(iter(rows))
    declared = TABLES[sheet.name].names if sheet.name in TABLES else ["commodity"]
    if rows[first][0] in declared and len(filled(rows[first])) > 1:
        return first  # the nutrition table's other headers are any names at all
    scores = dict(zip(rows, starmap(_header_score, pairwise([*rows.values(), []])), strict=True))
    widest = max(len(filled(row)) for row in rows.values())
    best = max(scores, key=lambda number: (scores[number][1] > 1 or widest < 2, scores[number][0]))
    plausible = [number for number, (known, words) in scores.items() if known >= 0 and words >= 0.6 * widest]
    fallback = next(iter(plausible), first)
    # One known word in a row of data ("Port", "Depot") must not outrank a real header above it.
    is_outranked = scores[best][0] <= 1 and fallback < best and scores[fallback][1] >= max(2, scores[best][1])
    return best if scores[best][0] > 0 and not is_outranked else fallback


def _block(sheet: Sheet, first_column: int, rows: Rows, dialogue: Dialogue, number: int) -> Block:
    """`number` tells apart the tables of a sheet that has several."""
    early = {at: rows[at] for at in list(rows)[:HEADER_WITHIN]}
    name = sheet.name
    source = sheet.source
    likely = _likely_header(sheet, early)
    if number:
        titles = [text_of(filled(row)[0]) for at, row in early.items() if at < likely]
        name = titles[-1] if titles else name
        source += f", {shorten(name, 30) if titles else f'table {number}'}"
    said = {at: f"{at}: {shorten(', '.join(map(text_of, filled(row))), 50)}" for at, row in early.items()}
    options = {text.lower(): f"Row {text}" for text in said.values()}
    place = Place(source, f"{lasting_name(sheet.name)} {number}")
    answer = dialogue.choose("table", place, "header", "Header row", options, said[likely].lower())
    header_row = int(str(answer).partition(":")[0])
    above = [(at, filled(row)) for at, row in early.items() if at < header_row]
    body = {at: row for at, row in rows.items() if at > header_row}
    _check_widths(sheet, len(rows[header_row]), body, dialogue)
    header = with_further_lines(source, [text_of(cell) for cell in rows[header_row]], body, dialogue)

    columns: dict[str, np.ndarray] = {}
    positions = {}
    for at, (label, *cells) in enumerate(zip_longest(header, *body.values(), fillvalue=""), first_column):
        if label or cells.count("") < len(cells):
            title = str(label) or f"column {xl_col_to_name(at)}"
            while title in columns:
                title += f" ({xl_col_to_name(at)})"
            columns[title] = _plain(cells)
            positions[title] = at
    for label, owner in _owners(above):
        if not any(key_of(label) in key_of(title) for title in columns):
            columns[label] = np.full(len(body), owner, object)
    numbers = np.array(list(body), np.int64)
    return Block(sheet, name, Place(source, _shape(list(columns))), above, header_row, columns, numbers, positions)


def _owners(above: list[tuple[int, list[Cell]]]) -> list[tuple[str, str]]:
    """A line such as "Supplier: Port" over a table says what a column would on each of its rows."""
    lines = (_OWNER.fullmatch(" ".join(map(text_of, cells))) for _, cells in above)
    return [(found[1], found[2]) for found in lines if found]


def _check_widths(sheet: Sheet, width: int, body: Rows, dialogue: Dialogue) -> None:
    """In a text file, a row longer than its header has usually had a name or number split in two."""
    if not sheet.separator:
        return
    suspects = [number for number, row in body.items() if len(row) > width]
    if len(suspects) == len(body) and len({len(row) for row in body.values()}) == 1:
        suspects = [number for number in suspects if filled(body[number][width:])]
    for number in suspects[:20]:
        if len(filled(body[number])) > 1:
            message = f"The row has {len(body[number])} cells, but the header has {width}."
            remedy = f"Put quotation marks around any name or number that holds “{sheet.separator}”."
            dialogue.error(sheet.source, number, "", message, remedy)
