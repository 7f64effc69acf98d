"""What a unit leaves open: an exchange rate, a distance, a household's size or a package's weight.

Each comes from a column beside the figure, or else from the user. `rows` are positions in the table.
"""

from collections.abc import Mapping

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.spelling.currencies import is_same_currency
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_phrases import unit_phrase
from wfp_core.files.importing.spelling.unit_words import GRAMS_IN, KM_IN_A_MILE
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.steps.measured import Measured
from wfp_core.files.importing.steps.reading_numbers import read_figures
from wfp_core.scenario.cells import text_of

_PACK = "The figure is for that quantity"
_NO_PACK = "The figure is for one unit"
# A price of this much or more could be for a tonne, in dollars, as well as for a bag.
_CHEAP_TONNE = 150
_HEAVIEST_LOAD_GRAMS = 1e8


def exchange_rate(figure: Measured, currency: str) -> float:
    """What one unit of `currency` is worth in the scenario's. The first currency seen becomes the scenario's."""
    draft = figure.draft
    if currency and not draft.currency:
        draft.currency = "USD" if currency == "$" else currency
        figure.note(f"The scenario's currency was set to {draft.currency}.")
    own = draft.currency
    if is_same_currency(currency, own):
        return 1.0
    if currency not in draft.rates:
        prompt = f"The figures are in {currency}, but the scenario is in {own}. How many {own} is 1 {currency}?"
        remedy = "Put all prices and costs in one currency, or answer on the dashboard's Import page."
        rate = draft.dialogue.ask_number("units", figure.block.place, f"{currency} in {own}", prompt, remedy)
        draft.rates[currency] = rate or 1.0
        if rate:
            figure.note(f"Converted at 1 {currency} = {text_of(rate)} {own}.")
    return draft.rates[currency]


def _beside(figure: Measured, header: str) -> tuple[Floats, list[Heading]]:
    """Each row's figure in another column, and its units."""
    figures = read_figures(figure.draft, figure.block, header, fields.PACK, dash_is_blank=True)
    units = [(own or Heading()).completed_by(parse_heading(header)) for own in figures.units]
    return figures.values[figures.which], [units[at] for at in figures.which]


def distances(figure: Measured, headers: Mapping[str, str], rows: Ints, rate_km: float) -> Floats:
    """In km. A distance with no unit is in that of the title or else of the rate, which is for `rate_km`."""
    titled = (unit_phrase(text).units.per_km for text in figure.block.clauses if "distance" in text.lower())
    usual = next(filter(None, titled), KM_IN_A_MILE if rate_km % 1 else 1.0)
    km = np.full(len(rows), np.nan)
    if "distance" in headers:
        lengths, units = _beside(figure, headers["distance"])
        km = lengths[rows] * [units[at].per_km or usual for at in rows]
    for number in figure.block.numbers[rows[np.isnan(km)]][:1].tolist():
        message = "The cost is per km, but the route has no distance."
        figure.draft.dialogue.error(
            figure.block.source, number, figure.header, message, "Add a column “Distance (km)”."
        )
    figure.note("Rates per tonne-km were multiplied by each route's distance.")
    return km


def households(figure: Measured, headers: Mapping[str, str], rows: Ints) -> Floats:
    if header := headers.get("household_size"):
        figure.note(f"Households were multiplied by “{header}”.")
        return _beside(figure, header)[0][rows]
    prompt = f"{figure.header}: households cannot be converted without their size. How many people are in one?"
    remedy = "Give the figures for people, or answer on the dashboard's Import page."
    size = figure.draft.dialogue.ask_number("units", figure.block.place, "household size", prompt, remedy)
    if size:
        figure.note(f"A household was taken as {size:g} people.")
    return np.full(len(rows), size or 1.0)


def _weights(figure: Measured, header: str, field: str) -> tuple[Floats, Floats]:
    """A column of sizes as written, and in grams where it has a unit."""
    counts, units = _beside(figure, header)
    counts = np.where(counts > 0, counts, np.nan)
    usual = fields.GRAMS_IN_SIZE.get(field, np.nan)
    return counts, counts * [each.per_grams or GRAMS_IN.get(each.unit, usual) for each in units]


