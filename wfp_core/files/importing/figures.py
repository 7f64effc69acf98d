"""Read a column of numbers: settle its decimal mark, and name each cell that is no number."""

import re

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.numerals import Numeral, parse_numeral
from wfp_core.files.importing.unpack.sheet import Cell
from wfp_core.files.importing.vocabulary import fold
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.wording import count, listing, shorten

_NO_LIMIT = words("unlimited, no limit, illimite, ∞")
_NO_VALUE = words("-, --, –, —, n/a, na, n.a., nd, null, none, not sold, not available, tr, trace")
_BLANK, _AS_TEXT = "Leave them blank", "Keep them, and I will mend them in the tables"


def read_figures(
    draft: Draft, block: Block, header: str, column: Column, dash_is_blank: bool = False
) -> list[tuple[object, Numeral | None]]:
    """Each cell's number, blank or text, with what it was read from."""
    cells = block.cells(header)
    numerals = [None if cell == "" else parse_numeral(cell) for cell in cells]
    mark = _decimal_mark(draft, block, header, column, cells, numerals)
    blanks = {
        *(_NO_LIMIT if column.name.startswith(("capacity", "max", "budget")) else ()),
        *(_NO_VALUE * dash_is_blank),
    }
    odd = {at: text_of(cell) for at, cell in enumerate(cells) if cell != "" and numerals[at] is None}
    if harmless := dict.fromkeys(f"“{text}”" for text in odd.values() if fold(text) in blanks):
        draft.dialogue.note(block.source, f"Read {listing(harmless)} as blank.", header)
    unread = _unreadable(draft, block, header, {at: text for at, text in odd.items() if fold(text) not in blanks})
    return [(numeral.value(mark) if numeral else unread.get(at, ""), numeral) for at, numeral in enumerate(numerals)]


def _unreadable(draft: Draft, block: Block, header: str, odd: dict[int, str]) -> dict[int, str]:
    if not odd:
        return {}
    examples = listing(dict.fromkeys(f"“{shorten(text, 30)}”" for text in odd.values()), 4)
    rows = listing((block.numbers[at] for at in odd), 5)
    prompt = f"Column {header} has {count(len(odd), 'cell')} with no number: {examples} (row {rows})."
    answer = draft.dialogue.ask(block.source, f"text in {header}", prompt, [_AS_TEXT, _BLANK])
    if answer == _BLANK:
        draft.dialogue.note(block.source, f"Left blank, as you chose: {examples} (row {rows}).", header)
        return {}
    for at, text in odd.items() if answer is None else ():
        remedy = "Enter a number. Leave the cell blank only if there is no such value or limit."
        if text.startswith(("=", "#")):
            remedy = (
                "Open the file in a spreadsheet, mend any broken formula, and save it so that it holds the results."
            )
        draft.dialogue.error(block.source, block.numbers[at], header, f"“{text}” is not a number.", remedy)
    return odd


def _decimal_mark(
    draft: Draft, block: Block, header: str, column: Column, cells: list[Cell], numerals: list[Numeral | None]
) -> str:
    unclear = {at: numeral for at, numeral in enumerate(numerals) if numeral and numeral.is_ambiguous}
    own = {numeral.clue for numeral in numerals if numeral and numeral.clue}
    if not unclear:
        if "," in own:
            draft.dialogue.note(block.source, "The comma was read as the decimal mark.", header)
        return "."
    at, first = next(iter(unclear.items()))
    text, spelled = text_of(cells[at]), [text_of(cell) for cell in cells]
    mark = _inferred_mark(draft, block, column, own, list(unclear.values()), spelled)
    if mark == "." and block.separator == "," and not any("," in each for each in spelled):
        return mark  # plain format 1
    readings = {f"{text} means {text_of(first.value(each))}": each for each in ".,"}
    default = next((reading for reading, each in readings.items() if each == mark), None)
    answer = draft.dialogue.ask(block.source, f"decimals in {header}", f"In column {header}:", list(readings), default)
    if answer is None:
        either = " or ".join(text_of(first.value(each)) for each in ".,")
        message = f"“{text}” could be {either}, and nothing else settles it."
        remedy = "Write it without a thousands separator, or with more or fewer than three decimals."
        draft.dialogue.error(block.source, block.numbers[at], header, message, remedy)
        return "."
    draft.dialogue.note(block.source, f"{answer}, and likewise for the rest of the column.", header)
    return readings[answer]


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
    alike = [other for other in draft.blocks if other.separator == block.separator]
    marks = block.decimal_marks or {mark for other in alike for mark in other.decimal_marks}
    if column.name == "people" and thousands:
        return thousands[0] if thousands == ["."] or "." not in block.decimal_marks else None
    # Among whole numbers, 1.200 may well be a thousand two hundred: no program pads only some cells with zeros.
    is_padded = any(re.search(r"\.\d\d0\b", text) for text in spelled) and any(text.isdecimal() for text in spelled)
    if is_padded and not block.decimal_marks and marks != {","}:
        return None
    if len(marks) == 1:
        return min(marks)
    return "." if block.separator == "," and thousands == [","] else None
