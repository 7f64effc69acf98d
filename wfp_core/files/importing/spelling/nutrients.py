"""The nutrient that a header speaks of, as food tables write them."""

import re
from functools import lru_cache
from typing import NamedTuple

from wfp_core.files.importing.spelling.units import parse_heading, without_units
from wfp_core.files.importing.spelling.words import fold, key_of, squash, tokens
from wfp_core.scenario.schema import words

_SMALL_UNITS = words("kcal, kj, mg, ug, μg, mcg")
# Each nutrient's other names, ending with its INFOODS tags.
_NUTRIENTS = {
    "energy": "calories, calorie, kcal, energie, energ, food energy, الطاقة, enerc",
    "protein": "proteine, البروتين, protcnt, procnt",
    "fat": "lipid, lipide, total fat, matieres grasses, الدهون, fatce",
    "calcium": "الكالسيوم",
    "iron": "fer, الحديد, fe",
    "iodine": "iode",
    "zinc": "",
    "magnesium": "",
    "carbohydrate": "carb, glucide, carbohydrt, choavldf",
    "vitamin a": "vit a, vitamine a",
    "vitamin c": "vit c, vitamine c",
    "thiamine": "thiamin, vitamin b1, vit b1, thiamine b1, thia",
    "riboflavin": "riboflavine, vitamin b2, vit b2, riboflavin b2, ribf",
    "niacin": "niacine, vitamin b3, vit b3, niacin b3, nia",
    "folate": "folic acid, vitamin b9, foldfe",
}
NUTRIENT_KEYS = {key_of(other): key_of(name) for name, others in _NUTRIENTS.items() for other in (name, *words(others))}
# Words after a nutrient's name that say how it was measured, and not which part of it.
_METHOD = re.compile(r"tot|totale?s?|totaux|method|methode|crude|brute?s?|jones|facteur|factor|fe|ca|zn|[a-z]|\d+")
# Each is only a part of its nutrient, so a column for the whole comes first.
_PARTS = ("folicacid",)


class Nutrient(NamedTuple):
    """`doubt` is 0 for the plain name, 1 with a method, 2 for a known part, and 3 with any other qualifier."""

    key: str
    doubt: int


@lru_cache(maxsize=10_000)
def nutrient_in(header: str) -> Nutrient:
    """The same key for `Energy (kcal)`, `calories` and `Énergie`. Numbers that are part of an unknown name stay."""
    heading = parse_heading(header)
    digits = [] if heading.per_grams else [token for token in tokens(header) if token.isdecimal()]
    whole = squash([*heading.words, *digits]) or heading.unit or fold(header)
    if whole in NUTRIENT_KEYS:
        return Nutrient(NUTRIENT_KEYS[whole], 2 if whole in _PARTS else 0)
    for length in (2, 1):
        if (start := squash(list(heading.words[:length]))) in NUTRIENT_KEYS:
            is_method = all(map(_METHOD.fullmatch, heading.words[length:]))
            return Nutrient(NUTRIENT_KEYS[start], 1 if is_method else 3)
    return Nutrient(whole, 0)


def nutrient_key(name: str) -> str:
    """`Fat, saturated` is a nutrient of its own."""
    key, doubt = nutrient_in(name)
    return key if doubt < 3 else key_of(without_units(name))


def is_nutrient(header: str) -> bool:
    return nutrient_key(header) in NUTRIENT_KEYS or parse_heading(header).unit in _SMALL_UNITS


def name_and_unit(header: str) -> tuple[str, str]:
    unit = parse_heading(header).unit
    return without_units(header).rstrip("_ "), {"μg": "µg", "kj": "kJ", "iu": "IU"}.get(unit, unit)
