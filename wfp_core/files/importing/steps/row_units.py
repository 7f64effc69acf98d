"""What other cells of a row do to its figure: a unit, a pack size, a currency, a distance or a household's size."""

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.files.importing.block import Block, for_each_distinct
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.preset import Preset
from wfp_core.files.importing.spelling.units import CURRENCIES, grams_in, parse_heading
from wfp_core.files.importing.spelling.words import SYMBOLS
from wfp_core.files.importing.steps.column_units import exchange_rate, stated_units
from wfp_core.files.importing.steps.reading_numbers import read_figures
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import PER_TONNE

_PACK, _NO_PACK = "The price is for that quantity", "The price is for one unit"
_IN_TONNES, _IN_ROW_UNITS = "Tonnes", "The unit on each row"


def row_factors(
    draft: Draft, block: Block, column: Column, headers: dict[str, str], preset: Preset, values: Floats
) -> Floats:
    """`values` are the column's figures as written. A factor is NaN where a row cannot be used."""
    header, factors = headers[column.name], np.ones(len(block))
    if (block.place, header) in draft.household_columns:
        return _household_sizes(draft, block, header, headers)
    if (
        column.name == "capacity_mt"
        and "unit" in headers
        and not parse_heading(header).has_units
        and header != column.name
    ):
        return _capacity_in_row_units(draft, block, header, headers["unit"])
    if column.name != preset.measure:
        return factors
    stated, is_given = stated_units(block, header, column), ~np.isnan(values)
    own = parse_heading(header)
    if "unit" in headers and not (own.per_grams or own.unit):
        grams = _grams(draft, block, headers, preset, is_given, stated.per_km)
        usual = stated.per_grams or grams_in(stated.unit) or (1.0 if column.name == "grams" else 1e6)
        factors *= np.where(
            grams == 0, 1.0, usual / np.where(grams == 0, 1.0, grams) if column.unit == PER_TONNE else grams / usual
        )
    if column.unit == PER_TONNE:
        factors /= _pack_sizes(draft, block, header, headers, values * factors)
        if not stated.currency:
            factors *= _rates(draft, block, header, headers, is_given)
        if stated.per_km:
            factors *= _distances(draft, block, header, headers, is_given)
    return factors


def _plain_figures(draft: Draft, block: Block, header: str, column: Column) -> Floats:
    figures = read_figures(draft, block, header, column, dash_is_blank=True)
    return figures.values[figures.which]


def _grams(
    draft: Draft, block: Block, headers: dict[str, str], preset: Preset, is_given: np.ndarray, per_km: bool
) -> Floats:
    """The weight of each row's unit: 0 where it names none, and NaN where it is not known."""
    header, units = headers["unit"], block.texts(headers["unit"])
    foods = block.texts(headers["commodity"]) if preset.is_lenient else np.full(len(block), "")
    weights: dict[tuple[str, str], float] = {}
    for food, unit in dict.fromkeys(zip(foods[is_given], units[is_given], strict=True)):
        heading = parse_heading(unit)
        if heading.per_km and not per_km:
            draft.dialogue.error(
                block.source, None, header, f"The unit “{unit}” is per km.", "Put it in the cost's header."
            )
        elif grams := grams_in(f"{unit} {parse_heading(header).unit}" if unit else ""):
            weights[food, unit] = grams
            if grams != 1e6:
                draft.dialogue.note(block.source, f"Figures per “{unit}” were converted to tonnes.", header)
        elif heading.words or heading.unknown or (unit and not heading.has_units):
            weights[food, unit] = _asked_weight(draft, block, food, unit, preset.is_lenient)
    return np.array([weights.get(pair, 0.0) for pair in zip(foods, units, strict=True)], float)


def _asked_weight(draft: Draft, block: Block, food: str, unit: str, may_be_left_out: bool) -> float:
    what, remedy = (
        f"“{unit}” of {food}" if food else f"“{unit}”",
        None if may_be_left_out else "Write it as, say, 50 kg.",
    )
    kg = draft.dialogue.ask_number(
        "units", block.place, f"weight of {food} per {unit}", f"How many kg is one {what}?", remedy
    )
    if kg is None and may_be_left_out:
        draft.dialogue.warn(
            block.source, f"Left out {food}, which is priced per “{unit}”.", "Give its weight to use it."
        )
    return kg * 1e3 if kg else np.nan


