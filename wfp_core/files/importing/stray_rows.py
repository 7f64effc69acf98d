"""Leave out the rows of a table that are not data: totals, repeated headers, banners and footnotes."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace

from wfp_core.files.importing.blocks import Block, filled
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.numerals import parse_numeral
from wfp_core.files.importing.unpack.sheet import Cell
from wfp_core.files.importing.vocabulary import fold
from wfp_core.scenario.cells import text_of
from wfp_core.wording import shorten

_TOTAL = re.compile(r"\b((grand|sub|sous)[ -]?)?(totals?|totaux|sum|somme|المجموع|مجموع|الاجمالي|اجمالي)\b")
_FOOTNOTE = re.compile(r"(sources?|notes?|nb|remarques?|prepared by|exported|generated|last updated)\b.*\w|[*#] ")
_AREA = re.compile(r"\b(region|province|governorate|district|state|zone|sector)\b")
_LEAVE_OUT, _KEEP = "Leave it out as a total", "Keep it as data"


def _words(row: list[Cell]) -> list[str]:
    return [cell for cell in row if isinstance(cell, str) and cell and parse_numeral(cell) is None]


def _names(row: list[Cell]) -> list[str]:
    """The text cells, less any totals that were never calculated."""
    return [word for word in _words(row) if not re.match(r"(?i)=(sum|subtotal|somme)\(", word)]


def names_in_use(blocks: Iterable[Block]) -> set[str]:
    """All text that shares a row with other text, as names in routes and offers do, and so is no stray label."""
    rows = (_names(row) for block in blocks for row in block.rows)
    return {fold(name) for name in {name for names in rows if len(names) > 1 for name in names}}


def _adds_up(row: list[Cell], above: list[list[Cell]]) -> bool:
    for column, cell in enumerate(row):
        if total := parse_numeral(cell):
            parts = [numeral for other in above if (numeral := parse_numeral(other[column]))]
            sums = ((total.value(mark), sum(part.value(mark) for part in parts)) for mark in ".,")
            if parts and any(math.isclose(*pair, rel_tol=1e-4) for pair in sums):
                return True
    return False


def without_stray_rows(block: Block, in_use: set[str], needs_two_names: bool, dialogue: Dialogue) -> Block:
    """`needs_two_names` is true for routes and offers, where a lone unknown word can only be a banner."""
    dropped: dict[int, str] = {}
    kept: list[list[Cell]] = []
    section, previous = 0, block.header_row
    last_full = max((at for at, row in enumerate(block.rows) if len(filled(row)) > 1), default=-1)
    for at, (number, row) in enumerate(zip(block.numbers, block.rows, strict=True)):
        names, follows_gap, previous = _names(row), number > previous + 1, number
        label = next((name for name in map(fold, names) if _TOTAL.search(name)), fold(names[0]) if names else "")
        is_total, is_alone = bool(_TOTAL.fullmatch(label.rstrip(": "))), len(filled(row)) == 1
        is_spare = label not in in_use and (len(names) <= 1 or (is_total and not needs_two_names))
        if len(names) > 1 and row == block.headers:
            dropped[number] = "repeats the header"
        elif is_spare and (
            _TOTAL.search(label) or (not names and row[0] == "" and len(kept) > 1 and at == len(block.rows) - 1)
        ):
            sums = kept[section:], kept, [] if kept else block.rows[at + 1 :]
            is_bare = is_total and len(names) == 1 and not any(map(parse_numeral, row))
            if is_bare or any(_adds_up(row, part) for part in sums):
                dropped[number], section = "is a total", len(kept)
            elif is_total and not block.is_complete and _is_total(block, number, dialogue):
                dropped[number] = "is a total"
        elif is_spare and is_alone and names:
            is_prose = _FOOTNOTE.match(label) or (follows_gap and len(label.split()) > 3)
            if at > last_full and is_prose and (follows_gap or ":" in label):
                dropped[number] = "is a footnote"
            elif not block.is_complete and (needs_two_names or (at < last_full and _AREA.search(label))):
                dropped[number] = "is a heading"
        if number in dropped:
            text = shorten(text_of(filled(row)[0]), 40)
            dialogue.note(block.source, f"“{text}” {dropped[number]}, and was left out.", row=number)
        else:
            kept.append(row)
    # A footnote may state a unit, as a title may.
    rows = zip(block.numbers, block.rows, strict=True)
    footnotes = [(number, filled(row)) for number, row in rows if dropped.get(number) == "is a footnote"]
    return replace(block, above=block.above + footnotes).without(set(dropped)) if dropped else block


def _is_total(block: Block, number: int, dialogue: Dialogue) -> bool:
    message = "The row is labelled as a total, but is not the sum of the rows above it."
    answer = dialogue.ask(block.source, f"row {number}", f"Row {number}: {message}", [_LEAVE_OUT, _KEEP])
    if answer is None:
        dialogue.error(block.source, number, "", message, "Delete the row, or check for a missing or mistyped figure.")
    return answer != _KEEP
