"""Ask about what the user cannot see in a workbook, or has struck through."""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags
from wfp_core.files.importing.block import Block, filled
from wfp_core.files.importing.dialogue import NONE, Dialogue
from wfp_core.files.importing.spelling.headers import is_header_word
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.scenario.cells import text_of
from wfp_core.wording import count, listing

_IF_UNSEEN = {NONE: "Leave them out", "keep": "Use them"}


def visible_part(dialogue: Dialogue, block: Block) -> Block:
    is_hidden = np.isin(block.numbers, list(block.sheet.hidden_rows))
    if _are_left_out(dialogue, block, is_hidden, "hidden or filtered out"):
        block = block.only(~is_hidden)
    if block.sheet.struck_cells:
        block = _without_struck_cells(dialogue, block)
    return _without_unseen_columns(dialogue, block)


def _are_left_out(dialogue: Dialogue, block: Block, is_marked: Flags, how: str) -> bool:
    rows = np.flatnonzero(is_marked)
    if not len(rows):
        return False
    examples = listing((" ".join(map(text_of, filled(block.row(at))[:2])) for at in rows[:5]), 5)
    what = f"{count(len(rows), 'row')} {'is' if len(rows) == 1 else 'are'} {how}"
    prompt = f"{what}: {examples}{'…' if len(rows) > 5 else ''} (row {listing(block.numbers[rows], 5)})."
    remedy = "Delete those rows or show them plainly."
    names = block.texts((block.labels or block.headers)[0])[rows]
    if dialogue.choose("rows", block.place, how, prompt, _IF_UNSEEN, remedy=remedy, seen=sorted({*names})) == "keep":
        return False
    dialogue.note(block.source, f"Left out: {prompt}")
    return True


def _without_struck_cells(dialogue: Dialogue, block: Block) -> Block:
    """A row goes with its name or with all its figures. Otherwise only the struck figures do."""
    numbers = block.numbers.tolist()
    struck = block.sheet.struck_cells
    if not block.positions:  # it has been laid out anew
        is_whole = np.isin(numbers, [number for number, _ in struck])
        return block.only(~is_whole) if _are_left_out(dialogue, block, is_whole, "struck through") else block
    headers = [header for header in block.headers if header in block.positions]
    is_struck = np.array([[(number, block.positions[each]) in struck for number in numbers] for each in headers], bool)
    is_figure = np.array([[bool(parse_numeral(cell)) for cell in block.columns[each]] for each in headers], bool)
    is_marked = is_struck.any(axis=0)
    is_whole = is_marked & ((is_struck & ~is_figure).any(axis=0) | ~(is_figure & ~is_struck).any(axis=0))
    if _are_left_out(dialogue, block, is_marked & ~is_whole, "partly struck through, and would lose those figures"):
        is_lost = dict(zip(headers, is_struck & ~is_whole, strict=True))
        blanked = {each: np.where(is_lost[each], "", block.columns[each]) for each in headers}
        block = replace(block, columns={**block.columns, **blanked})
    return block.only(~is_whole) if _are_left_out(dialogue, block, is_whole, "struck through") else block


def _without_unseen_columns(dialogue: Dialogue, block: Block) -> Block:
    sheet = block.sheet
    struck = {at for number, at in sheet.struck_cells if number == block.header_row}
    unseen = [header for header, at in block.positions.items() if at in sheet.hidden_columns | struck]
    matter = [each for each in unseen if block.sample(each) and (block.is_numeric(each) or is_header_word(each))]
    if not matter:
        return block
    how = "hidden or struck through" if struck else "hidden"
    prompt = f"These columns are {how}: {listing(matter)}."
    remedy = "Delete or show them."
    if dialogue.choose("columns", block.place, "hidden", prompt, _IF_UNSEEN, remedy=remedy, seen=matter) == "keep":
        return block
    dialogue.note(block.source, f"Left out the {how} columns {listing(matter)}.")
    seen = {name: cells for name, cells in block.columns.items() if name not in matter}
    return replace(block, columns=seen) if seen else block.only(np.zeros(len(block), bool))
