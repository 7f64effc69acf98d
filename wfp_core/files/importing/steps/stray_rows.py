"""Leave out the rows of a table that are not data: totals, repeated headers, banners and footnotes."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from wfp_core.files.importing.block import Block, filled, for_each_distinct
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.opening.sheet import Cell
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.unit_phrases import says_only_units, unit_phrase
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps.totals import (
    AREA,
    TOTAL,
    TOTAL_ROW,
    UNSURE,
    are_totals,
    is_name,
    kind_of_total,
    unlabelled_sums,
)
from wfp_core.scenario.cells import text_of
from wfp_core.wording import listing, quoted, shorten

_FOOTNOTE = re.compile(r"(sources?|notes?|nb|remarques?|prepared by|exported|generated|last updated)\b.*\w|[*#] ")
_FOOTNOTE_ROW = "a footnote"
_HEADING = "a heading"
BANNERS = "The heading above"
# A label on more rows than this is a name, such as a market called Total, unless its figures add up at first.
MOST_TOTALS_TRIED = 20


def _names_in_each_row(block: Block) -> np.ndarray:
    return sum(
        (for_each_distinct(cells, is_name).astype(int) for cells in block.columns.values()), np.zeros(len(block))
    )


def names_in_use(blocks: Iterable[Block]) -> frozenset[str]:
    """All text that shares a row with other text, as names in routes and offers do, and so is no stray label."""
    found: set[Cell] = set()
    for block in blocks:
        is_shared = _names_in_each_row(block) > 1
        found.update(*(cells[is_shared] for cells in block.columns.values()))
    return frozenset(fold(str(cell)) for cell in found if is_name(cell))


def without_stray_rows(block: Block, preset: Preset, in_use: frozenset[str], dialogue: Dialogue) -> Block:
    if not len(block) or block.sheet.ready:
        return block
    cells_filled = np.sum([cells != "" for cells in block.columns.values()], axis=0)
    is_suspect = (cells_filled == 1) | (block.texts(block.headers[0]) == block.headers[0])
    is_suspect[-1] = True
    for cells in block.columns.values():
        is_suspect |= for_each_distinct(cells, lambda cell: is_name(cell) and bool(TOTAL.search(fold(cell)))).astype(
            bool
        )
    last_full = int(np.flatnonzero(cells_filled > 1).max(initial=-1))
    areas = _areas_with_figures(block, cells_filled > 1) if (cells_filled == 1).any() else set()

    kinds: dict[int, str] = {}
    misses = 0
    for at in np.flatnonzero(is_suspect).tolist():
        kind = kind_of_total(block, at, kinds, preset, in_use) if misses < MOST_TOTALS_TRIED else ""
        misses += kind != TOTAL_ROW and cells_filled[at] > 1
        if kind := kind or _label(block, at, last_full, preset, in_use, areas):
            kinds[at] = kind
    kinds |= dict.fromkeys(unlabelled_sums(block, kinds, preset, in_use), UNSURE)
    if unsure := [at for at, kind in kinds.items() if kind == UNSURE]:
        is_total = are_totals(block, unsure, dialogue)
        kinds = {at: TOTAL_ROW if kind == UNSURE else kind for at, kind in kinds.items() if is_total or kind != UNSURE}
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


def _patterns(label: str) -> set[str]:
    """`zone *` for `zone 5`: the label with each word but the kind of area left open in turn."""
    words = label.split()
    return {" ".join([*words[:at], "*", *words[at + 1 :]]) for at, word in enumerate(words) if not AREA.search(word)}


def _areas_with_figures(block: Block, is_full: np.ndarray) -> set[str]:
    """The patterns of the areas that name rows of data."""
    header = block.first_text_header or block.headers[0]
    labels = map(fold, set(block.texts(header)[is_full]))
    return {pattern for label in labels if AREA.search(label) for pattern in _patterns(label)}


def _label(block: Block, at: int, last_full: int, preset: Preset, in_use: frozenset[str], areas: set[str]) -> str:
    row = block.row(at)
    if len(row) > 1 and row == block.headers:
        return "a repeat of the header"
    alone = filled(row)
    if len(alone) != 1 or not is_name(alone[0]) or (label := fold(str(alone[0]))) in in_use:
        return ""
    follows_gap = block.numbers[at] > (block.numbers[at - 1] if at else block.header_row) + 1
    is_prose = _FOOTNOTE.match(label) or (follows_gap and (len(label.split()) > 3 or says_only_units(label)))
    if at > last_full and is_prose and (follows_gap or ":" in label):
        return _FOOTNOTE_ROW
    # Zone 5 heads nothing if Zone 4 has figures: it is a row whose own are missing.
    heads_an_area = AREA.search(label) and areas.isdisjoint(_patterns(label))
    is_banner = preset.links_names or (at < last_full and (preset.has_banners or heads_an_area))
    return _HEADING if is_banner and not block.is_complete else ""
