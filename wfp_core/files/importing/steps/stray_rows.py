"""Leave out the rows of a table that are not data: totals, repeated headers, banners and footnotes."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from wfp_core.files.importing.block import Block, filled, for_each_distinct
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.sheet import Cell
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.cells import text_of
from wfp_core.wording import count, listing, shorten

_TOTAL = re.compile(r"\b((grand|sub|sous)[ -]?)?(totals?|totaux|sum|somme|المجموع|مجموع|الاجمالي|اجمالي)\b")
_FOOTNOTE = re.compile(r"(sources?|notes?|nb|remarques?|prepared by|exported|generated|last updated)\b.*\w|[*#] ")
_AREA = re.compile(r"\b(region|province|governorate|district|state|zone|sector)\b")
_LEAVE_OUT, _KEEP = "Leave out as totals", "Keep as data"
_TOTAL_ROW, _UNSURE, _FOOTNOTE_ROW = "a total", "perhaps a total", "a footnote"
# A label on more rows than this is a name, such as a market called Total, unless its figures add up at first.
MOST_TOTALS_TRIED = 20


def _is_name(cell: Cell) -> bool:
    """Text, but no total that was never calculated."""
    is_text = isinstance(cell, str) and bool(cell) and parse_numeral(cell) is None
    return is_text and not re.match(r"(?i)=(sum|subtotal|somme)\(", str(cell))


def _names_in_each_row(block: Block) -> np.ndarray:
    return sum(
        (for_each_distinct(cells, _is_name).astype(int) for cells in block.columns.values()), np.zeros(len(block))
    )


def names_in_use(blocks: Iterable[Block]) -> set[str]:
    """All text that shares a row with other text, as names in routes and offers do, and so is no stray label."""
    found: set[Cell] = set()
    for block in blocks:
        is_shared = _names_in_each_row(block) > 1
        found.update(*(cells[is_shared] for cells in block.columns.values()))
    return {fold(str(cell)) for cell in found if _is_name(cell)}


def without_stray_rows(block: Block, preset: Preset, in_use: set[str], dialogue: Dialogue) -> Block:
    if not len(block) or block.sheet.ready:
        return block
    cells_filled = np.sum([cells != "" for cells in block.columns.values()], axis=0)
    is_suspect = (cells_filled == 1) | (block.texts(block.headers[0]) == block.headers[0])
    is_suspect[-1] = True
    for cells in block.columns.values():
        is_suspect |= for_each_distinct(cells, lambda cell: _is_name(cell) and bool(_TOTAL.search(fold(cell)))).astype(
            bool
        )
    last_full = int(np.flatnonzero(cells_filled > 1).max(initial=-1))

    kinds: dict[int, str] = {}
    misses = 0
    for at in np.flatnonzero(is_suspect).tolist():
        kind = _total(block, at, kinds, preset, in_use) if misses < MOST_TOTALS_TRIED else ""
        misses += kind != _TOTAL_ROW and cells_filled[at] > 1
        if kind := kind or _label(block, at, last_full, preset, in_use):
            kinds[at] = kind
    if unsure := [at for at, kind in kinds.items() if kind == _UNSURE]:
        is_total = _are_totals(block, unsure, dialogue)
        kinds = {
            at: _TOTAL_ROW if kind == _UNSURE else kind for at, kind in kinds.items() if is_total or kind != _UNSURE
        }
    for kind in dict.fromkeys(kinds.values()):
        own = [at for at in kinds if kinds[at] == kind]
        texts = listing(dict.fromkeys(f"“{shorten(text_of(filled(block.row(at))[0]), 40)}”" for at in own), 5)
        dialogue.note(block.source, f"Left out as {kind}: {texts} (row {listing(block.numbers[own], 5)}).")
    # A footnote may state a unit, as a title may.
    footnotes = [(int(block.numbers[at]), filled(block.row(at))) for at in kinds if kinds[at] == _FOOTNOTE_ROW]
    kept = np.delete(np.arange(len(block)), list(kinds))
    return replace(block, above=block.above + footnotes).only(kept) if kinds else block


def _total(block: Block, at: int, kinds: dict[int, str], preset: Preset, in_use: set[str]) -> str:
    row = block.row(at)
    names = [fold(str(cell)) for cell in row if _is_name(cell)]
    label = next(filter(_TOTAL.search, names), "")
    is_plain = bool(_TOTAL.fullmatch(label.rstrip(": ")))
    is_unlabelled = not names and row[0] == "" and 1 < at == len(block) - 1
    is_linked = preset.links_names and len(names) > 1
    if not is_unlabelled and (not label or (len(names) > 1 and not is_plain) or (label in in_use and not is_linked)):
        return ""
    if is_plain and len(names) == 1 and not any(map(parse_numeral, row)):
        return _TOTAL_ROW
    above = np.delete(np.arange(at), list(kinds))
    section = above[above > max((each for each in kinds if kinds[each] == _TOTAL_ROW), default=-1)]
    parts = [section, above] if len(above) else [np.arange(at + 1, len(block))]
    # Among linked names, one row equal to the one above it is no sum.
    if any(_adds_up(block, at, part) for part in parts if len(part) > is_linked) and not (
        is_linked and block.is_complete
    ):
        return _TOTAL_ROW
    return _UNSURE if is_plain and not is_linked and not block.is_complete else ""


def _adds_up(block: Block, at: int, rows: np.ndarray) -> bool:
    for cells in block.columns.values():
        if total := parse_numeral(cells[at]):
            parts = list(filter(None, map(parse_numeral, cells[rows])))
            sums = ((total.value(mark), sum(part.value(mark) for part in parts)) for mark in ".,")
            if parts and any(math.isclose(*pair, rel_tol=1e-4) and pair[0] for pair in sums):
                return True
    return False


def _label(block: Block, at: int, last_full: int, preset: Preset, in_use: set[str]) -> str:
    row = block.row(at)
    if len(row) > 1 and row == block.headers:
        return "a repeat of the header"
    alone = filled(row)
    if len(alone) != 1 or not _is_name(alone[0]) or (label := fold(str(alone[0]))) in in_use:
        return ""
    follows_gap = block.numbers[at] > (block.numbers[at - 1] if at else block.header_row) + 1
    is_prose = _FOOTNOTE.match(label) or (follows_gap and len(label.split()) > 3)
    if at > last_full and is_prose and (follows_gap or ":" in label):
        return _FOOTNOTE_ROW
    is_banner = preset.links_names or (at < last_full and (preset.has_banners or _AREA.search(label)))
    return "a heading" if is_banner and not block.is_complete else ""


def _are_totals(block: Block, rows: list[int], dialogue: Dialogue) -> bool:
    numbers = block.numbers[rows].tolist()
    prompt = (
        f"Labelled as a total, but is not the sum of the rows above it: {count(len(rows), 'row')} ({listing(numbers)})."
    )
    remedy = "Delete the row, or check for a missing or mistyped figure."
    answer = dialogue.choose(
        "rows", block.place, "totals", prompt, [_LEAVE_OUT, _KEEP], at=(numbers[0], ""), remedy=remedy
    )
    return answer != _KEEP
