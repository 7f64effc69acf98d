"""Read each assigned column in the format's own units, from those in its header, title, cells or neighbours."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.files.importing.block import Block, for_each_distinct
from wfp_core.files.importing.draft import NOTE, WRITTEN_UNDER, Draft, Records
from wfp_core.files.importing.presets import fields as helpers
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import opposite, word_value
from wfp_core.files.importing.spelling.words import key_of
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.column_units import cell_factor, column_factor, exchange_rate, stated_units
from wfp_core.files.importing.steps.reading_months import month_names
from wfp_core.files.importing.steps.reading_numbers import read_figures
from wfp_core.files.importing.steps.row_units import row_factors
from wfp_core.scenario.cells import scaled, text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import CLOSED_WORDS, PER_TONNE
from wfp_core.wording import listing

_DASH_IS_NONE = ("people", "handling_cost_per_mt", "mt", "grams")
_REMARKS = ("notes", "source")


def convert_units(
    draft: Draft, block: Block, fields: Sequence[Column], headers: dict[str, str], preset: Preset
) -> Records:
    declared = {column.name: column for column in (helpers.PERIOD, helpers.OPEN, helpers.UNIT, helpers.DATE, *fields)}
    columns = {}
    for name, header in headers.items():
        if declared[name].kind != "number":
            columns[name] = _words(draft, block, header, declared[name], preset)
        elif name not in helpers.ABOUT_A_FIGURE:
            columns[name] = _numbers(draft, block, declared[name], headers, preset)
    if preset.keeps_notes and block.written_under is None:
        spent = {header for name, header in headers.items() if name not in helpers.ALSO_KEPT or name in block.pinned}
        notes = [header for header in block.headers if header not in spent]
        used = {*headers.values(), *best_columns(block, helpers.SELECTORS).values()}
        _say_kept(draft, block, [header for header in notes if header not in used])
        columns |= {NOTE + header: block.texts(header) for header in notes}
    if block.written_under is not None:
        columns[WRITTEN_UNDER] = block.written_under
    order = {
        name: block.headers.index(headers.get(name) or name.removeprefix(NOTE))
        for name in columns
        if name != WRITTEN_UNDER
    }
    rows = pd.DataFrame(
        {
            name: pd.Series(columns[name], dtype=columns[name].dtype)
            for name in sorted(columns, key=lambda name: order.get(name, 0))
        }
    )
    return Records(block, rows.mask(rows == "").set_axis(block.numbers) if len(rows.columns) else rows, headers)


def _say_kept(draft: Draft, block: Block, notes: list[str]) -> None:
    if figures := [f"“{header}”" for header in notes if block.is_numeric(header)]:
        message = f"Kept as notes, with no effect on the plan: {listing(figures, 12)}."
        remedy = "" if block.is_complete else "If the plan should use one, name it as the template does."
        draft.dialogue.say("warning" if remedy else "note", block.source, None, "", message, remedy)
    texts = [f"“{header}”" for header in notes if not block.is_numeric(header) and header not in _REMARKS]
    if texts and not block.is_complete:
        draft.dialogue.note(block.source, f"Kept as notes: {listing(texts, 12)}.")


def _words(draft: Draft, block: Block, header: str, column: Column, preset: Preset) -> np.ndarray:
    cells = block.columns[header]
    if column.name == "open" and key_of(header) in map(key_of, words(CLOSED_WORDS)):
        return for_each_distinct(cells, lambda cell: opposite(cell, column))
    if column.kind == "flag" or column.choices:
        return for_each_distinct(cells, lambda cell: word_value(cell, column) or text_of(cell))
    is_period = column.refers_to == ("periods",) or (preset.table, column.name) == ("periods", "name")
    if is_period and not (block.is_complete or (preset.table == "periods" and block.in_format)):
        declared = draft.names("periods")
        names = month_names(draft, block, header, [text for text in block.distinct(header) if text not in declared])
        return for_each_distinct(block.texts(header), lambda text: names.get(text, text))
    return block.texts(header)


def _numbers(draft: Draft, block: Block, column: Column, headers: dict[str, str], preset: Preset) -> np.ndarray:
    """Floats, or objects if some cell stays text."""
    header = headers[column.name]
    figures = read_figures(draft, block, header, column, _dash_is_blank(column, preset))
    units = stated_units(block, header, column)
    factor = column_factor(draft, block, header, column, units)
    sizes = np.array([cell_factor(draft, block, header, column, own, units, factor) for own in figures.units], float)
    if column.unit == PER_TONNE:
        currencies = [(own.currency if own else "") or units.currency for own in figures.units]
        sizes *= [
            1.0 if np.isnan(value) else exchange_rate(draft, block, header, each)
            for value, each in zip(figures.values, currencies, strict=True)
        ]
    by_row = sizes[figures.which] * row_factors(draft, block, column, headers, preset, figures.values[figures.which])
    values = _times(figures.values[figures.which], by_row)
    if column.unit == "periods" and factor != 1:
        values = np.floor(values + 0.5)
    if not figures.texts:
        return values
    return np.array(
        [figures.texts.get(at, value) for at, value in zip(figures.which, values.tolist(), strict=True)], object
    )


def _dash_is_blank(column: Column, preset: Preset) -> bool:
    return column.low < 0 or column.name in _DASH_IS_NONE or helpers.is_nutrient_field(column) or preset.is_lenient


def _times(values: Floats, factors: Floats) -> Floats:
    changed = np.flatnonzero((factors != 1) & ~np.isnan(values))
    values[changed] = list(map(scaled, values[changed].tolist(), factors[changed].tolist()))
    return values
