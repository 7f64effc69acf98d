"""Choose the rows that count: those that the user can see, that are data, and that are of the wanted date or kind."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, filled
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.headers import is_header_word
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.choosing_dates import MOST_VALUES, by_date
from wfp_core.files.importing.steps.stray_rows import without_stray_rows
from wfp_core.scenario.cells import text_of
from wfp_core.wording import count, listing

_LEAVE_OUT, _USE, _EVERY_ROW = "Leave them out", "Use them", "No column: keep every row"


def choose_rows(draft: Draft, block: Block, preset: Preset, names_in_use: set[str]) -> Block:
    block = _visible_part(draft.dialogue, block)
    block = without_stray_rows(block, preset, names_in_use, draft.dialogue)
    return _filtered(draft.dialogue, block)


def _visible_part(dialogue: Dialogue, block: Block) -> Block:
    for marked, how in (
        (block.sheet.hidden_rows, "hidden or filtered out"),
        (block.sheet.struck_rows, "struck through"),
    ):
        is_marked = np.isin(block.numbers, list(marked))
        if len(rows := np.flatnonzero(is_marked)):
            examples = listing((" ".join(map(text_of, filled(block.row(at))[:2])) for at in rows[:5]), 5)
            what = f"{count(len(rows), 'row')} {'is' if len(rows) == 1 else 'are'} {how}"
            prompt = f"{what}: {examples}{'…' if len(rows) > 5 else ''} (row {listing(block.numbers[rows], 5)})."
            remedy = "Delete those rows or show them plainly, or answer on the dashboard's Import page."
            if dialogue.choose("rows", block.place, how, prompt, [_LEAVE_OUT, _USE], remedy=remedy) != _USE:
                dialogue.note(block.source, f"Left out: {prompt}")
                block = block.only(~is_marked)
    matter = [header for header in block.hidden_headers if block.is_numeric(header) or is_header_word(header)]
    if matter := list(filter(block.sample, matter)):
        prompt = f"These columns are hidden: {listing(matter)}."
        remedy = "Delete or show them, or answer on the dashboard's Import page."
        if dialogue.choose("columns", block.place, "hidden", prompt, [_LEAVE_OUT, _USE], remedy=remedy) != _USE:
            dialogue.note(block.source, f"Left out the hidden columns {listing(matter)}.")
            block = replace(block, columns={name: cells for name, cells in block.columns.items() if name not in matter})
    return block


def _keeping(dialogue: Dialogue, block: Block, header: str, prompt: str, default: list[str] | None) -> Block:
    """The rows with the chosen values. While that is open, those with the first, so that nothing is asked twice."""
    texts = pd.Series(block.texts(header)).replace("", "(blank)")
    values = sorted(texts.unique())[:MOST_VALUES]
    chosen = dialogue.choose_several("rows", block.place, f"values of {header}", prompt, values, default)
    kept = texts.isin(values[:1] if chosen is None else chosen).to_numpy()
    if chosen is not None and not kept.all():
        dialogue.note(block.source, f"Kept the {count(kept.sum(), 'row')} with {listing(chosen, joint='or')}.", header)
    return block if kept.all() else block.only(kept)


def _filtered(dialogue: Dialogue, block: Block) -> Block:
    """The user's own choice of rows, column after column."""
    used: list[str] = []
    while len(block) > 1 and not block.sheet.ready:
        options = [_EVERY_ROW, *(header for header in block.headers if header not in used)]
        prompt = "And by" if used else "Keep only some rows, chosen by"
        header = dialogue.choose("rows", block.place, f"filter {len(used) + 1}", prompt, options, _EVERY_ROW)
        if header is None or header == _EVERY_ROW:
            break
        block = _keeping(dialogue, block, header, f"Keep the rows where {header} is:", None)
        used.append(header)
    return block


def select_rows(draft: Draft, block: Block, preset: Preset) -> Block:
    """Ask about each column whose values could change what a row's figure means, such as a date or a phase."""
    if block.is_complete or not preset.measure:
        return block
    own = preset.fields_for(draft, block)
    found = best_columns(block, [*own, *fields.SELECTORS])
    key = [found[name] for name in preset.key if name in found]

    def has_repeats() -> bool:
        return bool(key) and bool(pd.DataFrame({header: block.texts(header) for header in key}).duplicated().any())

    if (
        "period" not in found
        and ("date" in found or "year" in found)
        and (has_repeats() or not block.has_required_columns)
    ):
        block = by_date(draft, block, preset, found)
    for selector in fields.KINDS_OF_ROW:
        header = found.get(selector.name)
        is_doubtful = selector in fields.ALWAYS_ASKED and not block.has_required_columns
        if header and len(values := block.distinct(header)) > 1 and (is_doubtful or has_repeats()):
            prompt = f"The rows differ in {header} ({listing(values, 5)}). Which should count?"
            block = _keeping(draft.dialogue, block, header, prompt, None)
    return block
