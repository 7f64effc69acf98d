"""Choose the rows that count. No column whose values could change what a figure means is passed over."""

import re

import pandas as pd

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import NONE, Dialogue
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import is_ruled_out
from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.files.importing.spelling.words import tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.choosing_dates import MOST_VALUES, by_date
from wfp_core.scenario.schema import words
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count, listing

# A header with one of these says what kind of row each is.
_KINDS = words(
    "phase, severity, cluster, sector, secteur, activity, activite, programme, modality, modalite, level, niveau, "
    "basis, pricetype, pt"
)
# These do so only where one thing has several rows.
_PARTS = words("validity, scenario, projection, type, status, group, category, round, sex, gender, age")
_IF_BLANK = {"above": "The name above", NONE: "Nothing: leave those rows out", "keep": "Nothing: I will mend them"}


def _keeping(dialogue: Dialogue, block: Block, header: str, prompt: str) -> Block:
    """The rows with the chosen values. While that is open, those with the commonest, so that nothing is asked twice."""
    texts = pd.Series(block.texts(header)).replace("", "(blank)")
    values = sorted(texts.unique())[:MOST_VALUES]
    chosen = dialogue.choose_several("rows", block.place, f"values of {header}", prompt, values, None)
    kept = texts.isin(texts.mode()[:1] if chosen is None else chosen).to_numpy()
    if chosen is not None and not kept.all():
        dialogue.note(block.source, f"Kept the {count(kept.sum(), 'row')} with {listing(chosen, joint='or')}.", header)
    return block if kept.all() else block.only(kept)


def filtered(dialogue: Dialogue, block: Block) -> Block:
    """The user's own choice of rows, column after column."""
    used: list[str] = []
    while len(block) > 1 and not block.sheet.ready:
        options = {NONE: "No column: keep every row"} | {each: each for each in block.headers if each not in used}
        prompt = "And by" if used else "Keep only some rows, chosen by"
        header = dialogue.choose("rows", block.place, f"filter {len(used) + 1}", prompt, options, NONE)
        if header is None or header == NONE:
            break
        block = _keeping(dialogue, block, header, f"Keep the rows where {header} is:")
        used.append(header)
    return block


def of_one_meaning(draft: Draft, block: Block, preset: Preset) -> Block:
    """Ask about rows that are ruled out, that differ in their date or kind, or that lack a name."""
    if block.is_complete or not preset.key:
        return block
    dialogue = draft.dialogue
    found = best_columns(block, preset.fields)
    block = _with_names(dialogue, block, preset, are_linked=True)
    spare = [header for header in block.headers if header not in found.values() and not parse_month(header)]
    key = [found[name] for name in (*preset.key, "period") if name in found]
    for header in (each for each in spare if not block.is_numeric(each) and not block.has_required_columns):
        values = block.distinct(header)[:MOST_VALUES]
        if ruled_out := [each for each in values if is_ruled_out(each, is_of_stock=TABLES[preset.table].rows_add_up)]:
            prompt = f"Some rows have {listing(ruled_out, 3, 'or')} under {header}. Which rows should count?"
            block = _keeping(dialogue, block, header, prompt)
    block = block if "period" in found else by_date(draft, block, preset, key, spare)
    for header in spare:
        said = tokens(header)
        is_kind = not set(said).isdisjoint(_KINDS) or said == ["price", "type"]
        if not (is_kind or (not set(said).isdisjoint(_PARTS) and block.tells_apart(header, key))):
            continue
        values = block.distinct(header)
        has_amounts = any(re.search(r"\d.?\d.?\d", text) for text in values)
        is_figures = block.is_numeric(header) and (has_amounts or re.search(r"\d", header))  # as under Phase 3+
        if len(values) > 1 and not is_figures:
            prompt = f"The rows differ in {header} ({listing(values, 5)}). Which should count?"
            block = _keeping(dialogue, block, header, prompt)
    return _with_names(dialogue, block, preset, are_linked=False)


def _with_names(dialogue: Dialogue, block: Block, preset: Preset, *, are_linked: bool) -> Block:
    """A name may be written once over several rows. A row with none may also be no row of this table at all."""
    naming = {each.name for each in preset.fields if each.required and bool(each.refers_to) == are_linked}
    for name, header in best_columns(block, preset.fields).items():
        if (
            name not in naming & set(preset.key) - set(block.pinned)
            or block.has_required_columns
            or block.is_numeric(header)
        ):
            continue
        texts = pd.Series(block.texts(header))
        if not (gaps := block.numbers[texts == ""].tolist()):
            continue
        prompt = f"{header} is blank in {count(len(gaps), 'row')} ({listing(gaps, 4)}). What belongs there?"
        answer = dialogue.choose("rows", block.place, f"blank {header}", prompt, _IF_BLANK, at=(gaps[0], header))
        if answer == "above":
            block = block.with_cells(header, texts.mask(texts == "").ffill().fillna("").to_numpy(object))
        elif answer != "keep":
            dialogue.note(block.source, f"Left out, with no {header}: row {listing(gaps)}.")
            block = block.only((texts != "").to_numpy())
    return block
