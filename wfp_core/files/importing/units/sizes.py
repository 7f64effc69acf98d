"""What a unit leaves open: an exchange rate, a distance, a household's size or a package's weight.

Each comes from a column beside the figure, or else from the user. `rows` are positions in the table.
"""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.spelling.currencies import is_same_currency
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_phrases import unit_phrase
from wfp_core.files.importing.spelling.unit_words import GRAMS_IN, KM_IN_A_MILE
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.units.measured import Measured
from wfp_core.files.importing.units.reading_numbers import read_figures
from wfp_core.scenario.cells import text_of

# The package of a table that gives what a dollar buys.
WORTH = "unit of money"
# The unit of a size that states none.
_GRAMS_IN_SIZE = {"bag_size": 1e3, "pack_kg": 1e3, "load": 1e6, "truck_mt": 1e6, "serving": 1.0}
# A price of this much or more could be for a tonne, in dollars, as well as for a bag.
_CHEAP_TONNE = 150
_HEAVIEST_LOAD_GRAMS = 1e8


def exchange_rate(figure: Measured, currency: str, own: str) -> float:
    """What one unit of `currency` is worth in the scenario's `own`. It is asked once for all the tables."""
    if is_same_currency(currency, own):
        return 1.0
    dialogue = figure.draft.dialogue
    subject = f"{currency} in {own}"
    place = next((each.place for each in dialogue.questions.values() if each.subject == subject), figure.block.place)
    prompt = f"The figures are in {currency}, but the scenario is in {own}. How many {own} is 1 {currency}?"
    if rate := dialogue.ask_number("units", place, subject, prompt, "Put all prices and costs in one currency."):
        figure.note(f"Converted at 1 {currency} = {text_of(rate)} {own}.")
    return rate or 1.0


def _beside(figure: Measured, header: str) -> tuple[Floats, list[Heading]]:
    """Each row's figure in another column, and its units."""
    figures = read_figures(replace(figure, header=header, column=fields.PACK, is_lenient=True))
    units = [(own or Heading()).completed_by(parse_heading(header)) for own in figures.units]
    return figures.values[figures.which], [units[at] for at in figures.which]


def distances(figure: Measured, rows: Ints, rate_km: float) -> Floats:
    """In km. A distance with no unit is in that of the title or else of the rate, which is for `rate_km`."""
    titled = (unit_phrase(text).units.per_km for text in figure.block.clauses if "distance" in text.lower())
    usual = next(filter(None, titled), KM_IN_A_MILE if rate_km % 1 else 1.0)
    km = np.full(len(rows), np.nan)
    if "distance" in figure.headers:
        lengths, units = _beside(figure, figure.headers["distance"])
        km = lengths[rows] * [units[at].per_km or usual for at in rows]
    for number in figure.block.numbers[rows[np.isnan(km)]][:1].tolist():
        figure.error(number, "The cost is per km, but the route has no distance.", "Add a column “Distance (km)”.")
    figure.note("Rates per tonne-km were multiplied by each route's distance.")
    return km


def households(figure: Measured, rows: Ints) -> Floats:
    if header := figure.headers.get("household_size"):
        figure.note(f"Households were multiplied by “{header}”.")
        return _beside(figure, header)[0][rows]
    prompt = f"{figure.header}: households cannot be converted without their size. How many people are in one?"
    size = figure.draft.dialogue.ask_number("units", figure.block.place, "household size", prompt, "Count people.")
    if size:
        figure.note(f"A household was taken as {size:g} people.")
    return np.full(len(rows), size or 1.0)


def _weights(figure: Measured, field: str) -> tuple[Floats, Floats]:
    """A column of sizes as written, and in grams where it has a unit."""
    counts, units = _beside(figure, figure.headers[field])
    counts = np.where(counts > 0, counts, np.nan)
    usual = _GRAMS_IN_SIZE.get(field, np.nan)
    return counts, counts * [each.per_grams or GRAMS_IN.get(each.unit, usual) for each in units]


def package_grams(figure: Measured, field: str, rows: Ints, package: str, food: str) -> Floats:
    """In a lenient table an answer is optional, and the rows are left out without one."""
    if package == WORTH and figure.prices is not None:
        return 1e6 / np.where(figure.prices > 0, figure.prices, np.nan)[rows]
    grams = _weights(figure, field)[1][rows] if field else np.full(len(rows), np.nan)
    grams[grams > _HEAVIEST_LOAD_GRAMS] = np.nan
    if not np.isnan(grams).all():
        figure.note(f"Each “{package}” was given the weight under “{figure.headers[field]}”.")
    if not np.isnan(grams).any():
        return grams
    dialogue = figure.draft.dialogue
    unit = "g" if food and figure.quantity.in_own_unit else "kg"
    prompt = f"How many {unit} is one “{package.removeprefix('per ')}”{f' of {food}' if food else ''}?"
    subject = f"weight of {food} per {package}"
    remedy = None if figure.is_lenient else "Write it as, say, 50 kg."
    weight = dialogue.ask_number("units", figure.block.place, subject, prompt, remedy)
    if weight is None and figure.is_lenient:
        message = f"Left out {food}, which is priced per “{package}”."
        dialogue.warn(figure.block.source, message, "Give its weight to use it.")
    return np.where(np.isnan(grams), (weight or np.nan) * GRAMS_IN[unit], grams)


def pack_factors(figure: Measured, field: str, stated: Heading, row_grams: Floats, values: Floats) -> Floats:
    """A quantity beside a figure may be what the figure is for, or something else, such as what there is to sell.

    `row_grams` is the weight of each row's unit, and `values` the figures as written.
    """
    quantity = figure.quantity
    header = figure.headers[field]
    prompt = f"Is each figure of {figure.subject} for the quantity under “{header}”?"
    unchanged = np.ones(len(values))
    is_stated = bool(quantity.grams_in(stated))
    if is_stated and not figure.agrees(field, prompt, "no"):
        return unchanged
    counts, grams = _weights(figure, field)
    usual = np.nan_to_num(row_grams, nan=quantity.grams_in(stated) or quantity.grams)
    counts[counts * 1e3 == row_grams] = 1.0  # the 50 of "50 kg bag" over again
    factors = np.nan_to_num(np.where(np.isnan(grams), counts, grams / usual), nan=1.0) ** quantity.weight
    # Foods cost much alike by weight, so packs of different sizes show in the prices.
    each, whole = (np.log(prices[prices > 0]) for prices in (values / usual, values / usual * factors))
    is_plain = len(each) > 2 and np.std(whole) < np.std(each) / 2
    is_named = bool({"pack", "size"} & set(parse_heading(header).words))
    units_given = int(not np.isnan(grams).all()) + int(not np.isnan(row_grams).all())
    if not units_given and not is_stated and (is_plain or is_named) and (factors != 1).any():
        message = f"“{header}” has no unit, so the prices beside it could be for any amount."
        figure.error(figure.block.header_row, message, "Give it a unit, or remove it.")
    is_small = not np.isfinite(values).any() or np.nanmedian(values) < _CHEAP_TONNE
    is_sure = field == "pack" and (is_plain or (is_named and units_given == 1 and is_small))
    default = "no" if is_stated else "yes" if is_sure else None
    if not units_given or (factors == 1).all() or not figure.agrees(field, prompt, default):
        return unchanged
    figure.note(f"Each figure was read as that of its row's “{header}”.")
    return factors
