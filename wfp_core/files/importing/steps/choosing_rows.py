"""Choose the rows that count: those that the user can see, that are data, and that are of the wanted date or kind."""

import re
from dataclasses import replace

import pandas as pd

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import is_ruled_out
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.choosing_dates import MOST_VALUES, by_date
from wfp_core.files.importing.steps.stray_rows import without_stray_rows
from wfp_core.files.importing.steps.visible_cells import visible_part
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count, listing

_EVERY_ROW = "No column: keep every row"
_AS_ABOVE = "The name above"
_BLANK = "Nothing: I will mend them"


def choose_rows(draft: Draft, block: Block, preset: Preset, names_in_use: frozenset[str]) -> Block:
    def chosen(dialogue: Dialogue) -> Block:
        return _filtered(dialogue, without_stray_rows(visible_part(dialogue, block), preset, names_in_use, dialogue))

    return draft.dialogue.remembering(draft.memory, (block, preset, names_in_use), chosen)


def _keeping(dialogue: Dialogue, block: Block, header: str, prompt: str) -> Block:
    """The rows with the chosen values. While that is open, those with the first, so that nothing is asked twice."""
    texts = pd.Series(block.texts(header)).replace("", "(blank)")
    values = sorted(texts.unique())[:MOST_VALUES]
    chosen = dialogue.choose_several("rows", block.place, f"values of {header}", prompt, values, None)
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
        block = _keeping(dialogue, block, header, f"Keep the rows where {header} is:")
        used.append(header)
    return block


def select_rows(draft: Draft, block: Block, preset: Preset) -> Block:
    """Ask about each column whose values could change what a row's figure means, such as a date or a phase."""
    if block.is_complete or not preset.measure:
        return block
    own = preset.fields_for(draft, block)
    found = best_columns(block, own)
    found |= best_columns(block, fields.SELECTORS, skip=found.values())
    linked = [found[each.name] for each in own if each.refers_to and each.required and each.name in found]
    block = _filled_down(draft.dialogue, block, linked)
    spare = [header for header in block.headers if header not in found.values() and not block.is_numeric(header)]
    block = _of_one_date_and_kind(draft, block, preset, found, spare)
    if block.has_required_columns:
        return block
    remarks = [header for header in spare if not parse_month(header)]
    is_of_stock = TABLES[preset.table].rows_add_up
    for header in filter(None, [*remarks, found.get("population_status")]):
        values = block.distinct(header)[:MOST_VALUES]
        if ruled_out := [each for each in values if is_ruled_out(each, is_of_stock=is_of_stock)]:
            prompt = f"Some rows have {listing(ruled_out, 3, 'or')} under {header}. Which rows should count?"
            block = _keeping(draft.dialogue, block, header, prompt)
    return block


def _of_one_date_and_kind(draft: Draft, block: Block, preset: Preset, found: dict[str, str], spare: list[str]) -> Block:
    """Where each thing has one row, its date or kind changes nothing, but for markets, whose old prices mislead."""
    key = [found[name] for name in preset.key if name in found]
    may_be_mixed = preset.is_lenient or not (key or block.has_required_columns)

    def has_repeats() -> bool:
        return bool(key) and bool(pd.DataFrame({header: block.texts(header) for header in key}).duplicated().any())

    dated = [header for header in spare if block.sample(header) and all(map(parse_month, block.distinct(header)[:20]))]
    if dated and not {"date", "year"} & found.keys() and not TABLES[preset.table].rows_add_up and has_repeats():
        found = found | {"date": dated[0]}
    is_dated = "period" not in found and ("date" in found or "year" in found)
    if is_dated and (may_be_mixed or has_repeats()):
        block = by_date(draft, block, preset, found)
    for selector in fields.KINDS_OF_ROW:
        header = found.get(selector.name)
        if not header or (selector.name == "phase" and re.search(r"\d", header)):  # "Phase 3+" holds figures
            continue
        is_doubtful = selector in fields.ALWAYS_ASKED and may_be_mixed
        if len(values := block.distinct(header)) > 1 and (is_doubtful or has_repeats()):
            prompt = f"The rows differ in {header} ({listing(values, 5)}). Which should count?"
            block = _keeping(draft.dialogue, block, header, prompt)
    return block


def _filled_down(dialogue: Dialogue, block: Block, headers: list[str]) -> Block:
    """A name that is written once, over several rows."""
    for header in (each for each in headers if len(block) and each not in block.pinned.values()):
        texts = pd.Series(block.texts(header))
        if block.has_required_columns or not texts.iat[0] or not (gaps := block.numbers[texts == ""].tolist()):
            continue
        prompt = f"{header} is blank in {count(len(gaps), 'row')} ({listing(gaps, 4)}). What belongs there?"
        answer = dialogue.choose(
            "rows", block.place, f"blank {header}", prompt, [_AS_ABOVE, _BLANK], at=(gaps[0], header)
        )
        if answer == _AS_ABOVE:
            block = replace(block, columns={**block.columns, header: texts.mask(texts == "").ffill().to_numpy(object)})
    return block
