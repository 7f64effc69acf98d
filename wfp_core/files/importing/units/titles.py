"""A table's name, title and footnotes give the parts of a unit that a header does not. A doubtful one is asked."""

import re
from dataclasses import replace
from typing import Literal, NamedTuple

from wfp_core.files.importing.presets.fields import NUTRIENT_PREFIX
from wfp_core.files.importing.spelling.headers import mentions
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_phrases import names_nothing, unit_phrase
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import tokens
from wfp_core.files.importing.units.measured import Measured
from wfp_core.wording import shorten

Verdict = Literal["use", "ask", "ignore"]
_WEIGHTS = {"quantity", "quantities", "quantite", "quantites", "weight", "weights", "tonnage"}
_SEVERAL_HOUSEHOLDS = {"households", "hh", "hhs", "families", "menages", "familles", "الاسر"}
_FOR_A_FEW = re.compile(r"(?i)\b(?:for|per|pour|par) (?:[2-9]|1\d) (?:people|persons|personnes|members|individuals)\b")


class Rule(NamedTuple):
    """The examples are as in `quantities.py`, and are of this column."""

    verdict: Verdict
    column: str
    examples: dict[str, float | None]


# By what a phrase is about. The first that holds counts.
RULES = {
    "money, which the column is not": Rule("ignore", "capacity_mt", {"Prices per kg|Capacity|12": 12}),
    "the nutrients beside a price": Rule("ignore", "price_per_mt", {"Values per 100 g|Energy,Price|350,400": 400}),
    "a hint at a unit": Rule("ask", "people", {"Families registered|Caseload|70": None}),
    "the column": Rule("use", "price_per_mt", {"Prices in USD per kg|Price|0.4": 400}),
    "all its figures": Rule("use", "people", {"In thousands|People|7": 7_000}),
    "the table": Rule("ask", "mt", {"Counted in 25 kg bags|Quantity|120": None}),
    "figures that may be weights": Rule("ask", "capacity_mt", {"Figures in kg|Capacity|12": None}),
}


def with_titles(figure: Measured, units: Heading) -> Heading:
    quantity = figure.quantity
    offers = [(text, *_offer(figure, text)) for text in figure.block.clauses]
    offers += [(text, quantity.fitting(said), "ask") for text, said in figure.draft.outline.remarks.items()]
    for text, offered, verdict in offers:
        proposed = units.completed_by(offered, keeps_unit=quantity.in_own_unit)
        is_used = verdict == "use"
        if verdict != "ignore" and figure.effect(proposed) != figure.effect(units):
            subject = f"{figure.subject} by {' '.join(parse_heading(text).words)}"
            prompt = f"Does “{shorten(text, 60)}” give the unit of {figure.subject}?"
            is_used = figure.agrees(subject, prompt, "yes" if is_used else None)
        units = proposed if is_used else units
    return units


def _offer(figure: Measured, text: str) -> tuple[Heading, Verdict]:
    """What one phrase may say about the column, and what to do with that."""
    quantity = figure.quantity
    phrase = unit_phrase(text)
    subject = phrase.subject or text
    is_bare = names_nothing(phrase.subject)
    is_of_money = parse_heading(subject).is_about_money or (is_bare and bool(phrase.units.currency))
    is_named = mentions(subject, figure.column) or (quantity.is_money and is_of_money)
    is_meant = quantity.weight > 0 if _WEIGHTS & set(tokens(subject)) else figure.is_main
    is_general = is_bare and is_meant and not is_of_money
    offered = quantity.fitting(phrase.units)
    if quantity.is_money:
        offered = replace(offered, currency=offered.currency or (parse_heading(text).currency if is_named else ""))
        if not ({"per", "par", "unit"} & set(tokens(text)) or phrase.units.currency):  # the weight of something else
            offered = Heading(currency=offered.currency, multiple=offered.multiple)
    if quantity.in_own_unit and not is_named:
        offered = replace(offered, unit="")
    hinted = offered.completed_by(_hinted(figure, text, is_named))
    is_a_hint = figure.effect(hinted) != figure.effect(offered)
    is_by_nutrients = any(name.startswith(NUTRIENT_PREFIX) for name in figure.headers)
    holds = {
        "money, which the column is not": parse_heading(subject).is_about_money and not quantity.is_money,
        "the nutrients beside a price": quantity.is_money and is_by_nutrients and not is_named,
        "a hint at a unit": is_a_hint or (is_named and offered.households and not is_general),
        "the column": is_named,
        "all its figures": is_general,
        "the table": figure.is_main,
        "figures that may be weights": is_bare and quantity.weight > 0 and quantity.span != "day",
    }
    return hinted if is_a_hint else offered, next((RULES[about].verdict for about in RULES if holds[about]), "ignore")


def _hinted(figure: Measured, text: str, is_named: bool) -> Heading:
    """Words that are no unit, and may still mean one, as in "Households assisted" and "Monthly throughput"."""
    quantity = figure.quantity
    said = parse_heading(text)
    if quantity.households > 0:
        has_people = any(clause.households is False for clause in figure.block.clauses.values())
        return Heading(households=True) if _SEVERAL_HOUSEHOLDS & set(tokens(text)) and not has_people else Heading()
    is_a_ration = figure.is_main and quantity.households < 0
    is_only_its_name = is_named and all(mentions(word, figure.column) for word in said.words)
    if is_a_ration or (is_only_its_name and not any(map(str.isdecimal, text))):
        households = bool(_FOR_A_FEW.search(text)) or said.households
        return quantity.fitting(Heading(per_days=said.per_days, households=households))
    return Heading()
