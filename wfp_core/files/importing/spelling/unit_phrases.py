"""The unit that a line of prose states, if it states one. Most words that look like units there are none."""

import re
from typing import NamedTuple

from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_words import ABOUT_FIGURES, HOUSEHOLDS, is_package
from wfp_core.files.importing.spelling.units import parse_heading, parse_unit
from wfp_core.files.importing.spelling.words import squash, tokens

_LEADS_IN = re.compile(r"(?i)\b(?:in|en|per|par|pour)\b|[(\[]|\b\w+(?=\s*/)")
_FOR_ONE = re.compile(r"(?i)\bfor (?:an?|one|each|every)\b")
_MOST_WORDS = 8
# Any other figure, as in "USD 1.5 million" or "1 bag = 50 kg", makes the words a statement and no unit.
_AMOUNT_IN_A_UNIT = re.compile(
    r"(?i)\d[\d.,]*\s*(?:kgs?|g|t|mt|tons?|tonnes?|lbs?|km)\b|\b1[, ]?000s?\b|(?<!\d.)\b000s?\b"
)


class Phrase(NamedTuple):
    """`subject` is what the line says before its unit, which is `written`."""

    subject: str
    written: str

    @property
    def units(self) -> Heading:
        return parse_heading(self.written)


def names_nothing(text: str) -> bool:
    """As `Note: all figures are` does."""
    return all(squash([word]) in (*ABOUT_FIGURES, "in", "en", "weight", "tonnage") for word in tokens(text))


def says_only_units(text: str) -> bool:
    """As `Figures in thousands` and `per 50 kg bag` do, and `Monthly report` does not."""
    units = parse_heading(text)
    others = (word for word in (*units.words, *units.odd_words) if word not in HOUSEHOLDS and not is_package(word))
    has_some = units.has_units or units.per_km or units.packages or units.households is not None
    return bool(has_some) and all(squash([word]) in ABOUT_FIGURES for word in others)


def _is_a_unit(text: str) -> bool:
    units = parse_heading(text)
    is_a_total = units.per_grams and not (units.packages or {"per", "par", "pour", "unit"} & set(tokens(text)))
    is_a_unit = says_only_units(text) or (units.is_percent and not units.words)
    is_an_initial = "k" in tokens(text) and not units.currency
    return is_a_unit and not (is_a_total or is_an_initial) and not re.search(r"\d", _AMOUNT_IN_A_UNIT.sub("", text))


def _longest_unit(text: str) -> str:
    """The first words, as many as make a unit."""
    words = text.split()[:_MOST_WORDS]
    for length in range(len(words), 0, -1):
        phrase = " ".join(words[:length])
        is_cut_short = re.match(r"\d", " ".join(words[length:])) or phrase.count("(") > phrase.count(")")
        if not is_cut_short and _is_a_unit(phrase):
            return phrase
    return ""


def unit_phrase(text: str) -> Phrase:
    """From `Prices in USD per kg at the port`, `Stock (kg)` or `Unit: 50 kg bag`. Otherwise its units are blank."""
    for lead in _LEADS_IN.finditer(text):
        subject = text[: lead.start()]
        is_a_statement = lead[0].lower() == "per" and re.search(r"\d\s*\S*\s*$", subject)  # 4 kcal per g
        if not is_a_statement and (phrase := _longest_unit(text[lead.start() :])):
            return Phrase(subject, phrase)
    return Phrase("", text) if _is_a_unit(text) else Phrase(text, "")


def unit_in_remark(text: str) -> str:
    """All of `25 kg` or `1000 No`, or a part of `Quoted for a 50 kg bag at the gate`. Otherwise it is blank."""
    alone = parse_unit(text)
    if says_only_units(text) or alone == Heading(multiple=1e3):
        return text
    phrase = unit_phrase(_FOR_ONE.sub("per", text))
    is_a_rate = phrase.units.has_units and {"per", "par"} & set(tokens(phrase.written))
    return phrase.written if is_a_rate or phrase.units.multiple != 1 else ""
