"""A column in the format's units. A cell and its neighbours may give a unit, a currency or a size of their own."""

from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.files.importing.block import as_cells, for_each_distinct
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.units import parse_unit
from wfp_core.files.importing.units import sizes
from wfp_core.files.importing.units.column_units import column_units
from wfp_core.files.importing.units.measured import Measured
from wfp_core.files.importing.units.reading_numbers import read_figures
from wfp_core.files.importing.units.unit_columns import unit_cells, units_beside, units_of_row
from wfp_core.scenario.cells import scaled
from wfp_core.scenario.units import unit_factor


class Converted(NamedTuple):
    """`values` has NaN for a blank, and `cells` the text too that stays for mending.

    `currency` is the scenario's, which is the first that is seen. `question` is the key of the one on its unit.
    """

    values: Floats
    cells: np.ndarray
    currency: str
    question: str


def converted(figure: Measured) -> Converted:
    block = figure.block
    headers = figure.headers
    quantity = figure.quantity
    figures = read_figures(figure)
    values = figures.values[figures.which]
    size_field = next((name for name in quantity.sized_by if name in headers), "")
    is_bare = np.array([units is None or not units.is_a_unit for units in figures.units], bool)
    has_sizes = bool(size_field) or (figure.is_main and "unit" in headers)
    firm, stated, question = column_units(figure, bool((is_bare & ~np.isnan(figures.values)).any()), has_sizes)

    blank = np.full(len(block), "", object)
    written = unit_cells(figure, firm, stated)
    currencies = block.texts(headers["currency"]) if quantity.is_money and "currency" in headers else blank
    # A litre or a cup weighs something else for each food.
    is_by_food = figure.is_main and (figure.is_lenient or (quantity.in_own_unit and written.any()))
    foods = block.texts(headers["commodity"]) if is_by_food and "commodity" in headers else blank
    in_cells = pd.factorize(as_cells(figures.units))[0][figures.which]
    currency = figure.currency
    factors = np.ones(len(block))
    is_sized = np.isnan(values)
    said = pd.DataFrame({"cell": in_cells, "unit": written, "currency": currencies, "food": foods})[~is_sized]
    groups = said.groupby(list(said), sort=False).indices.values()
    for own in sorted((said.index.to_numpy()[group] for group in groups), key=itemgetter(0)):
        first = own[0]
        beside = units_beside(figure, written[first], currencies[first])
        in_cell = figures.units[figures.which[first]] or Heading()
        units = _in_all(figure, in_cell, firm, beside, stated)
        factors[own] = quantity.factor(units, figure.draft.days) * _own_unit_factor(figure, units)
        if units.currency and not currency:
            currency = "USD" if units.currency == "$" else units.currency
            figure.note(f"The scenario's currency was set to {currency}.")
        factors[own] *= sizes.exchange_rate(figure, units.currency, currency)
        if units.per_km:
            factors[own] *= sizes.distances(figure, own, units.per_km) / units.per_km
        if units.households:
            factors[own] *= sizes.households(figure, own) ** quantity.households
        if quantity.lacks_weight(units):
            grams = sizes.package_grams(figure, size_field, own, " ".join(units.unknown), foods[first])
            factors[own] *= (grams / quantity.grams) ** quantity.weight
        has_own_weight = quantity.grams_in(in_cell) or (quantity.in_own_unit and beside.per_grams)
        is_sized[own] = quantity.lacks_weight(units) or units.is_percent or bool(has_own_weight)
    if size_field and not is_sized.all():
        row_grams = for_each_distinct(written, lambda text: quantity.grams_in(parse_unit(text)) or np.nan).astype(float)
        factors *= np.where(is_sized, 1.0, sizes.pack_factors(figure, size_field, stated, row_grams, values))

    changed = np.flatnonzero((factors != 1) & ~np.isnan(values))
    values[changed] = list(map(scaled, values[changed].tolist(), factors[changed].tolist()))
    if quantity.span == "length" and quantity.is_whole:
        values[changed] = np.floor(values[changed] + 0.5)
    cells = as_cells(map(figures.texts.get, figures.which, values.tolist())) if figures.texts else values
    return Converted(values, cells, currency, question)


def _in_all(figure: Measured, cell: Heading, firm: Heading, beside: Heading, stated: Heading) -> Heading:
    """Each part comes from the cell, else the header, else the row, else the title."""
    quantity = figure.quantity
    units = units_of_row(figure, firm, beside, stated)
    if not quantity.grams_in(firm) and quantity.grams_in(beside) not in (None, quantity.grams):
        figure.note("The unit on each row was converted.")
    if cell == Heading():
        return units
    is_a_weight = quantity.is_money and cell.unit and not cell.currency
    if misfit := quantity.misfit(cell) or (cell.unit if is_a_weight else ""):
        message = f"The unit in a cell ({misfit}) cannot be used here."
        figure.error(None, message, "Give plain numbers, with their unit in the header.")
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
        figure.error(figure.block.header_row, message, "Use the same unit in both.")
    elif factor != 1:
        figure.note(f"Converted from {written} to {required}.")
    return factor or 1.0
