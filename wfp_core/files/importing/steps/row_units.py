"""Each row's factor: its cell and its neighbours may give a unit, a currency or a size that the column does not."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.files.importing.block import as_cells, for_each_distinct
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.spelling.currencies import currency_named
from wfp_core.files.importing.spelling.headers import likeness
from wfp_core.files.importing.spelling.units import Heading, parse_heading, parse_unit, says_only_units
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps import sizes
from wfp_core.files.importing.steps.column_units import column_units
from wfp_core.files.importing.steps.measured import Measured
from wfp_core.files.importing.steps.reading_numbers import Figures
from wfp_core.files.importing.steps.stray_rows import BANNERS
from wfp_core.scenario.units import unit_factor
from wfp_core.wording import quoted

_IN_COLUMN_UNIT = "No"
_IN_ROW_UNITS = "Yes, each row's own"
MOST_UNITS_IN_A_COLUMN = 50


def row_factors(figure: Measured, figures: Figures, headers: Mapping[str, str], is_lenient: bool) -> Floats:
    """NaN where a row cannot be used."""
    block = figure.block
    quantity = figure.quantity
    values = figures.values[figures.which]
    size_field = next((name for name in quantity.sized_by if name in headers), "")
    is_bare = np.array([units is None or not units.is_a_unit for units in figures.units], bool)
    bare = figures.values[is_bare & ~np.isnan(figures.values)]
    has_sizes = bool(size_field) or (figure.is_main and "unit" in headers)
    largest = (0.0 if "unit" in headers else float(bare.max())) if len(bare) else None
    firm, stated = column_units(figure, largest, has_sizes)

    blank = np.full(len(block), "", object)
    written = _unit_cells(figure, headers, firm, stated, sizes.could_be_per_tonne(values))
    currencies = block.texts(headers["currency"]) if quantity.is_money and "currency" in headers else blank
    foods = block.texts(headers["commodity"]) if is_lenient and figure.is_main else blank
    in_cells = pd.factorize(as_cells(figures.units))[0][figures.which]
    factors = np.ones(len(block))
    rows = np.flatnonzero(~np.isnan(values))
    is_sized = np.zeros(len(block), bool)
    for own in _alike(rows, in_cells, *(texts for texts in (written, currencies, foods) if texts is not blank)):
        first = own[0]
        beside = _beside(figure, written[first], currencies[first])
        in_cell = figures.units[figures.which[first]]
        units = _in_all(figure, in_cell, firm, beside, stated)
        factors[own] = quantity.factor(units, figure.draft.days) * _own_unit_factor(figure, units)
        if quantity.is_money:
            factors[own] *= sizes.exchange_rate(figure, units.currency)
        if units.per_km:
            factors[own] *= sizes.distances(figure, headers, own, units.per_km) / units.per_km
        if units.households:
            factors[own] *= sizes.households(figure, headers, own) ** quantity.households
        if quantity.lacks_weight(units):
            grams = sizes.package_grams(figure, headers, size_field, own, " ".join(units.unknown), foods[first])
            factors[own] *= (grams / quantity.grams) ** quantity.weight
        is_sized[own] = (
            quantity.lacks_weight(units) or units.is_percent or bool(quantity.grams_in(in_cell or Heading()))
        )
    if size_field and not is_sized[rows].all():
        row_grams = for_each_distinct(written, lambda text: quantity.grams_in(parse_unit(text)) or np.nan).astype(float)
        packs = sizes.pack_factors(figure, headers, size_field, stated, row_grams, values, values * factors)
        factors *= np.where(is_sized, 1.0, packs)
    return factors


def _alike(rows: np.ndarray, *columns: np.ndarray) -> list[np.ndarray]:
    """`rows` in groups that agree in every column, in the order in which they first appear."""
    group = np.zeros(len(rows), np.int64)
    for cells in columns:
        codes, distinct = pd.factorize(cells[rows])
        group = pd.factorize(group * len(distinct) + codes)[0]
    order = np.argsort(group, kind="stable")
    return np.split(rows[order], np.flatnonzero(np.diff(group[order])) + 1) if len(rows) else []


def _unit_cells(
    figure: Measured, headers: Mapping[str, str], firm: Heading, stated: Heading, is_large: bool
) -> np.ndarray:
    """The unit on each row. It is asked about if it may be another column's, or stands under some other header."""
    block = figure.block
    quantity = figure.quantity
    blank = np.full(len(block), "", object)
    is_for_prices = "price_per_mt" in headers and (quantity.in_own_unit or quantity.span == "day")
    if not (quantity.weight or quantity.households > 0) or is_for_prices:
        return blank
    header = headers.get("unit") or _column_of_units(figure, headers, firm, stated)
    if not header or (quantity.grams_in(stated) and "packaging" in tokens(header)):
        return blank
    texts = block.texts(header)
    if "unit" not in headers or quantity.in_own_unit:
        texts = for_each_distinct(texts, lambda text: text if says_only_units(text) else "")
    elif unit := parse_heading(header).unit:
        texts = for_each_distinct(texts, lambda text: f"{text} {unit}" if text else "")
    if BANNERS in block.columns and header != BANNERS:
        texts = as_cells(f"{own} {above}".strip() for own, above in zip(texts, block.texts(BANNERS), strict=True))
    is_of_units = "unit" in headers or likeness(header, fields.UNIT)
    may_only_describe = is_large and quantity.is_money and "packaging" in tokens(header)
    if figure.is_main and is_of_units and not (quantity.in_own_unit or may_only_describe):
        return texts
    if not (changing := _changing(figure, pd.unique(texts), firm, stated)):
        return blank
    prompt = f"Does {header} ({quoted(changing, 3)}) give the unit of {figure.subject}?"
    answer = figure.draft.dialogue.choose(
        "units",
        block.place,
        f"row unit of {figure.subject}",
        prompt,
        [_IN_COLUMN_UNIT, _IN_ROW_UNITS],
        remedy="Add the unit to the header.",
    )
    return texts if answer == _IN_ROW_UNITS else blank


