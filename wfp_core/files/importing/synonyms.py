"""The other names that columns and nutrients go by."""

from dataclasses import replace
from functools import lru_cache

from wfp_core.files.importing.headings import parse_heading
from wfp_core.files.importing.vocabulary import fold, key_of, squash, tokens
from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import FIRST_TABLES

_SMALL_UNITS = words("kcal, kj, mg, ug, μg, mcg")
_NUTRIENTS = {
    "energy": "calories, calorie, kcal, energie, food energy, الطاقة",
    "protein": "proteine, البروتين",
    "fat": "lipid, lipide, total fat, matieres grasses, الدهون",
    "calcium": "الكالسيوم",
    "iron": "fer, الحديد",
    "iodine": "iode",
    "zinc": "",
    "magnesium": "",
    "carbohydrate": "carb, glucide",
    "vitamin a": "vit a, vitamine a",
    "vitamin c": "vit c, vitamine c",
    "thiamine": "thiamin, vitamin b1, thiamine b1",
    "riboflavin": "riboflavine, vitamin b2, riboflavin b2",
    "niacin": "niacine, vitamin b3, niacin b3",
    "folate": "folic acid, vitamin b9",
}


def also_called(column: Column, header: str) -> Column:
    """The column, for a sheet on which its cells show that it stands under this header."""
    return replace(column, synonyms=(header,))


@lru_cache(maxsize=1_000)
def spellings(column: Column) -> tuple[str, ...]:
    """A column's keys, best first."""
    spelled = (column.name, column.label, *column.synonyms)
    shortened = (heading.key for heading in map(parse_heading, spelled) if heading.words)
    return tuple(dict.fromkeys([*map(key_of, spelled), *shortened]))


_NUTRIENT_KEYS = {
    key_of(other): key_of(name) for name, others in _NUTRIENTS.items() for other in (name, *words(others))
}
_HEADER_KEYS = {key for table in FIRST_TABLES.values() for column in table.columns for key in spellings(column)}
_HEADER_KEYS |= {*_NUTRIENT_KEYS, "type", "role", "date", "amount", "distance"}


def nutrient_key(header: str) -> str:
    """The same for `Energy (kcal)`, `calories` and `Énergie`. Numbers that are part of the name stay."""
    heading = parse_heading(header)
    digits = [] if heading.per_grams else [token for token in tokens(header) if token.isdecimal()]
    key = squash([*heading.words, *digits]) or heading.unit or fold(header)
    return _NUTRIENT_KEYS.get(key, key)


def is_nutrient(header: str) -> bool:
    return nutrient_key(header) in _NUTRIENT_KEYS or parse_heading(header).unit in _SMALL_UNITS


def is_header_word(text: str) -> bool:
    return len(text) < 80 and (key_of(text) in _HEADER_KEYS or parse_heading(text).key in _HEADER_KEYS)
