"""Read a column in the format's own units, converting from those in its header, title or cells."""

from dataclasses import replace

from wfp_core.files.importing.blocks import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.figures import read_figures
from wfp_core.files.importing.headings import GRAMS_IN, Heading, parse_heading
from wfp_core.files.importing.synonyms import spellings
from wfp_core.files.importing.vocabulary import fold, key_of
from wfp_core.files.importing.wordings import opposite, word_value
from wfp_core.scenario.cells import scaled, text_of
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import CLOSED_WORDS, GRAMS, PER_DAY, PER_TONNE, TABLES
from wfp_core.wording import number

_RATES = {"per tonne": 1.0, "per kg": 1e3, "per 100 kg": 10.0, "per 50 kg": 20.0}
_UNITS = {
    PER_TONNE: _RATES,
    "tonnes": {"tonnes": 1.0, "kg": 1e-3},
    GRAMS: {"grams a day": 1.0, "kg a day": 1e3, "kg per 30 days": 1e3 / 30},
    PER_DAY: {"per day": 1.0, "per week": 1 / 7, "per 30 days": 1 / 30},
    "people": {"people": 1.0, "thousands of people": 1e3},
}
_MAY_MEAN = {"$": ("USD", "CAD", "AUD", "NZD", "US$"), "FCFA": ("XAF", "XOF", "CFA")}
_DASH_IS_NONE = ("people", "handling_cost_per_mt")
_HOUSEHOLDS = {"hh", "household", "households", "families", "menages"}


def exchange_rate(draft: Draft, source: str, header: str, currency: str) -> float:
    """What one unit of `currency` is worth in the scenario's. The first currency seen becomes the scenario's."""
    if not currency or currency == draft.currency.upper():
        return 1.0
    if not draft.currency:
        draft.currency = "USD" if currency == "$" else currency
        draft.dialogue.note(source, f"The scenario's currency was set to {draft.currency}.", header)
        return 1.0
    if draft.currency.upper() in _MAY_MEAN.get(currency, ()):
        return 1.0
    rate = draft.dialogue.ask_number("Currencies", currency, f"How many {draft.currency} is 1 {currency} worth?")
    if rate is None:
        message = f"The figures are in {currency}, but the scenario is in {draft.currency}."
        draft.dialogue.error(source, None, header, message, "Put all prices and costs in one currency.")
        return 1.0
    draft.dialogue.note(source, f"Converted at 1 {currency} = {text_of(rate)} {draft.currency}.", header)
    return rate


def factor_of(units: Heading, kind: str, days: float) -> float | None:
    """What turns a figure in `units` into the format's unit for `kind`; None if they do not fit it."""
    grams = GRAMS_IN.get(units.unit)
    if kind == "people":
        return None if grams or _HOUSEHOLDS & set(units.unknown) else units.multiple
    if kind == PER_DAY:
        return 1 / (units.per_days or 1)
    is_weighed = units.unknown == units.packages and units.per_grams not in (None, 1e3, 1e6)  # per 50 kg bag
    if (units.unknown and not is_weighed) or (kind == PER_TONNE and units.per_days):
        return None
    if kind == PER_TONNE:
        return units.multiple * 1e6 / (units.per_grams or grams or 1e6)
    if kind == "tonnes":
        period = days / units.per_days if units.per_days else 1.0
        return units.multiple * (units.per_grams or grams or 1e6) / 1e6 * period
    return (grams or 1.0) / (units.per_days or 1)


def _column_factor(draft: Draft, block: Block, header: str, kind: str, units: Heading) -> float:
    options, factor = dict(_UNITS[kind]), factor_of(units, kind, draft.days)
    default = next((name for name, size in options.items() if factor == size), None)
    if factor is not None and default is None:
        options[default := f"as the sheet says (× {factor:.6g})"] = factor
    answer = draft.dialogue.ask(block.source, header, f"The unit of {header}", list(options), default, "unit")
    target = next(iter(options))
    if answer is None:
        message = f"The unit “{' '.join(units.unknown) or units.unit or 'per period'}” cannot be converted."
        draft.dialogue.error(block.source, block.header_row, header, message, f"Give the figures as: {target}.")
        return 1.0
    if options[answer] != 1:
        period = f" for the {number(draft.days)} days" if units.per_days and kind == "tonnes" else ""
        draft.dialogue.note(block.source, f"Read {answer}, and converted to {target}{period}.", header)
    return options[answer]


def read_column(
    draft: Draft,
    block: Block,
    header: str,
    column: Column,
    *,
    units: Heading | None = None,
    dash_is_blank: bool = False,
) -> list[object]:
    """The cells as the format wants them; a blank is "". `units` stands in for the header's."""
    if column.name == "open" and key_of(header) in map(key_of, words(CLOSED_WORDS)):
        return [opposite(cell, column) for cell in block.cells(header)]
    if column.kind == "flag" or column.choices:
        return [word_value(cell, column) or text_of(cell) for cell in block.cells(header)]
    if column.kind == "text":
        return list(block.texts(header))
    figures = read_figures(
        draft, block, header, column, dash_is_blank or column.low < 0 or column.name in _DASH_IS_NONE
    )
    kind = "people" if column.name == "people" else column.unit
    if kind not in _UNITS:
        return [value for value, _ in figures]
    if units is None:
        units = Heading(()) if fold(header) == fold(column.name) else stated_units(block, header, kind)
    factor, values = _column_factor(draft, block, header, kind, units), []
    for row, (value, numeral) in zip(block.numbers, figures, strict=True):
        own, size = numeral and numeral.units, factor
        if own and (own.unit or own.per_grams or own.multiple != 1 or own.per_days):
            found = factor_of(own, kind, draft.days)
            if found is None or own.per_km or (own.unit and kind == PER_TONNE and not own.currency):
                draft.dialogue.error(
                    block.source, row, header, "The unit in the cell cannot be used.", "Put it in the header."
                )
            size = (found or 1.0) * (1 if own.unit or own.per_grams else factor)
            draft.dialogue.note(block.source, "Units written in the cells were converted.", header)
        if numeral and kind == PER_TONNE:
            size *= exchange_rate(draft, block.source, header, (own and own.currency) or units.currency)
        values.append(scaled(value, size) if isinstance(value, float) else value)
    return values


def stated_units(block: Block, header: str, kind: str) -> Heading:
    """The header's units or, where it has none, those that the sheet's title gives for this kind of figure."""
    own = parse_heading(header)
    if kind == "people" and own.multiple == 1:
        about_people = (clause for clause in block.clauses if clause.key in spellings(TABLES["camps"]["people"]))
        return replace(own, multiple=next((clause.multiple for clause in about_people if clause.multiple != 1), 1.0))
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
