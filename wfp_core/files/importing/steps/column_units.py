"""The factor from a column's unit, or one cell's, to the format's. An answer replaces only the part in doubt."""

from dataclasses import replace

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets import fields
from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX
from wfp_core.files.importing.spelling.headers import spellings
from wfp_core.files.importing.spelling.units import DAYS_IN, GRAMS_IN, Heading, parse_heading
from wfp_core.files.importing.spelling.words import fold, squash, tokens
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import GRAMS, PER_DAY, PER_TONNE
from wfp_core.scenario.units import unit_factor
from wfp_core.wording import number

HOUSEHOLDS = "households"
# For each kind of figure, the units to choose from. The first is the format's.
_UNITS = {
    PER_TONNE: {"per tonne": 1.0, "per kg": 1e3, "per 100 kg": 10.0, "per 50 kg": 20.0, "per 25 kg": 40.0},
    "tonnes": {"tonnes": 1.0, "kg": 1e-3},
    GRAMS: {"grams": 1.0, "kg": 1e3},
    PER_DAY: {"per day": 1.0, "per week": 1 / 7, "per 30 days": 1 / 30},
    "people": {"people": 1.0, "thousands of people": 1e3, HOUSEHOLDS: 1.0},
    "periods": {"periods": 1.0, "weeks": 7 / 30, "days": 1 / 30},
    "nutrient": {"per 100 g": 1.0, "per kg": 0.1, "per g": 100.0, "per tonne": 1e-4},
    "{currency}": {"as written": 1.0},
}
_MAY_MEAN = {"$": ("USD", "CAD", "AUD", "NZD", "US$"), "FCFA": ("XAF", "XOF", "CFA")}


def _kind(column: Column) -> str:
    return "people" if column.name == "people" else "nutrient" if fields.is_nutrient_field(column) else column.unit


def exchange_rate(draft: Draft, block: Block, header: str, currency: str) -> float:
    """What one unit of `currency` is worth in the scenario's. The first currency seen becomes the scenario's."""
    if currency and not draft.currency:
        draft.currency = "USD" if currency == "$" else currency
        draft.dialogue.note(block.source, f"The scenario's currency was set to {draft.currency}.", header)
    if draft.currency.upper() in (currency, *_MAY_MEAN.get(currency, ())) or not currency:
        return 1.0
    if currency not in draft.rates:
        own = draft.currency
        prompt = f"The figures are in {currency}, but the scenario is in {own}. How many {own} is 1 {currency}?"
        remedy = "Put all prices and costs in one currency, or answer on the dashboard's Import page."
        rate = draft.dialogue.ask_number("units", block.place, f"{currency} in {draft.currency}", prompt, remedy)
        draft.rates[currency] = rate or 1.0
        if rate:
            draft.dialogue.note(block.source, f"Converted at 1 {currency} = {text_of(rate)} {draft.currency}.", header)
    return draft.rates[currency]


def stated_units(block: Block, header: str, column: Column) -> Heading:
    """The header's units or, where it has none, those that the title gives for this kind of figure."""
    kind, own = _kind(column), parse_heading(header)
    if fold(header) == fold(column.name.removeprefix(NUTRIENT_PREFIX)):
        own = Heading()
        if kind != "nutrient":
            return own
    if kind == "people" and own.multiple == 1:
        about_people = (
            clause for clause in block.clauses if clause.key in spellings(column) or block.written_under is not None
        )
        return replace(own, multiple=next((clause.multiple for clause in about_people if clause.multiple != 1), 1.0))
    if kind == "nutrient":
        titled = (clause.per_grams for clause in block.clauses if clause.per_grams and not clause.is_about_money)
        return replace(own, per_grams=own.per_grams or next(titled, None))
    if column.name in ("mt", "grams") and not own.has_units:
        return next(
            (replace(clause, unknown=clause.packages) for clause in block.clauses if clause.unit or clause.packages),
            own,
        )
    if kind != PER_TONNE or own.per_grams or own.unit or own.unknown:
        return own
    titles = [clause for clause in block.clauses if clause.is_about_money]
    rate = next((clause for clause in titles if clause.per_grams or clause.packages), Heading())
    return Heading(
        per_grams=rate.per_grams,
        per_km=own.per_km or rate.per_km,
        currency=own.currency or next((clause.currency for clause in titles if clause.currency), ""),
        multiple=own.multiple if own.multiple != 1 else rate.multiple,
        unknown=() if rate.per_grams else rate.packages,
    )


def _basis(units: Heading, kind: str, header: str) -> float | None:
    """The part of the factor that the choices in _UNITS stand for; None if the units leave it in doubt."""
    grams = GRAMS_IN.get(units.unit)
    if kind == "people":
        return None if grams else units.multiple
    if kind == "periods":
        spans = [DAYS_IN[word] / 30 for word in tokens(header) if word in DAYS_IN]
        return spans[0] if spans else 1.0 if "periods" in tokens(header) else None
    if kind == "nutrient":
        return 100 / (units.per_grams or 100)
    if kind == PER_DAY:
        return 1 / (units.per_days or 1)
    if kind == "{currency}":
        return 1.0
    is_weighed = units.unknown == units.packages and units.per_grams not in (None, 1e3, 1e6)  # per 50 kg bag
    if units.unknown and not is_weighed:
        return None
    if kind == PER_TONNE:
        return 1e6 / (units.per_grams or grams or 1e6)
    return (units.per_grams or grams or 1e6) / 1e6 if kind == "tonnes" else grams or 1.0


