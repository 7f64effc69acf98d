"""A column's unit, from its header and the text around its table. An answer replaces only the part in doubt."""

from dataclasses import dataclass, replace
from functools import cached_property

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft
from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX, is_nutrient_field
from wfp_core.files.importing.spelling.currencies import is_same_currency
from wfp_core.files.importing.spelling.headers import mentions
from wfp_core.files.importing.spelling.units import Heading, parse_heading, says_only_units
from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.files.importing.steps.quantities import Quantity, quantity_of
from wfp_core.scenario.schema import Column
from wfp_core.wording import number, shorten

_YES = "Yes"
_NO = "No"
_OTHER_CURRENCY = "in another currency"


@dataclass(frozen=True)
class Measured:
    """One column of figures. It `is_main` if its table is about it, so that a title is likely to be too."""

    draft: Draft
    block: Block
    header: str
    column: Column
    is_main: bool

    @cached_property
    def quantity(self) -> Quantity:
        return quantity_of(self.column)

    @property
    def subject(self) -> str:
        """One answer serves all of a food table's columns."""
        return "nutrients" if is_nutrient_field(self.column) else self.header

    @cached_property
    def in_header(self) -> Heading:
        """A nutrient's own name states no unit, whatever words are in it."""
        is_a_name = is_nutrient_field(self.column) and fold(NUTRIENT_PREFIX + self.header) == fold(self.column.name)
        return Heading() if is_a_name or not self.quantity.choices else parse_heading(self.header)

    def note(self, message: str) -> None:
        self.draft.dialogue.note(self.block.source, message, self.header)

    def effect(self, units: Heading) -> tuple[object, ...]:
        """The same for units that give the same figures."""
        factor = round(self.quantity.factor(units, self.draft.days), 12)
        currency = "" if is_same_currency(units.currency, self.draft.currency) else units.currency
        own_unit = units.unit if self.quantity.in_own_unit else ""
        return factor, currency, own_unit, units.per_km, bool(units.households), self.quantity.lacks_weight(units)


def column_units(figure: Measured, largest: float | None, has_sizes: bool) -> tuple[Heading, Heading]:
    """The parts that hold whatever a row says, and all the parts.

    `largest` is the largest figure with no unit of its own, if any. `has_sizes` is whether rows give their weights.
    """
    quantity = figure.quantity
    firm = quantity.fitting(figure.in_header)
    if not quantity.choices:
        return firm, firm
    stated = _with_titles(figure, firm)
    options = {name: replace(stated, **parts) for name, parts in quantity.choices.items()}
    target = next(iter(options))
    if quantity.weight:
        package = stated.unknown or ("bag or load",)
        label = f"{'per' if quantity.weight < 0 else 'counts of a'} {' '.join(package).removesuffix('s')}"
        unit = stated.unit if quantity.in_own_unit else ""
        options[label] = replace(stated, unit=unit, per_grams=None, unknown=package)
    if quantity.is_money and (odd := " ".join(figure.in_header.odd_words)) and not stated.unknown:
        options[_OTHER_CURRENCY] = replace(stated, currency=odd)
    doubt = "" if largest is None else _doubt(figure, stated, largest, has_sizes)
    default = next((name for name, units in options.items() if figure.effect(units) == figure.effect(stated)), None)
    if default is None:
        default = f"as the sheet says (× {quantity.factor(stated, figure.draft.days):.6g})"
        options[default] = stated
    subject = figure.header
    if not doubt and default == target:
        subject = figure.subject
    elif quantity.lacks_weight(stated) and subject != figure.subject:
        subject = f"{figure.subject} per {' '.join(stated.unknown)}"
    answer = figure.draft.dialogue.choose(
        "units",
        figure.block.place,
        subject,
        doubt or f"The unit of {subject}",
        list(options),
        None if doubt else default,
        at=(figure.block.header_row, figure.header),
        remedy=f"Write them as: {target}.",
    )
    if answer is None:
        return options[target], options[target]
    _say_converted(figure, answer, options[answer], target)
    if answer == default and not doubt:
        return firm, stated
    return options[answer], options[answer]


