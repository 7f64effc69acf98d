"""Read each assigned column in the format's own units, from those in its header, title, cells or neighbours."""

import numpy as np
import pandas as pd

from wfp_core.files.importing.block import Block, for_each_distinct
from wfp_core.files.importing.draft import NOTE, WRITTEN_UNDER, Draft, Records
from wfp_core.files.importing.presets import fields as helpers
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import opposite, word_value
from wfp_core.files.importing.spelling.headers import likeness
from wfp_core.files.importing.spelling.months import last_whole_month
from wfp_core.files.importing.spelling.words import key_of
from wfp_core.files.importing.steps.reading_months import month_names
from wfp_core.files.importing.units.absurd import absurdity
from wfp_core.files.importing.units.measured import Measured
from wfp_core.files.importing.units.row_units import converted
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import CLOSED_WORDS, TABLES
from wfp_core.wording import listing, quoted

_REMARKS = ("notes", "source")


def convert_units(draft: Draft, block: Block, headers: dict[str, str], preset: Preset) -> Records:
    declared = {each.name: each for each in (helpers.PERIOD, helpers.OPEN, helpers.UNIT, helpers.DATE, *preset.fields)}
    columns: dict[str, np.ndarray] = {}
    currency = draft.currency
    prices = None
    absurd: dict[str, tuple[str, str]] = {}
    # Nutrients come last, since they may be given for what money buys.
    for key, header in sorted(headers.items(), key=lambda each: each[0].startswith(helpers.NUTRIENT_PREFIX)):
        column = declared[key if key in declared else key.partition(helpers.PLUS)[0]]
        name = column.name
        if column.kind != "number":
            columns[name] = _words(draft, block, header, column, preset)
        elif name not in helpers.ABOUT_A_FIGURE:
            is_main = name in (preset.measure, "people") or helpers.is_nutrient_field(column)
            figure = Measured(draft, block, headers, header, column, is_main, currency, preset.is_lenient, prices)
            values, cells, currency, question = converted(figure)
            columns[name] = _added(columns[name], cells) if name in columns else cells
            prices = values if name == "price_per_mt" else prices
            if question and key == name and not block.is_complete and (finding := absurdity(figure, values)):
                absurd.setdefault(question, (finding, header))
    for question, (finding, header) in absurd.items():
        draft.dialogue.doubt(question, finding, header)

    spent = {header for name, header in headers.items() if name not in helpers.ALSO_KEPT or name in block.pinned}
    if block.written_under is not None:
        columns[WRITTEN_UNDER] = block.written_under
    elif preset.keeps_notes:
        columns |= {NOTE + header: block.texts(header) for header in block.headers if header not in spent}
    if preset.keeps_notes:
        _say_unused(draft, block, preset, [header for header in block.headers if header not in headers.values()])
    place = {header: at for at, header in enumerate(block.headers)}
    in_order = sorted(columns, key=lambda name: place.get(headers.get(name) or name.removeprefix(NOTE), 0))
    rows = pd.DataFrame({name: _with_blanks(columns[name]) for name in in_order})
    return Records(block, preset.table, rows.set_axis(block.numbers) if columns else rows, headers, currency=currency)


def _added(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """A blank adds nothing. A column with text in it stays as it is, for validation to name."""
    if object in (one.dtype, other.dtype):
        return one if one.dtype == object else other
    return np.where(np.isnan(one), other, one + np.nan_to_num(other))


def _with_blanks(cells: np.ndarray) -> pd.Series:
    return pd.Series(np.where(cells == "", np.nan, cells), dtype=object) if cells.dtype == object else pd.Series(cells)


def _say_unused(draft: Draft, block: Block, preset: Preset, unused: list[str]) -> None:
    fate = "Kept as notes" if block.written_under is None else "Left out"
    if figures := list(filter(block.is_numeric, unused)):
        remedy = "" if block.is_complete else "If the plan should use one, name it as the template does."
        if not set(figures).isdisjoint(TABLES[preset.table].names):
            remedy = remedy and f"To use what format {draft.outline.version} lacks, raise the setting “format”."
        message = f"{fate}, with no effect on the plan: {quoted(figures)}."
        draft.dialogue.say("warning" if remedy else "note", block.source, None, "", message, remedy)
    if preset.table == "stocks" and (dates := [each for each in unused if likeness(each, TABLES["stocks"]["use_by"])]):
        remedy = "To have it eaten in time, name the column use_by and set “format” to 3."
        draft.dialogue.warn(block.source, f"The plan ignores the dates under {quoted(dates)}.", remedy)
    if not block.is_complete and (texts := [each for each in unused if each not in (*figures, *_REMARKS)]):
        draft.dialogue.note(block.source, f"{fate}: {quoted(texts)}.")


def _words(draft: Draft, block: Block, header: str, column: Column, preset: Preset) -> np.ndarray:
    cells = block.columns[header]
    if column.name == "open" and key_of(header) in map(key_of, words(CLOSED_WORDS)):
        return for_each_distinct(cells, lambda cell: opposite(cell, column))
    if column.kind == "flag" or column.choices:
        return for_each_distinct(cells, lambda cell: word_value(cell, column) or text_of(cell))
    if column.refers_to != ("periods",) or (block.in_format and (header,) == preset.key):
        return block.texts(header)
    declared = draft.names("periods")
    others = [text for text in block.distinct(header) if text not in declared]
    names = month_names(draft, block, header, [text for text in others if not (block.is_complete and text.isalpha())])
    why = ""
    if column.name == "use_by":
        names = {text: last_whole_month(text, name) for text, name in names.items()}
        why = ": the last month that the stock sees out"
    elif block.is_complete:
        names = {text: name for text, name in names.items() if name in declared}
    if changed := [f"“{text}” as {name}" for text, name in names.items() if text != name]:
        draft.dialogue.note(block.source, f"Read {listing(changed, 3)}{why}.", header)
    return for_each_distinct(block.texts(header), lambda text: names.get(text, text))