def _column_of_units(figure: Measured, headers: Mapping[str, str], firm: Heading, stated: Heading) -> str:
    """A column that is read as nothing else, and has units in it, such as Remarks or Vehicle."""
    block = figure.block
    if block.is_complete:
        return ""
    for header in (each for each in block.headers if each not in headers.values() and not block.is_numeric(each)):
        # A lone word, such as Truck under Mode, is a unit only under a header that says so.
        is_of_units = likeness(header, fields.UNIT) or fold(header) in ("indicator", "measure", fold(BANNERS))
        texts = [text for text in block.distinct(header)[:MOST_UNITS_IN_A_COLUMN] if is_of_units or tokens(text)[1:]]
        if figure.quantity.grams_in(stated) and header != BANNERS:
            texts = [text for text in texts if parse_heading(text).currency]
        if _changing(figure, list(filter(says_only_units, texts)), firm, stated):
            return header
    return ""


def _changing(figure: Measured, texts: list[str] | np.ndarray, firm: Heading, stated: Heading) -> list[str]:
    """The units among these that would give other figures than the column's own."""
    each = {text: _of_row(figure, firm, _beside(figure, text, ""), stated) for text in texts}
    return [text for text, units in each.items() if figure.effect(units) != figure.effect(stated)]


def _beside(figure: Measured, unit: str, currency: str) -> Heading:
    """Any word that is no unit is some package, such as a loaf or a tin."""
    written = parse_unit(unit)
    units = figure.quantity.fitting(written)
    if figure.quantity.weight and (written.odd_words or unit.isdecimal()):
        units = replace(units, unknown=(unit,))
    return replace(units, currency=currency_named(currency)) if currency else units


def _of_row(figure: Measured, firm: Heading, beside: Heading, stated: Heading) -> Heading:
    keeps_unit = figure.quantity.in_own_unit
    units = replace(firm, unknown=()).completed_by(beside, keeps_unit=keeps_unit)
    units = units.completed_by(stated, keeps_unit=keeps_unit)
    return replace(units, per_grams=None) if units.is_percent else units


def _in_all(figure: Measured, cell: Heading | None, firm: Heading, beside: Heading, stated: Heading) -> Heading:
    """Each part comes from the cell, else the header, else the row, else the title."""
    quantity = figure.quantity
    units = _of_row(figure, firm, beside, stated)
    if not quantity.grams_in(firm) and quantity.grams_in(beside) not in (None, quantity.grams):
        figure.note("The unit on each row was converted.")
    if cell is None:
        return units
    is_a_weight = quantity.is_money and cell.unit and not cell.currency
    if misfit := quantity.misfit(cell) or (cell.unit if is_a_weight else ""):
        message = f"The unit in a cell ({misfit}) cannot be used here."
        remedy = "Give plain numbers, with their unit in the header."
        figure.draft.dialogue.error(figure.block.source, None, figure.header, message, remedy)
    elif cell.is_a_unit:
        figure.note("Units shown in the cells were converted.")
    if quantity.grams_in(cell):
        units = replace(units, multiple=1.0)
    if cell.is_percent:
        units = replace(units, per_grams=None)
    return quantity.fitting(cell).completed_by(units, keeps_unit=quantity.in_own_unit)


def _own_unit_factor(figure: Measured, units: Heading) -> float:
    """From the unit that a food table gives a nutrient in, to that of its requirement."""
    written = "g" if units.is_percent else units.unit
    required = figure.column.unit
    if not (fields.is_nutrient_field(figure.column) and written and required):
        return 1.0
    factor = unit_factor(written, required)
    if factor is None:
        nutrient = figure.column.name.removeprefix(fields.NUTRIENT_PREFIX)
        message = f"{nutrient} is given in {written} here, but required in {required}."
        place = figure.block.source, figure.block.header_row, figure.header
        figure.draft.dialogue.error(*place, message, "Use the same unit in both.")
    elif factor != 1:
        figure.note(f"Converted from {written} to {required}.")
    return factor or 1.0
