"""Read a column of numbers: settle its decimal mark, its merged cells, and the cells that are no number."""

import re
from typing import NamedTuple

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Question, worded
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.opening.sheet import Shown
from wfp_core.files.importing.spelling.choices import NO_VALUE
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.numerals import Numeral
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.quantities import quantity_of
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.wording import count, listing, quoted, shorten

MOST_CELLS_NAMED = 20
_NO_LIMIT = words("unlimited, no limit, illimite, ∞")
_NO_VALUE = (*NO_VALUE, "tr", "trace")
_BLANK = "Leave them blank"
_AS_TEXT = "Keep them, and I will mend them in the tables"
_EACH = "Each cell gets the whole figure"
_SHARED = "The cells share the figure equally"


class Figures(NamedTuple):
    """A column by its distinct cells: each one's value (NaN for none), units, and text if it stays text.

    `which` says which of them each row has.
    """

    values: Floats
    units: list[Heading | None]
    texts: dict[int, str]
    which: Ints


def read_figures(draft: Draft, block: Block, header: str, column: Column, dash_is_blank: bool = False) -> Figures:
    quantity = quantity_of(column)
    which, cells, numerals = block.numerals(header)
    mark = _decimal_mark(draft, block, header, column, cells, numerals)
    values = np.array([numeral.value(mark) if numeral else np.nan for numeral in numerals], float)
    spans = np.array([cell.span if isinstance(cell, Shown) else 1 for cell in cells])
    if (spans > 1).any() and _is_shared(draft, block, header, spans[which] > 1):
        values = (values / spans).round(0 if quantity.is_whole else 6)

    blanks = set(_NO_LIMIT if quantity.may_be_unlimited else ()) | set(_NO_VALUE if dash_is_blank else ())
    odd = {at: text_of(cell) for at, cell in enumerate(cells) if cell != "" and numerals[at] is None}
    if harmless := [text for text in odd.values() if fold(text) in blanks]:
        draft.dialogue.note(block.source, f"Read {quoted(harmless)} as blank.", header)
    texts = _unreadable(draft, block, header, {at: text for at, text in odd.items() if fold(text) not in blanks}, which)
    return Figures(values, [numeral.units if numeral else None for numeral in numerals], texts, which)


def _is_shared(draft: Draft, block: Block, header: str, is_merged: np.ndarray) -> bool:
    rows = np.unique(block.numbers[is_merged]).tolist()
    prompt = f"In {header}, one figure is merged over several cells (row {listing(rows, 6)})."
    remedy = "Unmerge them and give each its own figure, or answer on the dashboard's Import page."
    answer = draft.dialogue.choose(
        "units", block.place, f"merged {header}", prompt, [_EACH, _SHARED], at=(rows[0], header), remedy=remedy
    )
    if answer:
        draft.dialogue.note(block.source, f"Merged cells: {answer.lower()}.", header)
    return answer == _SHARED


def _unreadable(draft: Draft, block: Block, header: str, odd: dict[int, str], which: Ints) -> dict[int, str]:
    if not odd:
        return {}
    rows = np.flatnonzero(np.isin(which, list(odd)))
    examples = f"{quoted((shorten(text, 30) for text in odd.values()), 4)} (row {listing(block.numbers[rows], 5)})"
    prompt = f"Column {header} has {count(len(rows), 'cell')} with no number: {examples}."
    answer = draft.dialogue.put(Question("units", block.place, f"text in {header}", prompt, worded((_AS_TEXT, _BLANK))))
    if answer == _BLANK:
        draft.dialogue.note(block.source, f"Left blank, as you chose: {examples}.", header)
        return {}
    for at in rows[:MOST_CELLS_NAMED] if answer is None else ():
        text = odd[which[at]]
        remedy = "Enter a number. Leave the cell blank only if there is no such value or limit."
        if text.startswith(("=", "#")):
            remedy = (
                "Open the file in a spreadsheet, mend any broken formula, and save it so that it holds the results."
            )
        under = (
            header if block.written_under is None or header not in block.pinned.values() else block.written_under[at]
        )
        draft.dialogue.error(block.source, int(block.numbers[at]), under, f"“{text}” is not a number.", remedy)
    return odd


def _decimal_mark(
    draft: Draft, block: Block, header: str, column: Column, cells: np.ndarray, numerals: list[Numeral | None]
) -> str:
    unclear = {at: numeral for at, numeral in enumerate(numerals) if numeral and numeral.is_ambiguous}
    own = {numeral.clue for numeral in numerals if numeral and numeral.clue}
    if not unclear:
        if "," in own:
            draft.dialogue.note(block.source, "The comma was read as the decimal mark.", header)
        return "."
    at, first = next(iter(unclear.items()))
    text = text_of(cells[at])
    spelled = list(map(text_of, cells))
    mark = _inferred_mark(draft, block, column, own, list(unclear.values()), spelled)
    if mark == "." and block.sheet.separator == "," and not any("," in each for each in spelled):
        return mark  # the format's own way
    readings = {"The point is the decimal mark": ".", "The comma is the decimal mark": ","}
    default = next((reading for reading, each in readings.items() if each == mark), None)
    prompt = f"“{text}” could be {' or '.join(text_of(first.value(each)) for each in '.,')}, in {header}."
    remedy = "Write it without a thousands separator, or with more or fewer than three decimals."
    place = int(block.numbers[np.argmax(block.columns[header] == cells[at])]), header
    answer = draft.dialogue.choose(
        "units", block.place, f"decimals in {header}", prompt, list(readings), default, at=place, remedy=remedy
    )
    if answer:
        message = f"“{text}” was read as {text_of(first.value(readings[answer]))}, and likewise the rest of the column."
        draft.dialogue.note(block.source, message, header)
    return readings.get(answer or "", ".")


def _inferred_mark(
    draft: Draft, block: Block, column: Column, own: set[str], unclear: list[Numeral], spelled: list[str]
) -> str | None:
    """The nearest evidence wins: the column, what it measures, the sheet, then other sheets saved the same way."""
    if own:
        return min(own) if len(own) == 1 else None
    possible = [mark for mark in ".," if all(abs(numeral.value(mark)) <= column.high for numeral in unclear)]
    thousands = [mark for mark in ".," if all(abs(numeral.value(mark)) >= 1000 for numeral in unclear)]
    if len(possible) == 1:
        return possible[0]
    alike = [other for other in draft.blocks if other.sheet.separator == block.sheet.separator]
    marks = block.decimal_marks or {mark for other in alike for mark in other.decimal_marks}
    if quantity_of(column).is_whole and thousands:
        return thousands[0] if thousands == ["."] or "." not in block.decimal_marks else None
    # Among whole numbers, 1.200 may well be a thousand two hundred: no program pads only some cells with zeros.
    is_padded = any(re.search(r"\.\d\d0\b", text) for text in spelled) and any(text.isdecimal() for text in spelled)
    if is_padded and not block.decimal_marks and marks != {","}:
        return None
    if len(marks) == 1:
        return min(marks)
    return "." if block.sheet.separator == "," and thousands == [","] else None
