"""Settings: a name and a value on each row, or across one row, with or without a header."""

import re
from dataclasses import replace
from itertools import chain

import numpy as np

from wfp_core.files.importing.block import Block, as_cells, filled
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.opening.sheet import Cell
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.catalogue import PRESETS
from wfp_core.files.importing.spelling.currencies import CURRENCIES
from wfp_core.files.importing.spelling.headers import spellings
from wfp_core.files.importing.spelling.unit_words import DAYS_IN
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold, key_of, tokens
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.units.measured import Measured
from wfp_core.files.importing.units.quantities import quantity_of
from wfp_core.files.importing.units.row_units import converted
from wfp_core.scenario.cells import number_of, text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import FORMAT, SETTINGS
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
    if parts - {"distribution"} in ({"day"}, {"week"}, {"month"}, {"year"}):  # which one, and not how many
        return None
    worded = (_BY_NAME[name] for name, (cores, others) in _LABELS.items() if parts & cores and parts <= cores | others)
    exact = (each for each in SETTINGS if key_of(label) in spellings(each))
    return next(chain(exact, worded), _BY_NAME["budget"] if parse_heading(label).key == "budget" else None)


def _pairs(block: Block) -> list[tuple[int, list[Cell]]]:
    """Label, value and what follows, wherever they stand, for a sheet with no header of its own."""
    if len(block) == 1 and sum(_setting(header) is not None for header in block.headers) > 1:
        return [(int(block.numbers[0]), [*pair]) for pair in zip(block.headers, block.row(0), strict=True)]
    top = [header for header in block.headers if not re.fullmatch("column [A-Z]+", header)]
    body = [(number, filled(block.row(at))) for at, number in enumerate(block.numbers.tolist())]
    rows: list[tuple[int, list[Cell]]] = [*block.above, (block.header_row, [*top]), *body]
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
                return int(max(1, min(number_of(given["format"].replace(",", ".")) or 1, FORMAT)))
    return None


def with_header(dialogue: Dialogue, block: Block) -> Block:
    """A table with two columns of values is left as it is, so that the user is asked which counts."""
    has_rivals = len(block.figures) > 1 and len(block) > 1 and not any(map(_setting, block.headers))
    if has_rivals or len(best_columns(block, PRESETS["settings"].fields)) == 2:
        return block
    pairs = [(number, [*cells, ""]) for number, cells in _pairs(block) if _setting(text_of(cells[0]))]
    if others := [text_of(cells[0]) for _, cells in _pairs(block) if not _setting(text_of(cells[0]))]:
        dialogue.warn(block.source, f"Left out: {listing(others)}.", "They name no setting.")
    if not pairs:
        dialogue.error(block.source, None, "", "No setting was found.", "Use the columns setting and value.")
    columns = {name: as_cells(cells[at] for _, cells in pairs) for at, name in enumerate(("setting", "value", "unit"))}
    numbers = np.array([number for number, _ in pairs], np.int64)
    titles = [(number, cells) for number, cells in block.above if len(cells) == 1]
    pinned = {name: name for name in columns}
    return replace(block, above=titles, columns=columns, numbers=numbers, pinned=pinned, positions={})


def as_tables(draft: Draft, records: Records) -> list[Records]:
    """Each setting has a unit of its own, so its value is converted here, with its label for a header."""
    block = records.block
    if not len(block):
        return [records]
    labels = records.text("setting").tolist()
    values = records.text("value").tolist()
    settings = list(map(_setting, labels))
    names = [setting.name if setting else label for setting, label in zip(settings, labels, strict=True)]
    currency = draft.currency
    for at in (at for at, name in enumerate(names) if name == "currency" and values[at]):
        values[at] = currency = values[at].upper() if values[at].upper() in CURRENCIES.values() else values[at]
    unit = best_columns(block, [fields.UNIT]).get("unit")
    for at, setting in enumerate(settings):
        if not (setting and setting.kind == "number" and values[at]):
            continue
        label = f"{labels[at]} ({block.texts(unit)[at]})" if unit and block.texts(unit)[at] else labels[at]
        row = replace(block.only(np.array([at])), columns={label: block.columns[records.headers["value"]][[at]]})
        is_main = quantity_of(setting).is_money
        [figure], [cell], currency, _ = converted(Measured(draft, row, {}, label, setting, is_main, currency))
        values[at] = text_of(draft.outline.version if setting.name == "format" and figure in range(1, FORMAT) else cell)
        if setting.name == "format" and figure > FORMAT:
            message = f"Format {text_of(figure)} is newer than the format {FORMAT} this program reads."
            remedy = "Update the Food Distribution Planner."
            draft.dialogue.error(row.source, int(row.numbers[0]), records.headers["value"], message, remedy)
    rows = records.rows.assign(setting=names, value=values).astype(object)
    return [replace(records, rows=rows.mask(rows == ""), currency=currency)]