def _pack_sizes(draft: Draft, block: Block, header: str, headers: dict[str, str], prices: Floats) -> Floats:
    """How many of the row's units its price buys. A quantity may be a pack, or what there is to sell."""
    if "pack" not in headers:
        return np.ones(len(block))
    sizes = _plain_figures(draft, block, headers["pack"], fields.PACK)
    sizes = np.where(sizes > 0, sizes, 1.0)
    if "unit" not in headers and (grams := grams_in(parse_heading(headers["pack"]).unit)):
        sizes = sizes * grams / 1e6
    elif "unit" not in headers or (sizes == 1).all():
        if not (sizes == 1).all() and not parse_heading(header).per_grams:
            message = f"“{headers['pack']}” has no unit, so the prices beside it could be for any amount."
            draft.dialogue.error(block.source, block.header_row, header, message, "Give it a unit, or remove it.")
        return np.ones(len(block))
    # Foods cost much alike by weight, so packs of different sizes show in the prices.
    each, whole = (np.log(per[per > 0]) for per in (prices, prices / sizes))
    is_plain = len(each) > 2 and np.std(whole) < np.std(each) / 2
    is_named = "pack" in parse_heading(headers["pack"]).words or "size" in parse_heading(headers["pack"]).words
    default = _NO_PACK if parse_heading(header).per_grams else _PACK if is_plain or is_named else None
    prompt = f"“{headers['pack']}” could be the pack that {header} is for, or something else."
    remedy = "Head it “Pack size”, or remove it."
    answer = draft.dialogue.choose("units", block.place, "pack", prompt, [_PACK, _NO_PACK], default, remedy=remedy)
    if answer == _PACK:
        draft.dialogue.note(block.source, f"Each price was read as that of its row's “{headers['pack']}”.", header)
    return sizes if answer == _PACK else np.ones(len(block))


def _rates(draft: Draft, block: Block, header: str, headers: dict[str, str], is_given: np.ndarray) -> Floats:
    codes = np.full(len(block), "", object)
    if "unit" in headers:
        codes = for_each_distinct(block.texts(headers["unit"]), lambda unit: parse_heading(unit).currency)
    if "currency" in headers:
        named = for_each_distinct(
            block.texts(headers["currency"]),
            lambda text: SYMBOLS.get(text) or CURRENCIES.get(text.lower(), text.upper()),
        )
        codes = np.where(named != "", named, codes)
    rates = {code: exchange_rate(draft, block, header, code) for code in pd.unique(codes[is_given])}
    return for_each_distinct(codes, lambda code: rates.get(code, 1.0)).astype(float)


def _distances(draft: Draft, block: Block, header: str, headers: dict[str, str], is_given: np.ndarray) -> Floats:
    km = (
        _plain_figures(draft, block, headers["distance"], fields.DISTANCE)
        if "distance" in headers
        else np.full(len(block), np.nan)
    )
    if len(lacking := block.numbers[is_given & np.isnan(km)]):
        message = "The cost is per km, but the route has no distance."
        draft.dialogue.error(block.source, int(lacking[0]), header, message, "Add a column “Distance (km)”.")
    draft.dialogue.note(block.source, "Rates per tonne-km were multiplied by each route's distance.", header)
    return km


def _household_sizes(draft: Draft, block: Block, header: str, headers: dict[str, str]) -> Floats:
    if "household_size" in headers:
        draft.dialogue.note(block.source, f"Households were multiplied by “{headers['household_size']}”.", header)
        return _plain_figures(draft, block, headers["household_size"], fields.HOUSEHOLD_SIZE)
    prompt = f"{header} counts households, which cannot be converted without their size. How many people are in one?"
    size = draft.dialogue.ask_number("units", block.place, "household size", prompt, "Add a column “Household size”.")
    if size:
        draft.dialogue.note(block.source, f"Households were multiplied by {size:g}.", header)
    return np.full(len(block), size or 1.0)


def _capacity_in_row_units(draft: Draft, block: Block, header: str, unit_header: str) -> Floats:
    """Beside prices per kg or per bag, a capacity with no unit of its own could be in either."""
    tonnes = for_each_distinct(block.texts(unit_header), lambda unit: (grams_in(unit) or 1e6) / 1e6).astype(float)
    if (tonnes == 1).all():
        return tonnes
    prompt = f"The figures in {header} could be in tonnes, or in each row's unit."
    answer = draft.dialogue.choose(
        "units",
        block.place,
        f"row unit of {header}",
        prompt,
        [_IN_TONNES, _IN_ROW_UNITS],
        remedy="Add the unit to the header.",
    )
    return tonnes if answer == _IN_ROW_UNITS else np.ones(len(block))
