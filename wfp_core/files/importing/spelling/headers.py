"""The headers that a column goes by, and how well one matches."""

from enum import IntEnum
from functools import lru_cache

from wfp_core.files.importing.spelling.nutrients import NUTRIENT_KEYS
from wfp_core.files.importing.spelling.unit_words import MONEY
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import fold, key_of, squash, tokens
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FIRST_TABLES

_NOUNS = {key_of(word) for table in FIRST_TABLES.values() for word in (table.noun, *table.synonyms)}
_NOUNS |= {"site", "food", "name"}
# These name tables too, but in a header they say what is measured: Max Price is no maximum of anything else.
_NOUNS -= {*map(key_of, (*MONEY, "need", "requirement", "demand", "population", "caseload", "beneficiaries"))}


class Likeness(IntEnum):
    """The better first."""

    OWN_NAME = 0
    SYNONYM = 1
    WITHOUT_UNITS = 2
    WITHOUT_NAME = 3
    WITHOUT_NOUNS = 4
    ONLY_A_UNIT = 5


@lru_cache(maxsize=1_000)
def spellings(column: Column) -> tuple[str, ...]:
    """A column's keys, best first."""
    spelled = (column.name, column.label, *column.synonyms)
    shortened = (heading.key for heading in map(parse_heading, spelled) if heading.words)
    return tuple(dict.fromkeys([*map(key_of, spelled), *shortened]))


@lru_cache(maxsize=100_000)
def likeness(header: str, column: Column) -> tuple[Likeness, int] | None:
    """How the header matches, and which of the column's spellings it is; None if it does not."""
    if fold(header) == fold(column.name):
        return Likeness.OWN_NAME, 0
    heading = parse_heading(header)
    keys = spellings(column)
    forms = {
        Likeness.SYNONYM: key_of(header),
        Likeness.WITHOUT_UNITS: heading.key,
        Likeness.WITHOUT_NAME: squash([word for word in heading.words if word not in ("name", "nom", "اسم")]),
        Likeness.WITHOUT_NOUNS: squash([word for word in heading.words if squash([word]) not in _NOUNS]),
    }
    for how, key in forms.items():
        if key in keys:
            return how, keys.index(key)
    is_a_rate = heading.currency and (heading.per_grams or heading.unit) and column.name.endswith("per_mt")
    is_a_ration = (heading.unit or heading.per_grams) and heading.per_days and column.name == "grams"
    return (Likeness.ONLY_A_UNIT, 0) if not heading.words and (is_a_rate or is_a_ration) else None


def mentions(header: str, column: Column) -> bool:
    """Whether the header has one of the column's words among others, as `Overland cost` has."""
    said = {squash([word]) for word in parse_heading(header).words if len(word) > 2}
    return not said.isdisjoint(spellings(column))


def is_code(header: str) -> bool:
    return fold(header).endswith("code") or tokens(header)[-1:] == ["id"]


_HEADER_KEYS = {key for table in FIRST_TABLES.values() for column in table.columns for key in spellings(column)}
_HEADER_KEYS |= {*NUTRIENT_KEYS, "type", "role", "date", "amount", "distance"}


def is_header_word(text: str) -> bool:
    return len(text) < 80 and (key_of(text) in _HEADER_KEYS or parse_heading(text).key in _HEADER_KEYS)