def package_grams(
    figure: Measured, headers: Mapping[str, str], field: str, rows: Ints, package: str, food: str
) -> Floats:
    """With a `food`, an answer is optional, and the rows are left out without one."""
    grams = _weights(figure, headers[field], field)[1][rows] if field else np.full(len(rows), np.nan)
    grams[grams > _HEAVIEST_LOAD_GRAMS] = np.nan
    if not np.isnan(grams).all():
        figure.note(f"Each “{package}” was given the weight under “{headers[field]}”.")
    if not np.isnan(grams).any():
        return grams
    dialogue = figure.draft.dialogue
    block = figure.block
    prompt = f"How many kg is one “{package}”{f' of {food}' if food else ''}?"
    remedy = None if food else "Write it as, say, 50 kg."
    kg = dialogue.ask_number("units", block.place, f"weight of {food} per {package}", prompt, remedy)
    if kg is None and food:
        dialogue.warn(block.source, f"Left out {food}, which is priced per “{package}”.", "Give its weight to use it.")
    return np.where(np.isnan(grams), kg * 1e3 if kg else np.nan, grams)


def pack_factors(
    figure: Measured,
    headers: Mapping[str, str],
    field: str,
    stated: Heading,
    row_grams: Floats,
    written: Floats,
    converted: Floats,
) -> Floats:
    """A quantity beside a figure may be what the figure is for, or something else, such as what there is to sell.

    `row_grams` is the weight of each row's unit, and `converted` the `written` figures if they are for one unit.
    """
    block = figure.block
    quantity = figure.quantity
    header = headers[field]
    is_stated = bool(quantity.grams_in(stated))
    if is_stated and not _is_for_packs(figure, header, field, _NO_PACK):
        return np.ones(len(block))
    counts, grams = _weights(figure, header, field)
    usual = np.nan_to_num(row_grams, nan=quantity.grams_in(stated) or quantity.grams)
    counts[counts * 1e3 == row_grams] = 1.0  # the 50 of "50 kg bag" over again
    factors = np.nan_to_num(np.where(np.isnan(grams), counts, grams / usual), nan=1.0) ** quantity.weight
    if (factors == 1).all():
        return factors
    # Foods cost much alike by weight, so packs of different sizes show in the prices.
    each, whole = (np.log(prices[prices > 0]) for prices in (converted, converted * factors))
    is_plain = len(each) > 2 and np.std(whole) < np.std(each) / 2
    is_named = bool({"pack", "size"} & set(parse_heading(header).words))
    units_given = int(not np.isnan(grams).all()) + int(not np.isnan(row_grams).all())
    if not units_given:
        if not is_stated and (is_plain or is_named):
            message = f"“{header}” has no unit, so the prices beside it could be for any amount."
            remedy = "Give it a unit, or remove it."
            figure.draft.dialogue.error(block.source, block.header_row, figure.header, message, remedy)
        return np.ones(len(block))
    default = None
    if np.nanmedian(converted * factors) < quantity.least_likely <= np.nanmedian(converted):
        default = _NO_PACK
    elif field == "pack" and (is_plain or (is_named and units_given == 1 and not could_be_per_tonne(written))):
        default = _PACK
    if not (is_stated or _is_for_packs(figure, header, field, default)):
        return np.ones(len(block))
    figure.note(f"Each figure was read as that of its row's “{header}”.")
    return factors


def could_be_per_tonne(prices: Floats) -> bool:
    return bool(np.isfinite(prices).any() and np.nanmedian(prices) >= _CHEAP_TONNE)


def _is_for_packs(figure: Measured, header: str, field: str, default: str | None) -> bool:
    prompt = f"“{header}” could be the quantity that {figure.subject} is for, or something else."
    remedy = f"Put the whole unit in the header of {figure.header}, or answer on the dashboard's Import page."
    dialogue = figure.draft.dialogue
    return (
        dialogue.choose("units", figure.block.place, field, prompt, [_PACK, _NO_PACK], default, remedy=remedy) == _PACK
    )
