"""Tell the rows that add up others from those that are data."""

import math
import re

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, filled, for_each_distinct
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.sheet import Cell
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.quantities import quantity_of
from wfp_core.scenario.cells import text_of
from wfp_core.wording import listing, quoted, shorten

TOTAL = re.compile(r"\b((grand|sub|sous)[ -]?)?(totals?|totaux|sum|somme|المجموع|مجموع|الاجمالي|اجمالي)\b")
AREA = re.compile(r"\b(region|province|governorate|district|state|zone|sector)\b")
_ALL = re.compile(r"\b(all|overall|combined|ensemble|tous|national|الكل)\b")
_PART = re.compile(r"\W*(of which|of whom|dont|منهم)\b")
_LEAVE_OUT = "Leave out as totals"
_KEEP = "Keep as data"
TOTAL_ROW = "a total"
UNSURE = "perhaps a total"


def is_name(cell: Cell) -> bool:
    """Text, but no total that was never calculated."""
    is_text = isinstance(cell, str) and bool(cell) and parse_numeral(cell) is None
    return is_text and not re.match(r"(?i)=(sum|subtotal|somme)\(", str(cell))


def unlabelled_sums(block: Block, kinds: dict[int, str], preset: Preset, in_use: frozenset[str]) -> list[int]:
    """Rows that no other table names, and that are a part of the one above, or the sum of all others or of an area."""
    counts = any(quantity_of(column).adds_up for column in preset.fields if column.name == preset.measure)
    named_by = block.first_text_header
    rows = np.delete(np.arange(len(block)), list(kinds))
    if not counts or preset.links_names or block.has_required_columns or named_by is None or not block.figures:
        return []
    figures = [for_each_distinct(block.columns[header][rows], _value).astype(float) for header in block.figures]
    labels = for_each_distinct(block.texts(named_by)[rows], fold)
    is_free = (
        for_each_distinct(labels, lambda label: label not in in_use).astype(bool)
        & ~pd.Series(labels).duplicated(keep=False).to_numpy()
    )
    is_sum = for_each_distinct(labels, lambda label: bool(_PART.match(label))).astype(bool)
    is_area = for_each_distinct(labels, lambda label: bool(AREA.search(label))).astype(bool)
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


def kind_of_total(block: Block, at: int, kinds: dict[int, str], preset: Preset, in_use: frozenset[str]) -> str:
    row = block.row(at)
    names = [fold(str(cell)) for cell in row if is_name(cell)]
    label = next(filter(TOTAL.search, names), "")
    is_plain = bool(TOTAL.fullmatch(label.rstrip(": ")))
    is_unlabelled = not names and row[0] == "" and 1 < at == len(block) - 1
    is_linked = preset.links_names and len(names) > 1
    if not is_unlabelled and (not label or (len(names) > 1 and not is_plain) or (label in in_use and not is_linked)):
        return ""
    if is_plain and len(names) == 1 and not any(map(parse_numeral, row)):
        return TOTAL_ROW
    above = np.delete(np.arange(at), list(kinds))
    section = above[above > max((each for each in kinds if kinds[each] == TOTAL_ROW), default=-1)]
    parts = [section, above] if len(above) else [np.arange(at + 1, len(block))]
    # Among linked names, one row equal to the one above it is no sum.
    if any(_adds_up(block, at, part) for part in parts if len(part) > is_linked) and not (
        is_linked and block.is_complete
    ):
        return TOTAL_ROW
    return UNSURE if is_plain and not is_linked and not block.is_complete else ""


def _adds_up(block: Block, at: int, rows: np.ndarray) -> bool:
    for cells in block.columns.values():
        if total := parse_numeral(cells[at]):
            parts = list(filter(None, map(parse_numeral, cells[rows])))
            sums = ((total.value(mark), sum(part.value(mark) for part in parts)) for mark in ".,")
            if parts and any(math.isclose(*pair, rel_tol=1e-4) and pair[0] for pair in sums):
                return True
    return False


def are_totals(block: Block, rows: list[int], dialogue: Dialogue) -> bool:
    numbers = block.numbers[rows].tolist()
    names = quoted((shorten(text_of(filled(block.row(at))[0]), 30) for at in rows), 4)
    prompt = f"{names} (row {listing(numbers)}) may be a total, or a part of another row. Should it count?"
    if len(rows) == 1 and TOTAL.search(fold(names)):
        prompt = f"{names} (row {listing(numbers)}) is labelled as a total, but is not the sum of the rows above it."
    remedy = "Delete a total, or check it for a missing or mistyped figure. Or answer on the dashboard's Import page."
    answer = dialogue.choose(
        "rows", block.place, "totals", prompt, [_LEAVE_OUT, _KEEP], at=(numbers[0], ""), remedy=remedy
    )
    return answer != _KEEP
