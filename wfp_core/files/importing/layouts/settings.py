"""Settings: a name and a value on each row, with or without a header."""

import re
from dataclasses import replace

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.figures import read_figures
from wfp_core.files.importing.mapping import guess_columns
from wfp_core.files.importing.quantities import exchange_rate
from wfp_core.files.importing.vocabulary import CURRENCIES, key_of, parse_heading, spellings
from wfp_core.scenario.cells import scaled, text_of
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FORMAT, SETTINGS, TABLES


def _setting(text: str) -> Column | None:
    heading = parse_heading(text)
    keys = {key_of(text)} | (set() if heading.unknown not in ((), ("days",)) or heading.per_days else {heading.key})
    return next((setting for setting in SETTINGS if keys & set(spellings(setting))), None)


def read_settings(draft: Draft, block: Block) -> None:
    found = guess_columns(block, TABLES["settings"].columns)
    if len(block.headers) < 2:
        draft.dialogue.error(block.source, block.header_row, "value", "There is no column of values.", "Add one.")
        return
    names, values = (found["setting"][0], found["value"][0]) if len(found) == 2 else block.headers[:2]
    if len(found) < 2 and _setting(names):
        rows = [row for row in block.above if len(row[1]) == len(block.headers)] + [
            (block.header_row, [*block.headers])
        ]
        block = replace(
            block, rows=[*(row for _, row in rows), *block.rows], numbers=[*(n for n, _ in rows), *block.numbers]
        )
    labels, texts = block.texts(names), block.texts(values)
    settings = [_setting(label) for label in labels]
    for setting, text in zip(settings, texts, strict=True):
        if setting and setting.name == "currency" and text:
            draft.currency = text.upper() if text.upper() in CURRENCIES.values() else text
    read: list[object] = []
    for at, setting in enumerate(settings):
        value: object = draft.currency if setting and setting.name == "currency" and texts[at] else texts[at]
        if setting and setting.kind == "number" and value:
            value = _number(draft, block, at, labels[at], values, setting)
        read.append(value)
    notes = {header: list[object](block.texts(header)) for header in block.headers if header not in (names, values)}
    keys: list[object] = [setting.name if setting else label for setting, label in zip(settings, labels, strict=True)]
    draft.add("settings", block, notes | {"setting": keys, "value": read}, {"setting": names, "value": values})


def _number(draft: Draft, block: Block, at: int, label: str, header: str, setting: Column) -> str:
    cell = block.cells(header)[at]
    cell = re.sub(r"(?i)\s*(days?|jours?)$", "", cell) if isinstance(cell, str) and setting.name == "days" else cell
    alone = replace(block, headers=[label], rows=[[cell]], numbers=[block.numbers[at]])
    [(value, numeral)] = read_figures(draft, alone, label, setting)
    if isinstance(value, float) and numeral:
        if setting.name == "days":
            draft.days = value
        elif setting.name == "budget":
            units = numeral.units or parse_heading(label)
            value = scaled(value, units.multiple * exchange_rate(draft, block.source, label, units.currency))
        elif value > FORMAT:
            message = f"Format {text_of(value)} is newer than the format {FORMAT} this program reads."
            draft.dialogue.error(
                block.source, block.numbers[at], header, message, "Update the Food Distribution Planner."
            )
    return text_of(value)
