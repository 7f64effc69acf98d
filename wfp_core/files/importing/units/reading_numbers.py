"""Read a column of numbers: settle its decimal mark, its merged cells, and the cells that are no number."""

import re
from typing import NamedTuple

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.files.importing.dialogue import NONE, Question
from wfp_core.files.importing.opening.sheet import Shown
from wfp_core.files.importing.spelling.choices import NO_VALUE
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.numerals import Numeral
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.units.measured import Measured
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import words
from wfp_core.wording import count, listing, quoted, shorten

MOST_CELLS_NAMED = 20
_NO_LIMIT = words("unlimited, no limit, illimite, ∞")
_NO_VALUE = (*NO_VALUE, "tr", "trace")
_IF_UNREADABLE = {"keep": "Keep them, and I will mend them in the tables", NONE: "Leave them blank"}
_IF_MERGED = {"whole": "Each cell gets the whole figure", "shared": "The cells share the figure equally"}
_MARKS = {".": "The point is the decimal mark", ",": "The comma is the decimal mark"}


class Figures(NamedTuple):
    """A column by its distinct cells: each one's value (NaN for none), units, and text if it stays text.

    `which` says which of them each row has.
    """

    values: Floats
    units: list[Heading | None]
    texts: dict[int, str]
    which: Ints


def read_figures(figure: Measured) -> Figures:
    quantity = figure.quantity
    which, cells, numerals = figure.block.numerals(figure.header)
    mark = _decimal_mark(figure)
    values = np.array([numeral.value(mark) if numeral else np.nan for numeral in numerals], float)
    spans = np.array([cell.span if isinstance(cell, Shown) else 1 for cell in cells])
    if (spans > 1).any() and _is_shared(figure, spans[which] > 1):
        values = (values / spans).round(0 if quantity.is_whole else 6)

    blanks = set(_NO_LIMIT if quantity.may_be_unlimited else ())
    blanks |= set(_NO_VALUE if quantity.dash_is_blank or figure.is_lenient else ())
    odd = {at: text_of(cell) for at, cell in enumerate(cells) if cell != "" and numerals[at] is None}
    if harmless := [text for text in odd.values() if fold(text) in blanks]:
        figure.note(f"Read {quoted(harmless)} as blank.")
    odd = {at: text for at, text in odd.items() if fold(text) not in blanks}
    texts = odd if odd and not _are_left_blank(figure, odd, which) else {}
    return Figures(values, [numeral.units if numeral else None for numeral in numerals], texts, which)


def _is_shared(figure: Measured, is_merged: np.ndarray) -> bool:
    header = figure.header
    rows = np.unique(figure.block.numbers[is_merged]).tolist()
    prompt = f"In {header}, one figure is merged over several cells (row {listing(rows, 6)})."
    remedy = "Unmerge them and give each its own figure."
    answer = figure.choose(f"merged {header}", prompt, _IF_MERGED, None, rows[0], remedy)
    if answer:
        figure.note(f"Merged cells: {_IF_MERGED[answer].lower()}.")
    return answer == "shared"


def _are_left_blank(figure: Measured, odd: dict[int, str], which: Ints) -> bool:
    block = figure.block
    header = figure.header
    rows = np.flatnonzero(np.isin(which, list(odd)))
    examples = f"{quoted((shorten(text, 30) for text in odd.values()), 4)} (row {listing(block.numbers[rows], 5)})"
    prompt = f"Column {header} has {count(len(rows), 'cell')} with no number: {examples}."
    question = Question("units", block.place, f"text in {header}", prompt, _IF_UNREADABLE, seen=tuple(odd.values()))
    if (answer := figure.draft.dialogue.put(question)) == NONE:
        figure.note(f"Left blank, as you chose: {examples}.")
    for at in rows[:MOST_CELLS_NAMED] if answer is None else ():
        text = odd[which[at]]
        remedy = "Enter a number. Leave the cell blank only if there is no such value or limit."
        if text.startswith(("=", "#")):
            remedy = "Open the file in a spreadsheet, mend any broken formula, and save it with its results."
        under = block.written_under[at] if block.written_under is not None and header in block.pinned.values() else ""
        message = f"“{text}” is not a number."
        figure.draft.dialogue.error(block.source, int(block.numbers[at]), under or header, message, remedy)
    return answer == NONE


def _decimal_mark(figure: Measured) -> str:
    block = figure.block
    header = figure.header
    which, cells, numerals = block.numerals(header)
    unclear = {at: numeral for at, numeral in enumerate(numerals) if numeral and numeral.is_ambiguous}
    own = {numeral.clue for numeral in numerals if numeral and numeral.clue}
    if not unclear:
        if "," in own:
            figure.note("The comma was read as the decimal mark.")
        return "."
    at, first = next(iter(unclear.items()))
    spelled = list(map(text_of, cells))
    mark = _inferred_mark(figure, own, list(unclear.values()), spelled)
    if mark == "." and block.sheet.separator == "," and not any("," in each for each in spelled):
        return mark  # the format's own way
    prompt = f"“{spelled[at]}” could be {' or '.join(text_of(first.value(each)) for each in _MARKS)}, in {header}."
    remedy = "Write it without a thousands separator, or with more or fewer than three decimals."
    answer = figure.choose(f"decimals in {header}", prompt, _MARKS, mark, int(block.numbers[which == at][0]), remedy)
    if answer:
        figure.note(f"“{spelled[at]}” was read as {text_of(first.value(answer))}, and likewise the rest of the column.")
    return answer or "."


def _inferred_mark(figure: Measured, own: set[str], unclear: list[Numeral], spelled: list[str]) -> str | None:
    """The nearest evidence wins: the column, what it measures, the sheet, then other sheets saved the same way."""
    block = figure.block
    if own:
        return min(own) if len(own) == 1 else None
    possible = [mark for mark in ".," if all(abs(numeral.value(mark)) <= figure.column.high for numeral in unclear)]
    thousands = [mark for mark in ".," if all(abs(numeral.value(mark)) >= 1000 for numeral in unclear)]
    if len(possible) == 1:
        return possible[0]
    alike = [other for other in figure.draft.outline.kinds if other.sheet.separator == block.sheet.separator]
    marks = block.decimal_marks or {mark for other in alike for mark in other.decimal_marks}
    if figure.quantity.is_whole and thousands:
        return thousands[0] if thousands == ["."] or "." not in block.decimal_marks else None
    # Among whole numbers, 1.200 may well be a thousand two hundred: no program pads only some cells with zeros.
    is_padded = any(re.search(r"\.\d\d0\b", text) for text in spelled) and any(text.isdecimal() for text in spelled)
    if is_padded and not block.decimal_marks and marks != {","}:
        return None
    if len(marks) == 1:
        return min(marks)
    return "." if block.sheet.separator == "," and thousands == [","] else None
