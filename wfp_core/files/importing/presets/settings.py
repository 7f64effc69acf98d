"""Settings: a name and a value on each row, or across one row, with or without a header."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, as_cells, filled
from wfp_core.files.importing.draft import NOTE, Draft, Records
from wfp_core.files.importing.opening.sheet import Cell
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.spelling.headers import spellings
from wfp_core.files.importing.spelling.units import CURRENCIES, DAYS_IN, parse_heading
from wfp_core.files.importing.spelling.words import fold, key_of, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns, guess_columns
from wfp_core.files.importing.steps.column_units import exchange_rate
from wfp_core.files.importing.steps.reading_numbers import read_figures
from wfp_core.scenario.cells import number_of, scaled, text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import FORMAT, SETTINGS, TABLES
from wfp_core.wording import listing

_BY_NAME = {setting.name: setting for setting in SETTINGS}
# A label names the period, or the budget, if it has one of the first words and none outside both lists.
_LABELS = {
    "days": (
        {*DAYS_IN, *words("period, periode, horizon, duration, duree, الايام, المدة")},
        set(words("plan, planning, feeding, ration, assistance, distribution, number, nombre, of, in, de, en, عدد")),
    ),
    "budget": (
        {"budget", "الميزانية"},
        {*CURRENCIES, *words("available, total, max, maximum, ceiling, in, disponible")},
    ),
}


def _setting(label: str) -> Column | None:
    parts = set(tokens(label))
    worded = (_BY_NAME[name] for name, (cores, others) in _LABELS.items() if parts & cores and parts <= cores | others)
    exact = (each for each in SETTINGS if key_of(label) in spellings(each))
    return (
        next(exact, None)
        or next(worded, None)
        or (_BY_NAME["budget"] if parse_heading(label).key == "budget" else None)
    )


def _pairs(block: Block) -> list[tuple[int, list[Cell]]]:
    """Label, value and what follows, wherever they stand, for a sheet with no header of its own."""
    if len(block) == 1 and sum(_setting(header) is not None for header in block.headers) > 1:
        return [(int(block.numbers[0]), [*pair]) for pair in zip(block.headers, block.row(0), strict=True)]
    top = [header for header in block.headers if not re.fullmatch("column [A-Z]+", header)]
    rows: list[tuple[int, list[Cell]]] = [
        *block.above,
        (block.header_row, [*top]),
        *((number, filled(block.row(at))) for at, number in enumerate(block.numbers.tolist())),
    ]
    return [(number, cells) for number, cells in rows if len(cells) > 1]


def has_settings(block: Block) -> bool:
    """Whether a sheet of any name states the period, the budget or the currency."""
    if len(block) > 40:
        return False
    stated = ((_setting(text_of(cells[0])), text_of(cells[1])) for _, cells in _pairs(block))
    return any(
        value.lower() in CURRENCIES if setting.name == "currency" else re.match(r"\W?\d[\d.,' ]*\w*$", value)
        for setting, value in stated
        if setting and setting.name in ("days", "budget", "currency")
    )


def stated_version(blocks: list[Block]) -> int | None:
    """The version of the format that the sheets say they are in."""
    for block in blocks:
        if fold(block.name) == "settings" and len(block) < 100:
            given = {fold(text_of(cells[0])): text_of(cells[1]) for _, cells in _pairs(block)}
            if "format" in given:
                return 2 if (number_of(given["format"].replace(",", ".")) or 1) >= 2 else 1
    return None


def read_settings(draft: Draft, block: Block) -> None:
    """Each setting has a unit of its own, so this table takes no part in the pipeline."""
    found = best_columns(block, TABLES["settings"].columns)
    kept = [header for header in block.headers if header not in found.values()]
    if len(found) < 2:
        block, found, kept = _with_header(draft, block), {"setting": "setting", "value": "value"}, []
    labels, values = block.texts(found["setting"]).tolist(), block.texts(found["value"]).tolist()
    unit = guess_columns(block, [fields.UNIT]).get("unit")
    units, settings = block.texts(unit[0]) if unit else [""] * len(labels), list(map(_setting, labels))
    for at, setting in enumerate(settings):
        if setting and setting.name == "currency" and values[at]:
            is_code = values[at].upper() in CURRENCIES.values()
            values[at] = draft.currency = values[at].upper() if is_code else values[at]
    for at, setting in enumerate(settings):
        if setting and setting.kind == "number" and values[at]:
            values[at] = _number(draft, block.only(np.array([at])), labels[at], found["value"], units[at], setting)
    names = [setting.name if setting else label for setting, label in zip(settings, labels, strict=True)]
    rows = pd.DataFrame(
        {"setting": names, "value": values} | {NOTE + header: block.texts(header) for header in kept}, dtype=object
    )
    draft.add("settings", Records(block, rows.mask(rows == "").set_axis(block.numbers), found))


def _with_header(draft: Draft, block: Block) -> Block:
    pairs = [(number, [*cells, ""]) for number, cells in _pairs(block) if _setting(text_of(cells[0]))]
    if others := [text_of(cells[0]) for _, cells in _pairs(block) if not _setting(text_of(cells[0]))]:
        draft.dialogue.warn(block.source, f"Left out: {listing(others)}.", "They name no setting.")
    if not pairs:
        draft.dialogue.error(block.source, None, "", "No setting was found.", "Use the columns setting and value.")
    columns = {name: as_cells(cells[at] for _, cells in pairs) for at, name in enumerate(("setting", "value", "unit"))}
    return replace(block, columns=columns, numbers=np.array([number for number, _ in pairs], np.int64))


def _number(draft: Draft, row: Block, label: str, header: str, unit: str, setting: Column) -> str:
    [cell], days_each = row.columns[header], 1.0
    if setting.name == "days":
        spans = [DAYS_IN[word] for word in tokens(f"{text_of(cell)} {unit} {label}") if word in DAYS_IN]
        days_each, ending = next(iter(spans), 1.0), re.fullmatch(r"(.*\d)\s*(\w+)", text_of(cell))
        cell = ending[1] if ending and fold(ending[2]) in DAYS_IN else cell
    figures = read_figures(draft, replace(row, columns={label: as_cells([cell])}), label, setting)
    value, units = float(figures.values[0]), parse_heading(f"{label} {unit}")
    if own := figures.units[0]:
        multiple = units.multiple if own.multiple == 1 else own.multiple
        units = replace(own, currency=own.currency or units.currency, multiple=multiple)
    if np.isnan(value):
        return figures.texts.get(0, "")
    if units.is_percent or unit == "%":
        return text_of(scaled(value, 0.01)) if setting.high <= 1 else text_of(cell)
    if setting.name == "days":
        value *= days_each
        # Months that come from the data have their own lengths.
        if not draft.plans_by_month or "periods" in draft.presets:
            draft.days = value
        if days_each != 1:
            draft.dialogue.note(row.source, f"The period was read as {text_of(value)} days.", label)
    elif setting.name == "budget":
        value = scaled(value, units.multiple * exchange_rate(draft, row, label, units.currency))
    elif setting.name == "format" and value > FORMAT:
        message = f"Format {text_of(value)} is newer than the format {FORMAT} this program reads."
        draft.dialogue.error(row.source, int(row.numbers[0]), header, message, "Update the Food Distribution Planner.")
    return text_of(value)
