"""Each row's factor: its cell and its neighbours may give a unit, a currency or a size that the column does not."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.files.importing.block import as_cells, for_each_distinct
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.units import parse_unit
from wfp_core.files.importing.steps import sizes
from wfp_core.files.importing.steps.column_units import column_units
from wfp_core.files.importing.steps.measured import Measured
from wfp_core.files.importing.steps.reading_numbers import Figures
from wfp_core.files.importing.steps.unit_columns import unit_cells, units_beside, units_of_row
from wfp_core.scenario.units import unit_factor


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
    written = unit_cells(figure, headers, firm, stated, sizes.could_be_per_tonne(values))
    currencies = block.texts(headers["currency"]) if quantity.is_money and "currency" in headers else blank
    foods = block.texts(headers["commodity"]) if is_lenient and figure.is_main else blank
    in_cells = pd.factorize(as_cells(figures.units))[0][figures.which]
    factors = np.ones(len(block))
    rows = np.flatnonzero(~np.isnan(values))
    is_sized = np.zeros(len(block), bool)
    for own in _alike(rows, in_cells, *(texts for texts in (written, currencies, foods) if texts is not blank)):
        first = own[0]
        beside = units_beside(figure, written[first], currencies[first])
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


def _in_all(figure: Measured, cell: Heading | None, firm: Heading, beside: Heading, stated: Heading) -> Heading:
    """Each part comes from the cell, else the header, else the row, else the title."""
    quantity = figure.quantity
    units = units_of_row(figure, firm, beside, stated)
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
