"""Compare names and headers as a person would, and find the units written in them."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from wfp_core.scenario.schema import Column, words
from wfp_core.scenario.tables import TABLES

GRAMS_IN = {
    **dict.fromkeys(words("mt, t, ton, tons, tonne, tonnes, tm, طن"), 1e6),
    **dict.fromkeys(words("kg, kgs, kilo, kilos, kilogram, kilograms, كغ, كجم"), 1e3),
    **dict.fromkeys(words("g, gr, gram, grams, grammes, غرام"), 1.0),
    **dict.fromkeys(words("lb, lbs"), 453.59237),
    **dict.fromkeys(words("quintal, quintals"), 1e5),
    "mg": 1e-3,
    **dict.fromkeys(words("ug, μg, mcg"), 1e-6),
}
DAYS_IN = {"day": 1, "daily": 1, "jour": 1, "week": 7, "weekly": 7, "month": 30, "monthly": 30, "mois": 30, "year": 365}
SYMBOLS = {"US$": "USD", "$": "$", "€": "EUR", "£": "GBP", "₦": "NGN", "₹": "INR", "¥": "JPY", "₺": "TRY"}
_CODES = words(
    "USD, EUR, GBP, CHF, CAD, AUD, JPY, INR, TRY, XAF, XOF, KES, UGX, TZS, ETB, SSP, SDG, SOS, RWF, BIF, CDF, NGN, "
    "MWK, MZN, ZMW, ZAR, SYP, JOD, LBP, IQD, YER, EGP, AFN, PKR, BDT, MMK, HTG, UAH, COP"
)
CURRENCIES = {
    **{code.lower(): code for code in _CODES},
    **dict.fromkeys(words("dollar, dollars, دولار"), "$"),
    **dict.fromkeys(words("euro, euros"), "EUR"),
    **dict.fromkeys(words("fcfa, cfa"), "FCFA"),
    "ksh": "KES",
}
MULTIPLES = {
    "thousand": 1e3,
    "thousands": 1e3,
    "000": 1e3,
    "000s": 1e3,
    "milliers": 1e3,
    "million": 1e6,
    "millions": 1e6,
}
NUTRIENT_UNITS = ("kcal", "kj", "iu")
_PER = ("per", "par", "لكل")
_FILLERS = frozenset(
    words(
        "the, of, in, de, du, des, d, la, le, en, no, nb, number, nombre, total, estimated, est, avg, average, person, "
        "personne, pp, capita, international, regional, local, gps, geo, loc, decimal, degrees, dd, storage, metric, "
        "period, yes, optional, required, rae, dfe"
    )
)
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


@lru_cache(maxsize=100_000)
def fold(text: str) -> str:
    """Without case, accents, invisible marks or uneven spacing."""
    kept = (
        letter for letter in unicodedata.normalize("NFKD", text) if unicodedata.category(letter) not in ("Mn", "Cf")
    )
    return " ".join("".join(kept).casefold().replace("_", " ").replace("’", "'").split())


def tokens(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    for symbol, code in SYMBOLS.items():
        spaced = spaced.replace(symbol, f" {'dollar' if code == '$' else code} ")
    return re.findall(r"[^\W\d]+\d*|\d+", fold(spaced).replace("/", " per "))


def squash(parts: list[str]) -> str:
    """Words as one key, in which plurals and singulars meet."""
    return "".join(re.sub(r"(?<=\w{2})(ies|s)$", lambda end: "y" * (end[0] == "ies"), part) for part in parts)


@lru_cache(maxsize=10_000)
def key_of(text: str) -> str:
    return squash(tokens(text))


@dataclass(frozen=True)
class Heading:
    """A header split into its words and its units, as in `Price (USD per 50 kg)`.

    `unit` is a mass or energy on its own, and `per_grams` a mass after "per". `unknown` holds the words in
    brackets or after "per" that are no unit we know.
    """

    words: tuple[str, ...]
    unit: str = ""
    per_grams: float | None = None
    per_days: int | None = None
    per_km: bool = False
    currency: str = ""
    multiple: float = 1.0
    unknown: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return squash(list(self.words))

    @property
    def has_units(self) -> bool:
        return bool(self.unit or self.per_grams or self.currency or self.per_days or self.multiple != 1)


@lru_cache(maxsize=10_000)
def parse_heading(text: str) -> Heading:
    outside = tokens(re.sub(r"[(\[].*?([)\]]|$)", " ", text))
    inside = tokens(" ".join(re.findall(r"[(\[](.*?)(?:[)\]]|$)", text)))
    found: dict[str, object] = {}
    named: list[str] = []
    unknown: list[str] = []
    for part, is_bracketed in ((outside, False), (inside, True)):
        after_per, amount = False, 0.0
        for token in part:
            if token in _PER:
                after_per = True
            elif token in MULTIPLES:
                found["multiple"] = MULTIPLES[token]
            elif token.isdecimal():
                amount = float(token[:9]) if len(token) < 4 or after_per else 0.0
            elif token in CURRENCIES:
                found["currency"] = CURRENCIES[token]
            elif token in GRAMS_IN and (after_per or amount):
                found["per_grams"] = GRAMS_IN[token] * (amount or 1)
            elif token in GRAMS_IN or token in NUTRIENT_UNITS:
                found["unit"] = token
            elif token in DAYS_IN and (after_per or is_bracketed or token.endswith("ly")):
                found["per_days"] = DAYS_IN[token] * int(amount or 1)
            elif token in ("km", "tkm"):
                found["per_km"] = True
            elif token not in _FILLERS:
                (unknown if is_bracketed or after_per else named).append(token)
    return Heading(tuple(named), unknown=tuple(unknown), **found)  # type: ignore[arg-type]


@lru_cache(maxsize=1_000)
def spellings(column: Column) -> tuple[str, ...]:
    """A column's keys, best first."""
    spelled = (column.name, column.label, *column.synonyms)
    shortened = (heading.key for heading in map(parse_heading, spelled) if heading.words)
    return tuple(dict.fromkeys([*map(key_of, spelled), *shortened]))


_NUTRIENT_KEYS = {
    key_of(other): key_of(name) for name, others in _NUTRIENTS.items() for other in (name, *words(others))
}
_HEADER_KEYS = {key for table in TABLES.values() for column in table.columns for key in spellings(column)}
_HEADER_KEYS |= {*_NUTRIENT_KEYS, "type", "role", "date", "amount", "distance"}


def nutrient_key(header: str) -> str:
    """The same for `Energy (kcal)`, `calories` and `Énergie`. Numbers that are part of the name stay."""
    heading = parse_heading(header)
    digits = [] if heading.per_grams else [token for token in tokens(header) if token.isdecimal()]
    key = squash([*heading.words, *digits]) or heading.unit or fold(header)
    return _NUTRIENT_KEYS.get(key, key)


def is_nutrient(header: str) -> bool:
    return nutrient_key(header) in _NUTRIENT_KEYS or parse_heading(header).unit in (
        "kcal",
        "kj",
        "mg",
        "ug",
        "μg",
        "mcg",
    )


def is_header_word(text: str) -> bool:
    return len(text) < 80 and (key_of(text) in _HEADER_KEYS or parse_heading(text).key in _HEADER_KEYS)


def without_units(header: str) -> str:
    """`Energy` for `Energy(kcal)` and `energy_kcal`."""
    bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", header) if parse_heading(header).has_units else header
    units = r"kcal|kj|[mµμu]?g|mcg|iu"
    return re.sub(rf"(?i)[\s_,]+({units})([\s_/]+(rae|dfe|(per)?[\s_]*(100[\s_]*g|kg|day)))*$", "", bare) or header
