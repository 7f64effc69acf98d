"""Read each assigned column in the format's own units, from those in its header, title, cells or neighbours."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.files.importing.block import Block, as_cells, for_each_distinct
from wfp_core.files.importing.draft import NOTE, WRITTEN_UNDER, Draft, Records
from wfp_core.files.importing.presets import fields as helpers
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.choices import opposite, word_value
from wfp_core.files.importing.spelling.words import key_of
from wfp_core.files.importing.steps.assigning_columns import best_columns
from wfp_core.files.importing.steps.measured import Measured
from wfp_core.files.importing.steps.reading_months import month_names
from wfp_core.files.importing.steps.reading_numbers import read_figures
from wfp_core.files.importing.steps.row_units import row_factors
from wfp_core.scenario.cells import scaled, text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import CLOSED_WORDS
from wfp_core.wording import quoted

_REMARKS = ("notes", "source")


def convert_units(
    draft: Draft, block: Block, fields: Sequence[Column], headers: dict[str, str], preset: Preset
) -> Records:
    declared = {column.name: column for column in (helpers.PERIOD, helpers.OPEN, helpers.UNIT, helpers.DATE, *fields)}
    columns = {}
    for key, header in headers.items():
        name = key if key in declared else key.partition(helpers.PLUS)[0]
        if declared[name].kind != "number":
            columns[name] = _words(draft, block, header, declared[name], preset)
        elif name not in helpers.ABOUT_A_FIGURE:
            is_main = name in (preset.measure, helpers.PEOPLE) or helpers.is_nutrient_field(declared[name])
            figure = Measured(draft, block, header, declared[name], is_main)
            values = converted(figure, headers, is_lenient=preset.is_lenient)
            columns[name] = _added(columns[name], values) if name in columns else values
    if preset.keeps_notes and block.written_under is None:
        spent = {header for name, header in headers.items() if name not in helpers.ALSO_KEPT or name in block.pinned}
        notes = [header for header in block.headers if header not in spent]
        used = {*headers.values(), *best_columns(block, helpers.SELECTORS).values()}
        _say_kept(draft, block, [header for header in notes if header not in used])
        columns |= {NOTE + header: block.texts(header) for header in notes}
    if block.written_under is not None:
        columns[WRITTEN_UNDER] = block.written_under
        if unread := [header for header in block.figures if header not in headers.values() and preset.across]:
            message = f"Left out, with no effect on the plan: {quoted(unread)}."
            draft.dialogue.warn(block.source, message, "If the plan should use one, name it as the template does.")
    place = {header: at for at, header in enumerate(block.headers)}
    in_order = sorted(columns, key=lambda name: place.get(headers.get(name) or name.removeprefix(NOTE), 0))
    rows = pd.DataFrame({name: _with_blanks(columns[name]) for name in in_order})
    return Records(block, rows.set_axis(block.numbers) if columns else rows, headers)


def _added(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """A blank adds nothing. A column with text in it stays as it is, for validation to name."""
    if object in (one.dtype, other.dtype):
        return one if one.dtype == object else other
    return np.where(np.isnan(one), other, one + np.nan_to_num(other))


def _with_blanks(cells: np.ndarray) -> pd.Series:
    return pd.Series(np.where(cells == "", np.nan, cells), dtype=object) if cells.dtype == object else pd.Series(cells)


def _say_kept(draft: Draft, block: Block, notes: list[str]) -> None:
    if figures := list(filter(block.is_numeric, notes)):
        message = f"Kept as notes, with no effect on the plan: {quoted(figures)}."
        remedy = "" if block.is_complete else "If the plan should use one, name it as the template does."
        draft.dialogue.say("warning" if remedy else "note", block.source, None, "", message, remedy)
    texts = [header for header in notes if not block.is_numeric(header) and header not in _REMARKS]
    if texts and not block.is_complete:
        draft.dialogue.note(block.source, f"Kept as notes: {quoted(texts)}.")


def _words(draft: Draft, block: Block, header: str, column: Column, preset: Preset) -> np.ndarray:
    cells = block.columns[header]
    if column.name == "open" and key_of(header) in map(key_of, words(CLOSED_WORDS)):
        return for_each_distinct(cells, lambda cell: opposite(cell, column))
    if column.kind == "flag" or column.choices:
        return for_each_distinct(cells, lambda cell: word_value(cell, column) or text_of(cell))
    is_as_declared = block.is_complete or (block.in_format and (header,) == preset.key)
    if column.refers_to == ("periods",) and not is_as_declared:
        declared = draft.names("periods")
        names = month_names(draft, block, header, [text for text in block.distinct(header) if text not in declared])
        return for_each_distinct(block.texts(header), lambda text: names.get(text, text))
    return block.texts(header)


def converted(figure: Measured, headers: Mapping[str, str], *, is_lenient: bool = False) -> np.ndarray:
    """Floats, or objects if some cell stays text."""
    quantity = figure.quantity
    figures = read_figures(
        figure.draft, figure.block, figure.header, figure.column, quantity.dash_is_blank or is_lenient
    )
    factors = row_factors(figure, figures, headers, is_lenient)
    values = _times(figures.values[figures.which], factors)
    if quantity.span == "length" and quantity.is_whole:
        values = np.where(factors == 1, values, np.floor(values + 0.5))
    if not figures.texts:
        return values
    return as_cells(figures.texts.get(at, value) for at, value in zip(figures.which, values.tolist(), strict=True))


def _times(values: Floats, factors: Floats) -> Floats:
    changed = np.flatnonzero((factors != 1) & ~np.isnan(values))
    values[changed] = list(map(scaled, values[changed].tolist(), factors[changed].tolist()))
    return values