def _scale(units: Heading, column: Column, days: float) -> float | None:
    """The rest of the factor: thousands, and a span of time. None if such a figure has no span."""
    kind = _kind(column)
    if kind in ("people", "periods", "nutrient", PER_DAY):
        return 1.0
    if not units.per_days or (column.name == "storage_cost_per_mt" and units.per_days == 30):
        return units.multiple
    if kind == GRAMS:
        return units.multiple / units.per_days
    return units.multiple * days / units.per_days if column.name in ("capacity_mt", "storage_cost_per_mt") else None


def column_factor(draft: Draft, block: Block, header: str, column: Column, units: Heading) -> float:
    kind = _kind(column)
    if kind not in _UNITS:
        return 1.0
    basis, scale = _basis(units, kind, header), _scale(units, column, draft.days)
    options = dict(_UNITS[kind])
    default = next((name for name, size in options.items() if basis == size), None)
    if basis is not None and default is None:
        options[default := f"as the sheet says (× {basis:.6g})"] = basis
    if is_in_households(header, column):
        options[default := HOUSEHOLDS] = basis or 1.0
    doubt = " ".join(units.unknown) or ("per period" if scale is None else units.unit)
    is_sure = default is not None and scale is not None
    prompt = (
        f"The unit of {header}"
        if is_sure
        else f"The unit “{doubt}” cannot be converted, in {header}. What are the figures?"
    )
    if kind == "periods" and not is_sure:
        prompt = f"{header} does not say whether it is in days, weeks or periods."
    subject, target = "nutrients" if kind == "nutrient" and default == "per 100 g" else header, next(iter(options))
    remedy, place = f"Write them as: {target}.", (block.header_row, header)
    answer = draft.dialogue.choose(
        "units",
        block.place,
        subject,
        "Nutrient values are" if subject != header else prompt,
        list(options),
        default if is_sure else None,
        at=place,
        remedy=remedy,
    )
    factor = options[answer or target] * (units.multiple if scale is None else scale)
    if answer == HOUSEHOLDS:
        draft.household_columns.add((block.place, header))
    if answer and factor != 1:
        period = f" for {number(draft.days)} days" if units.per_days and kind == "tonnes" else ""
        rounding = ", of 30 days, rounded to the nearest" if kind == "periods" else ""
        draft.dialogue.note(
            block.source, f"Read {answer}, and multiplied by {factor:.6g} to give {target}{period}{rounding}.", header
        )
    return factor * _nutrient_factor(draft, block, header, column, units.unit) if kind == "nutrient" else factor


def is_in_households(header: str, column: Column) -> bool:
    return column.name == "people" and not fields.HOUSEHOLDS.isdisjoint(squash([word]) for word in tokens(header))


def _nutrient_factor(draft: Draft, block: Block, header: str, column: Column, written: str) -> float:
    factor = unit_factor(written, column.unit) if written and column.unit else 1.0
    if factor is None:
        message = (
            f"{column.name.removeprefix(NUTRIENT_PREFIX)} is given in {written} here, but required in {column.unit}."
        )
        draft.dialogue.error(block.source, block.header_row, header, message, "Use the same unit in both.")
    elif factor != 1:
        draft.dialogue.note(block.source, f"Converted from {written} to {column.unit}.", header)
    return factor or 1.0


def cell_factor(
    draft: Draft, block: Block, header: str, column: Column, own: Heading | None, stated: Heading, usual: float
) -> float:
    """For a cell with its own units, such as `12 kg` or `8%`. Its column has `stated` units and a `usual` factor.

    What the cell does not state, such as "per day" or "per kg", is still the header's.
    """
    if own is None or not (own.unit or own.per_grams or own.multiple != 1 or own.per_days or own.is_percent):
        return usual
    kind = _kind(column)
    factor: float | None = None
    if kind == "nutrient" and own.is_percent:
        factor = unit_factor("g", column.unit or "g")
    elif kind == "nutrient":
        header_unit = unit_factor(stated.unit, column.unit) if stated.unit and column.unit else None
        usual_basis = usual / (header_unit or 1.0)
        in_unit = unit_factor(own.unit, column.unit) if own.unit else None
        factor = in_unit and in_unit * (100 / own.per_grams if own.per_grams else usual_basis)
    elif kind in _UNITS and not (own.is_percent or own.per_km or (own.unit and kind == PER_TONNE and not own.currency)):
        has_span = bool(stated.per_days) and _scale(stated, column, draft.days) is not None
        if own.unit or own.per_grams:
            own, usual = replace(own, per_days=own.per_days or (stated.per_days if has_span else None)), 1.0
        elif own.per_days and stated.per_days and has_span:
            usual *= stated.per_days / own.per_days
            own = replace(own, per_days=None)
        basis, scale = _basis(own, kind, ""), _scale(own, column, draft.days)
        factor = basis and scale and basis * scale * usual
    if factor is None:
        message = f"The unit in a cell ({'%' if own.is_percent else own.unit or 'per period'}) cannot be used here."
        draft.dialogue.error(block.source, None, header, message, "Give plain numbers, with their unit in the header.")
    else:
        draft.dialogue.note(block.source, "Units shown in the cells were converted.", header)
    return factor or 1.0
