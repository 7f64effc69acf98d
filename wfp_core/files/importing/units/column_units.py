"""A column's unit, from its header and the text around its table. An answer replaces only the part in doubt."""

from dataclasses import replace

from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_phrases import unit_phrase
from wfp_core.files.importing.units.measured import Measured
from wfp_core.files.importing.units.sizes import WORTH
from wfp_core.files.importing.units.titles import with_titles
from wfp_core.wording import number


def column_units(figure: Measured, has_bare_figures: bool, has_sizes: bool) -> tuple[Heading, Heading, str]:
    """The parts that hold whatever a row says, all the parts, and the key of the question that settled them.

    `has_sizes` is whether rows give their weights.
    """
    quantity = figure.quantity
    block = figure.block
    firm = quantity.fitting(figure.in_header)
    if not quantity.choices:
        return firm, firm, ""
    stated = with_titles(figure, firm)
    units, options = _choices(figure, stated)
    target = next(iter(units))
    default = next(name for name, each in units.items() if figure.effect(each) == figure.effect(stated))
    doubt = _doubt(figure, stated, has_sizes) if has_bare_figures else ""
    subject = figure.header if doubt or default != target else figure.subject
    if quantity.lacks_weight(stated) and figure.subject != figure.header:
        subject = f"{figure.subject} per {' '.join(stated.unknown)}"
    prompt = doubt or f"The unit of {subject}"
    remedy = f"Write them as: {target}."
    answer = figure.choose(subject, prompt, options, None if doubt else default, block.header_row, remedy)
    chosen = units[answer or target]
    if quantity.span == "length" and quantity.is_whole:
        target += ", of 30 days, rounded to the nearest"
    elif chosen.per_days and quantity.span == "period":
        target += f" for {number(figure.draft.days)} days"
    if answer and (factor := quantity.factor(chosen, figure.draft.days)) != 1:
        figure.note(f"Read {options[answer]}, and multiplied by {factor:.6g} to give {target}.")
    key = block.place.key("units", subject) if answer else ""
    return (firm, stated, key) if answer == default and not doubt else (chosen, chosen, key)


def _choices(figure: Measured, stated: Heading) -> tuple[dict[str, Heading], dict[str, str]]:
    """By id, the units on offer and their wording."""
    quantity = figure.quantity
    units = {name: replace(stated, **parts) for name, parts in quantity.choices.items()}
    package = stated.unknown or ("bag or load",)
    unweighed = replace(stated, unit=stated.unit if quantity.in_own_unit else "", per_grams=None)
    if quantity.weight:
        units["package"] = replace(unweighed, unknown=package)
    if quantity.in_own_unit and quantity.weight and figure.prices is not None:
        units["worth"] = replace(unweighed, unknown=(WORTH,))
    if quantity.is_money and (odd := " ".join(figure.in_header.odd_words)) and not stated.unknown:
        units["currency"] = replace(stated, currency=odd)
    if figure.effect(stated) not in map(figure.effect, units.values()):
        units["stated"] = stated
    wording = {
        "package": f"{'per' if quantity.weight < 0 else 'counts of a'} {' '.join(package).removesuffix('s')}",
        "worth": f"per {figure.currency or 'unit of money'} spent",
        "currency": "in another currency",
        "stated": f"as the sheet says (× {quantity.factor(stated, figure.draft.days):.6g})",
    }
    return units, {name: wording.get(name, name) for name in units}


def _doubt(figure: Measured, stated: Heading, has_sizes: bool) -> str:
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
    return ""
