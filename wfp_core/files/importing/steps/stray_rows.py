"""Leave out the rows of a table that are not data: totals, repeated headers, banners and footnotes."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, filled, for_each_distinct
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.sheet import Cell
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.unit_phrases import unit_phrase
from wfp_core.files.importing.spelling.units import says_only_units
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.quantities import quantity_of
from wfp_core.scenario.cells import text_of
from wfp_core.wording import listing, quoted, shorten

_TOTAL = re.compile(r"\b((grand|sub|sous)[ -]?)?(totals?|totaux|sum|somme|المجموع|مجموع|الاجمالي|اجمالي)\b")
_FOOTNOTE = re.compile(r"(sources?|notes?|nb|remarques?|prepared by|exported|generated|last updated)\b.*\w|[*#] ")
_AREA = re.compile(r"\b(region|province|governorate|district|state|zone|sector)\b")
_ALL = re.compile(r"\b(all|overall|combined|ensemble|tous|national|الكل)\b")
_PART = re.compile(r"\W*(of which|of whom|dont|منهم)\b")
_LEAVE_OUT = "Leave out as totals"
_KEEP = "Keep as data"
_TOTAL_ROW = "a total"
_UNSURE = "perhaps a total"
_FOOTNOTE_ROW = "a footnote"
_HEADING = "a heading"
BANNERS = "The heading above"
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


def names_in_use(blocks: Iterable[Block]) -> frozenset[str]:
    """All text that shares a row with other text, as names in routes and offers do, and so is no stray label."""
    found: set[Cell] = set()
    for block in blocks:
        is_shared = _names_in_each_row(block) > 1
        found.update(*(cells[is_shared] for cells in block.columns.values()))
    return frozenset(fold(str(cell)) for cell in found if _is_name(cell))


def without_stray_rows(block: Block, preset: Preset, in_use: frozenset[str], dialogue: Dialogue) -> Block:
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
    kinds |= dict.fromkeys(_unlabelled_sums(block, kinds, preset, in_use), _UNSURE)
    if unsure := [at for at, kind in kinds.items() if kind == _UNSURE]:
        is_total = _are_totals(block, unsure, dialogue)
        kinds = {
            at: _TOTAL_ROW if kind == _UNSURE else kind for at, kind in kinds.items() if is_total or kind != _UNSURE
        }
    for kind in dict.fromkeys(kinds.values()):
        own = [at for at in kinds if kinds[at] == kind]
        texts = quoted(dict.fromkeys(shorten(text_of(filled(block.row(at))[0]), 40) for at in own), 5)
        dialogue.note(block.source, f"Left out as {kind}: {texts} (row {listing(block.numbers[own], 5)}).")
    # A footnote may state a unit, as a title may.
    footnotes = [(int(block.numbers[at]), filled(block.row(at))) for at in kinds if kinds[at] == _FOOTNOTE_ROW]
    kept = np.delete(np.arange(len(block)), list(kinds))
    block = _with_banner_units(block, [at for at in kinds if kinds[at] == _HEADING])
    return replace(block, above=block.above + footnotes).only(kept) if kinds else block


def _with_banner_units(block: Block, banners: list[int]) -> Block:
    """A banner such as "Prices per kg" gives the unit of the rows under it."""
    said = {at: unit_phrase(text_of(filled(block.row(at))[0])).written for at in banners}
    if not any(said.values()):
        return block
    units = np.full(len(block), "", object)
    for at in filter(said.get, banners):
        units[at:] = re.sub(r"^in |[()]", "", said[at])
    return replace(block, columns={**block.columns, BANNERS: units})


def _unlabelled_sums(block: Block, kinds: dict[int, str], preset: Preset, in_use: frozenset[str]) -> list[int]:
    """Rows that no other table names, and that are a part of the one above, or the sum of all others or of an area."""
    counts = any(quantity_of(column).adds_up for column in preset.fields if column.name == preset.measure)
    names = next((block.texts(header) for header in block.headers if not block.is_numeric(header)), None)
    rows = np.delete(np.arange(len(block)), list(kinds))
    if not counts or preset.links_names or block.has_required_columns or names is None or not block.figures:
        return []
    figures = [for_each_distinct(block.columns[header][rows], _value).astype(float) for header in block.figures]
    labels = for_each_distinct(names[rows], fold)
    is_free = (
        for_each_distinct(labels, lambda label: label not in in_use).astype(bool)
        & ~pd.Series(labels).duplicated(keep=False).to_numpy()
    )
    is_sum = for_each_distinct(labels, lambda label: bool(_PART.match(label))).astype(bool)
    is_area = for_each_distinct(labels, lambda label: bool(_AREA.search(label))).astype(bool)
    # Two round figures often add up to a third by chance.
    fewest = np.array([2 if _ALL.search(label) else 3 for label in labels[[0, -1]]]) if len(rows) else 0
    for values in [max(figures, key=np.sum)] if len(rows) > 2 else ():
        is_sum[[0, -1]] |= np.isclose(2 * values[[0, -1]], values.sum()) & (np.count_nonzero(values) > fewest)
        areas = np.flatnonzero(is_area).tolist()
        for before, at, after in zip([-1, *areas], areas, [*areas[1:], len(rows)], strict=False):
            runs = values[before + 1 : at], values[at + 1 : after]
            is_sum[at] |= any(len(run) > 1 and values[at] > 0 and math.isclose(run.sum(), values[at]) for run in runs)
    return rows[is_sum & is_free].tolist()


def _value(cell: Cell) -> float:
    numeral = parse_numeral(cell)
    return max(numeral.value("."), 0.0) if numeral else 0.0


def _total(block: Block, at: int, kinds: dict[int, str], preset: Preset, in_use: frozenset[str]) -> str:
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


def _label(block: Block, at: int, last_full: int, preset: Preset, in_use: frozenset[str]) -> str:
    row = block.row(at)
    if len(row) > 1 and row == block.headers:
        return "a repeat of the header"
    alone = filled(row)
    if len(alone) != 1 or not _is_name(alone[0]) or (label := fold(str(alone[0]))) in in_use:
        return ""
    follows_gap = block.numbers[at] > (block.numbers[at - 1] if at else block.header_row) + 1
    is_prose = _FOOTNOTE.match(label) or (follows_gap and (len(label.split()) > 3 or says_only_units(label)))
    if at > last_full and is_prose and (follows_gap or ":" in label):
        return _FOOTNOTE_ROW
    is_banner = preset.links_names or (at < last_full and (preset.has_banners or _AREA.search(label)))
    return _HEADING if is_banner and not block.is_complete else ""


def _are_totals(block: Block, rows: list[int], dialogue: Dialogue) -> bool:
    numbers = block.numbers[rows].tolist()
    names = quoted((shorten(text_of(filled(block.row(at))[0]), 30) for at in rows), 4)
    prompt = f"{names} (row {listing(numbers)}) may be a total, or a part of another row. Should it count?"
    if len(rows) == 1 and _TOTAL.search(fold(names)):
        prompt = f"{names} (row {listing(numbers)}) is labelled as a total, but is not the sum of the rows above it."
    remedy = "Delete a total, or check it for a missing or mistyped figure. Or answer on the dashboard's Import page."
    answer = dialogue.choose(
        "rows", block.place, "totals", prompt, [_LEAVE_OUT, _KEEP], at=(numbers[0], ""), remedy=remedy
    )
    return answer != _KEEP