def _doubt(figure: Measured, stated: Heading, largest: float, has_sizes: bool) -> str:
    quantity = figure.quantity
    misfit = quantity.misfit(figure.in_header)
    if figure.is_main and figure.block.written_under is not None and not figure.in_header.has_units:
        # Under months or names, only the title says what the figures are.
        said = (replace(each, per_days=None, days=None, unknown=()) for each in figure.block.clauses.values())
        misfit = misfit or next(filter(None, (quantity.misfit(replace(each, households=None)) for each in said)), "")
    if quantity.lacks_weight(stated) and not has_sizes:
        misfit = misfit or " ".join(stated.unknown)
    if misfit:
        return f"The unit “{misfit}” cannot be converted, in {figure.header}. What are the figures?"
    if quantity.span == "length" and quantity.days != 1 and not stated.days:
        return f"{figure.header} does not say whether it is in days, weeks or periods."
    converted = largest * quantity.factor(stated, figure.draft.days)
    if converted > quantity.most_likely and not (stated.households or stated.per_days):
        return f"{figure.header} would give {number(converted)} {figure.column.unit}. What are the figures?"
    return ""


def _say_converted(figure: Measured, answer: str, units: Heading, target: str) -> None:
    quantity = figure.quantity
    factor = quantity.factor(units, figure.draft.days)
    if quantity.span == "length" and quantity.is_whole:
        target += ", of 30 days, rounded to the nearest"
    elif units.per_days and quantity.span == "period":
        target += f" for {number(figure.draft.days)} days"
    if factor != 1:
        figure.note(f"Read {answer}, and multiplied by {factor:.6g} to give {target}.")


def _with_titles(figure: Measured, units: Heading) -> Heading:
    """The table's name, title and footnotes give what the header does not. What may be about it is asked."""
    draft = figure.draft
    quantity = figure.quantity
    is_a_food_table = any(name.startswith(NUTRIENT_PREFIX) for name in figure.block.pinned)
    for text, clause in (draft.remarks | figure.block.clauses).items():
        is_named = mentions(text, figure.column) or (quantity.is_money and clause.is_about_money)
        if not (is_named or figure.is_main) or (clause.is_about_money and not quantity.is_money):
            continue
        if is_a_food_table and not (is_named or quantity.in_own_unit):
            continue
        offered = quantity.fitting(clause)
        if quantity.in_own_unit and not is_named:
            offered = replace(offered, unit="")
        proposed = units.completed_by(offered, keeps_unit=quantity.in_own_unit)
        if figure.effect(proposed) == figure.effect(units):
            continue
        is_sure = text in figure.block.clauses and _is_sure(quantity, text, offered, is_named)
        prompt = f"Does “{shorten(text, 60)}” give the unit of {figure.subject}?"
        remedy = "Put the whole unit in the header, or answer on the dashboard's Import page."
        answer = draft.dialogue.choose(
            "units",
            figure.block.place,
            f"{figure.subject} by {' '.join(clause.words)}",
            prompt,
            [_YES, _NO],
            _YES if is_sure else None,
            remedy=remedy,
        )
        units = proposed if answer == _YES else units
    return units


def _is_sure(quantity: Quantity, text: str, offered: Heading, is_named: bool) -> bool:
    """A "monthly ration scale" may well be in grams a day, and "rates for 500 MT" per tonne."""
    if says_only_units(text):
        return True
    is_a_total = offered.per_grams and not (parse_heading(text).packages or {"per", "par", "pour"} & set(tokens(text)))
    if is_a_total or offered.households or (offered.per_days and quantity.span == "day"):
        return False
    return is_named or not (quantity.is_money or offered.per_days or offered.multiple != 1 or offered.is_percent)
