"""Leave out the rows of a table that are not data: totals, repeated headers, banners and footnotes."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from wfp_core.files.importing.block import Block, filled, for_each_distinct
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.presets.fields import BANNERS
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.unit_phrases import says_only_units, unit_phrase
from wfp_core.files.importing.spelling.words import fold
from wfp_core.files.importing.steps import totals
from wfp_core.files.importing.steps.totals import AREA, TOTAL_ROW, UNSURE, is_name, label_of, says_total
from wfp_core.scenario.cells import text_of
from wfp_core.wording import listing, quoted

_FOOTNOTE = re.compile(r"(sources?|notes?|nb|remarques?|prepared by|exported|generated|last updated)\b.*\w|[*#] ")
_FOOTNOTE_ROW = "a footnote"
_HEADING = "a heading"
# A label on more rows than this is a name, such as a market called Total, unless its figures add up at first.
MOST_TOTALS_TRIED = 20


def names_in_use(linking: Mapping[Block, Preset]) -> frozenset[str]:
    """All text that shares a row with other text, as names in routes and offers do, and so is no stray label."""
    found: set[str] = set()
    for block, preset in ((block, preset) for block, preset in linking.items() if not block.sheet.ready):
        if any(says_total(text) for header in block.labels for text in block.distinct(header)):
            block = without_stray_rows(block, preset, frozenset(), Dialogue())
        is_shared = np.sum([for_each_distinct(cells, is_name) for cells in block.columns.values()], axis=0) > 1
        found.update(*(filter(is_name, set(cells[is_shared])) for cells in block.columns.values()))
    return frozenset(map(fold, found))


def without_stray_rows(block: Block, preset: Preset, in_use: frozenset[str], dialogue: Dialogue) -> Block:
    if not len(block) or block.sheet.ready:
        return block
    cells_filled = np.sum([cells != "" for cells in block.columns.values()], axis=0)
    is_suspect = (cells_filled == 1) | (block.texts(block.headers[0]) == block.headers[0])
    is_suspect[-1] = True
    for cells in block.columns.values():
        is_suspect |= for_each_distinct(cells, says_total).astype(bool)
    last_full = int(np.flatnonzero(cells_filled > 1).max(initial=-1))
    named = set(block.texts((block.labels or block.headers)[0])[cells_filled > 1 if (cells_filled == 1).any() else []])
    areas = {area for name in named for area in AREA.findall(fold(name))}

    kinds: dict[int, str] = {}
    misses = 0
    for at in np.flatnonzero(is_suspect).tolist():
        kind = totals.kind_of_total(block, at, kinds, preset, in_use) if misses < MOST_TOTALS_TRIED else ""
        misses += kind != TOTAL_ROW and cells_filled[at] > 1
        if kind := kind or _label(block, at, last_full, preset, in_use, areas):
            kinds[at] = kind
    kinds |= totals.under_the_total(block, kinds)
    kinds |= dict.fromkeys(totals.unlabelled_sums(block, kinds, preset, in_use), UNSURE)
    doubted = {at: kind for at, kind in kinds.items() if kind in (UNSURE, totals.WORKINGS)}
    if doubted and not totals.are_no_data(block, doubted, dialogue):
        kinds = {at: kind for at, kind in kinds.items() if at not in doubted}
    for kind in dict.fromkeys(kinds.values()):
        own = [at for at in kinds if kinds[at] == kind]
        texts = quoted(dict.fromkeys(label_of(block, at) for at in own), 5)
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
    return block.with_cells(BANNERS, units)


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
    heads_an_area = AREA.search(label) and areas.isdisjoint(AREA.findall(label))
    is_banner = preset.links_names or (at < last_full and (preset.table == "nutrition" or heads_an_area))
    return _HEADING if is_banner and not block.is_complete else ""
