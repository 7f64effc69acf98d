"""A column's unit, from its header and the text around its table. An answer replaces only the part in doubt."""

from dataclasses import replace

from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_phrases import unit_phrase
from wfp_core.files.importing.steps.measured import Measured
from wfp_core.files.importing.steps.titles import with_titles
from wfp_core.wording import number

_OTHER_CURRENCY = "in another currency"
# Nobody writes this many thousands, whatever the title says.
_LARGE_FIGURE = 1e5


def column_units(figure: Measured, largest: float | None, has_sizes: bool) -> tuple[Heading, Heading]:
    """The parts that hold whatever a row says, and all the parts.

    `largest` is the largest figure with no unit of its own, if any. `has_sizes` is whether rows give their weights.
    """
    quantity = figure.quantity
    firm = quantity.fitting(figure.in_header)
    if not quantity.choices:
        return firm, firm
    stated = with_titles(figure, firm)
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
        said = (replace(unit_phrase(text).units, per_days=None, households=None) for text in figure.block.clauses)
        misfit = misfit or next(filter(None, (quantity.misfit(each) for each in said if not each.packages)), "")
    if quantity.lacks_weight(stated) and not has_sizes:
        misfit = misfit or " ".join(stated.unknown)
    if misfit:
        return f"The unit “{misfit}” cannot be converted, in {figure.header}. What are the figures?"
    if quantity.span == "length" and quantity.days != 1 and not stated.days:
        return f"{figure.header} does not say whether it is in days, weeks or periods."
    converted = largest * quantity.factor(stated, figure.draft.days)
    is_large_already = stated.multiple > figure.in_header.multiple and largest >= _LARGE_FIGURE
    if is_large_already or (converted > quantity.most_likely and not (stated.households or stated.per_days)):
        return f"{figure.header} would give {number(converted)}, which is unlikely. What are the figures?"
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
