"""Settings: a name and a value on each row, or across one row, with or without a header."""

import re
from dataclasses import replace

from wfp_core.files.importing.blocks import Block, filled
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.figures import read_figures
from wfp_core.files.importing.headings import CURRENCIES, DAYS_IN, parse_heading
from wfp_core.files.importing.layouts import fields
from wfp_core.files.importing.mapping import guess_columns
from wfp_core.files.importing.quantities import exchange_rate
from wfp_core.files.importing.synonyms import spellings
from wfp_core.files.importing.unpack.sheet import Cell
from wfp_core.files.importing.vocabulary import fold, key_of, tokens
from wfp_core.scenario.cells import scaled, text_of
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
    if len(block.rows) == 1 and sum(_setting(header) is not None for header in block.headers) > 1:
        return [(block.numbers[0], [*pair]) for pair in zip(block.headers, block.rows[0], strict=True)]
    top = [header for header in block.headers if not re.fullmatch("column [A-Z]+", header)]
    rows: list[tuple[int, list[Cell]]] = [
        *block.above,
        (block.header_row, [*top]),
        *zip(block.numbers, map(filled, block.rows), strict=True),
    ]
    return [(number, cells) for number, cells in rows if len(cells) > 1]


def has_settings(block: Block) -> bool:
    """Whether a sheet of any name states the period, the budget or the currency."""
    if len(block.rows) > 40:
        return False
    stated = ((_setting(text_of(cells[0])), text_of(cells[1])) for _, cells in _pairs(block))
    return any(
        value.lower() in CURRENCIES if setting.name == "currency" else re.match(r"\W?\d[\d.,' ]*\w*$", value)
        for setting, value in stated
        if setting and setting.name in ("days", "budget", "currency")
    )


def read_settings(draft: Draft, block: Block) -> None:
    found = {name: headers[0] for name, headers in guess_columns(block, TABLES["settings"].columns).items()}
    if len(found) < 2:
        pairs = [(number, cells) for number, cells in _pairs(block) if _setting(text_of(cells[0]))]
        if others := [text_of(cells[0]) for _, cells in _pairs(block) if not _setting(text_of(cells[0]))]:
            draft.dialogue.say(
                "warning", block.source, None, "", f"Left out: {listing(others)}.", "They name no setting."
            )
        if not pairs:
            draft.dialogue.error(block.source, None, "", "No setting was found.", "Use the columns setting and value.")
        rows: list[list[Cell]] = [[*cells, ""][:3] for _, cells in pairs]
        block = replace(block, headers=["setting", "value", "unit"], rows=rows, numbers=[number for number, _ in pairs])
        found, kept = {"setting": "setting", "value": "value"}, []
    else:
        kept = [header for header in block.headers if header not in found.values()]
    labels, values = block.texts(found["setting"]), block.texts(found["value"])
    unit = guess_columns(block, [fields.UNIT]).get("unit")
    units, settings = block.texts(unit[0]) if unit else [""] * len(labels), list(map(_setting, labels))
    for at, setting in enumerate(settings):
        if setting and setting.name == "currency" and values[at]:
            is_code = values[at].upper() in CURRENCIES.values()
            values[at] = draft.currency = values[at].upper() if is_code else values[at]
    for at, setting in enumerate(settings):
        if setting and setting.kind == "number" and values[at]:
            values[at] = _number(draft, block.only(at), labels[at], found["value"], units[at], setting)
    names = [setting.name if setting else label for setting, label in zip(settings, labels, strict=True)]
    columns = {header: block.texts(header) for header in kept} | {"setting": names, "value": values}
    draft.add("settings", block, {name: list(cells) for name, cells in columns.items()}, found)


def _number(draft: Draft, row: Block, label: str, header: str, unit: str, setting: Column) -> str:
    [cell], days_each = row.cells(header), 1.0
    if setting.name == "days":
        spans = [DAYS_IN[word] for word in tokens(f"{text_of(cell)} {unit} {label}") if word in DAYS_IN]
        days_each, ending = next(iter(spans), 1.0), re.fullmatch(r"(.*\d)\s*(\w+)", text_of(cell))
        cell = ending[1] if ending and fold(ending[2]) in DAYS_IN else cell
    [(value, numeral)] = read_figures(draft, replace(row, headers=[label], rows=[[cell]]), label, setting)
    if isinstance(value, float) and numeral:
        if setting.name == "days":
            value = draft.days = value * days_each
            if days_each != 1:
                draft.dialogue.note(row.source, f"The period was read as {text_of(value)} days.", label)
        elif setting.name == "budget":
            units = numeral.units or parse_heading(f"{label} {unit}")
            value = scaled(value, units.multiple * exchange_rate(draft, row.source, label, units.currency))
        elif value > FORMAT:
            message = f"Format {text_of(value)} is newer than the format {FORMAT} this program reads."
            draft.dialogue.error(row.source, row.numbers[0], header, message, "Update the Food Distribution Planner.")
    return text_of(value)
