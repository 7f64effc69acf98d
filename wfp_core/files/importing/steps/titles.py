"""A table's name, title and footnotes give the parts of a unit that a header does not. A doubtful one is asked."""

import re
from dataclasses import replace

from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX
from wfp_core.files.importing.spelling.headers import mentions
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_phrases import names_nothing, unit_phrase
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import tokens
from wfp_core.files.importing.steps.measured import Measured
from wfp_core.wording import shorten

_YES = "Yes"
_NO = "No"
_WEIGHTS = {"quantity", "quantities", "quantite", "quantites", "weight", "weights", "tonnage"}
_SEVERAL_HOUSEHOLDS = {"households", "hh", "hhs", "families", "menages", "familles", "الاسر"}
_FOR_A_FEW = re.compile(r"(?i)\b(?:for|per|pour|par) (?:[2-9]|1\d) (?:people|persons|personnes|members|individuals)\b")


def with_titles(figure: Measured, units: Heading) -> Heading:
    draft = figure.draft
    offers = [(text, *_offer(figure, text)) for text in figure.block.clauses]
    offers += [(text, figure.quantity.fitting(said), False) for text, said in draft.remarks.items()]
    for text, offered, is_sure in offers:
        proposed = units.completed_by(offered, keeps_unit=figure.quantity.in_own_unit)
        if figure.effect(proposed) != figure.effect(units):
            answer = draft.dialogue.choose(
                "units",
                figure.block.place,
                f"{figure.subject} by {' '.join(parse_heading(text).words)}",
                f"Does “{shorten(text, 60)}” give the unit of {figure.subject}?",
                [_YES, _NO],
                _YES if is_sure else None,
                remedy="Put the whole unit in the header, or answer on the dashboard's Import page.",
            )
            is_sure = answer == _YES
        units = proposed if is_sure else units
    return units


def _offer(figure: Measured, text: str) -> tuple[Heading, bool]:
    """What one phrase may say about the column, and whether it surely does."""
    quantity = figure.quantity
    phrase = unit_phrase(text)
    stated = phrase.units
    is_named, is_general = _is_about(figure, phrase.subject or text, stated, is_whole=not phrase.subject)
    offered = quantity.fitting(stated)
    if parse_heading(phrase.subject or text).is_about_money and not quantity.is_money:
        return Heading(), False
    if not (is_named or is_general or figure.is_main):
        may_be_meant = names_nothing(phrase.subject) and quantity.weight > 0 and quantity.span != "day"
        return offered if may_be_meant else Heading(), False
    if quantity.is_money and not is_named and _is_a_food_table(figure):
        return Heading(), False
    if quantity.is_money:
        # A price is per weight, and a bare weight near it is that of something else.
        currency = stated.currency or (parse_heading(text).currency if is_named else "")
        is_per = bool({"per", "par", "unit"} & set(tokens(text)) or stated.currency)
        offered = replace(offered, currency=currency)
        if not is_per:
            offered = Heading(currency=currency, multiple=offered.multiple if is_named or is_general else 1.0)
    if quantity.in_own_unit and not is_named:
        offered = replace(offered, unit="")
    hinted = _hinted(figure, text, is_named)
    if figure.effect(offered.completed_by(hinted)) != figure.effect(offered):
        return offered.completed_by(hinted), False
    is_only_a_weight = not (quantity.is_money or offered.per_days or offered.multiple != 1)
    return offered, (is_named or is_general or is_only_a_weight) and not (offered.households and not is_general)


def _is_about(figure: Measured, subject: str, stated: Heading, *, is_whole: bool) -> tuple[bool, bool]:
    """Whether the words name the column, and whether they speak of figures in general, this one among them."""
    quantity = figure.quantity
    is_bare = names_nothing(subject) or is_whole
    is_of_money = parse_heading(subject).is_about_money or (is_bare and bool(stated.currency))
    is_named = mentions(subject, figure.column) or (quantity.is_money and is_of_money)
    if not is_bare or is_of_money:
        return is_named, False
    if _WEIGHTS & set(tokens(subject)):
        return is_named, quantity.weight > 0
    return is_named, figure.is_main


def _is_a_food_table(figure: Measured) -> bool:
    return any(name.startswith(NUTRIENT_PREFIX) for name in figure.block.pinned)


def _hinted(figure: Measured, text: str, is_named: bool) -> Heading:
    """Words that are no unit, and may still mean one, as in "Households assisted" and "Monthly throughput"."""
    quantity = figure.quantity
    said = parse_heading(text)
    if quantity.households > 0:
        has_people = any(clause.households is False for clause in figure.block.clauses.values())
        return Heading(households=True) if _SEVERAL_HOUSEHOLDS & set(tokens(text)) and not has_people else Heading()
    if quantity.households < 0 and figure.is_main and _FOR_A_FEW.search(text):
        return Heading(per_days=said.per_days, households=True)
    is_a_ration = figure.is_main and quantity.span == "day" and quantity.weight > 0
    is_only_its_name = is_named and all(mentions(word, figure.column) for word in said.words)
    if is_a_ration or (is_only_its_name and not any(map(str.isdecimal, text))):
        return quantity.fitting(Heading(per_days=said.per_days, households=said.households))
    return Heading()
