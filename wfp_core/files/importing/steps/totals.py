"""Tell the rows that add up others from those that are data."""

import math
import re

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, filled, for_each_distinct
from wfp_core.files.importing.dialogue import NONE, Dialogue, Question
from wfp_core.files.importing.opening.sheet import Cell
from wfp_core.files.importing.presets.fields import POSITION
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.headers import is_code, likeness
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.units.quantities import quantity_of
from wfp_core.scenario.cells import text_of
from wfp_core.wording import listing, quoted, shorten

TOTAL = re.compile(r"\b((grand|sub|sous)[ -]?)?(totals?|totaux|sum|somme|المجموع|مجموع|الاجمالي|اجمالي)\b")
AREA = re.compile(r"\b(region|province|governorate|district|state|zone|sector)\b")
_ALL = re.compile(r"\b(all|overall|combined|ensemble|tous|national|الكل)\b")
_PART = re.compile(r"\W*(of which|of whom|dont|منهم)\b")
_IF_UNSURE = {NONE: "Leave out as totals", "keep": "Keep as data"}
TOTAL_ROW = "a total"
UNSURE = "a total or a part"
WORKINGS = "workings under the total"


def is_name(cell: Cell) -> bool:
    """Text, but no total that was never calculated."""
    is_text = isinstance(cell, str) and bool(cell) and parse_numeral(cell) is None
    return is_text and not re.match(r"(?i)=(sum|subtotal|somme)\(", str(cell))


def says_total(cell: Cell) -> bool:
    return is_name(cell) and bool(TOTAL.search(fold(str(cell))))


def _counts(preset: Preset) -> bool:
    return any(quantity_of(column).adds_up for column in preset.fields if column.name == preset.measure)


def _amounts(block: Block) -> list[str]:
    """The columns that a total could add up."""
    return [each for each in block.figures if not is_code(each) and not any(likeness(each, axis) for axis in POSITION)]


def unlabelled_sums(block: Block, kinds: dict[int, str], preset: Preset, in_use: frozenset[str]) -> list[int]:
    """Rows that no other table names, and that are a part of the one above, or the sum of all others or of an area."""
    rows = np.delete(np.arange(len(block)), list(kinds))
    if not (_counts(preset) and block.labels and _amounts(block)) or preset.links_names or block.has_required_columns:
        return []
    figures = [for_each_distinct(block.columns[header][rows], _value).astype(float) for header in _amounts(block)]
    labels = for_each_distinct(block.texts(block.labels[0])[rows], fold)
    is_free = ~pd.Series(labels).isin(["", *in_use]).to_numpy() & ~pd.Series(labels).duplicated(keep=False).to_numpy()
    is_sum = for_each_distinct(labels, lambda label: bool(_PART.match(label))).astype(bool)
    is_area = for_each_distinct(labels, lambda label: bool(AREA.search(label))).astype(bool)
    # Two round figures often add up to a third by chance.
    if len(rows) > 2:
        values = max(figures, key=np.sum)
        fewest = np.array([2 if _ALL.search(label) else 3 for label in labels[[0, -1]]])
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
    # One price that equals the one above it is no sum, but one stock may have its subtotal.
    fewest = 2 if is_linked and not _counts(preset) else 1
    is_exported = is_linked and block.is_complete
    if not is_exported and any(_adds_up(block, at, part) for part in parts if len(part) >= fewest):
        return TOTAL_ROW
    return UNSURE if is_plain and not is_linked and not block.is_complete and _amounts(block) else ""


def _adds_up(block: Block, at: int, rows: np.ndarray) -> bool:
    for cells in block.columns.values():
        if total := parse_numeral(cells[at]):
            parts = list(filter(None, map(parse_numeral, cells[rows])))
            sums = ((total.value(mark), sum(part.value(mark) for part in parts)) for mark in ".,")
            if parts and any(math.isclose(*pair, rel_tol=1e-4) and pair[0] for pair in sums):
                return True
    return False


def label_of(block: Block, at: int) -> str:
    cells = filled(block.row(at))
    return shorten(text_of(next(filter(is_name, cells), cells[0] if cells else "")), 40)


def under_the_total(block: Block, kinds: dict[int, str]) -> dict[int, str]:
    """Rows under a grand total are workings. Under a plain one, they may be."""
    last = max((at for at in kinds if kinds[at] == TOTAL_ROW), default=0)
    label = fold(label_of(block, last)) if last else ""
    kind = WORKINGS if label in ("grand total", "total general") else UNSURE if label == "total" else ""
    return {at: kind for at in range(last + 1, len(block)) if kind and at not in kinds}


def are_no_data(block: Block, doubted: dict[int, str], dialogue: Dialogue) -> bool:
    numbers = block.numbers[list(doubted)].tolist()
    labels = [label_of(block, at) for at in doubted]
    what = f"{quoted(labels, 4)} (row {listing(numbers)})"
    prompt = f"{what} may be a total, workings under one, or a part of another row. Should it count?"
    if len(labels) == 1 and TOTAL.search(fold(what)):
        prompt = f"{what} is labelled as a total, but is not the sum of the rows above it."
    default = None if UNSURE in doubted.values() else NONE
    question = Question("rows", block.place, "totals", prompt, _IF_UNSURE, default, is_offered=True, seen=tuple(labels))
    return dialogue.insist(question, (numbers[0], ""), "Delete a total, or check it for a mistyped figure.") != "keep"
