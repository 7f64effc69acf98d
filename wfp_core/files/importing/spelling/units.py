"""Split a header, a title or a unit into its words and the parts of its unit."""

import re
from functools import lru_cache
from itertools import pairwise

from wfp_core.files.importing.spelling.amounts import AMOUNT, with_amounts_marked
from wfp_core.files.importing.spelling.currencies import CURRENCIES
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.unit_words import (
    DAYS_IN,
    EVERY,
    FILLERS,
    GRAMS_IN,
    HOUSEHOLDS,
    KM_IN,
    LENGTHS,
    MULTIPLES,
    NUTRIENT_UNITS,
    PER,
    is_package,
)
from wfp_core.files.importing.spelling.words import tokens

# A food table's tag and its unit in one word, as in ENERCkcal.
_TAG = r"\b([A-Z][A-Z_\d]+)(kcal|kJ|mcg|mg|g)\b"
_RESPELLED = {
    _TAG: r"\1 \2",
    r"(?i)(local|national|common)[ _]currency|monnaie locale": " lcu ",
    r"(?i)(syrian|sudanese|lebanese|egyptian) pounds?|livres? (syrienne|libanaise)s?": " liras ",
    r"\b([kKmM])(USD|EUR)\b": r"\1 \2",
    r"(?i)\bin pounds(?= per\b)|(?<=price )\(pounds\)": " lcu ",
    r"(?i)\blast[ -]mile\b": "lastmile",
    r"(?i)(\d+(?:[.,]\d+)?\s*(?:kg|g))\s*[x×*]\s*(\d+)\b": r"\2 x \1",
    r"\bRs\.?(?=\s*(/|per\b))": "rupees",
    "½": "1/2",
    "¼": "1/4",
}
# A weight with no "per" before it counts only if there is no other.
_PACKED_IN = "packed in"


def _respelled(text: str) -> str:
    for pattern, plainer in _RESPELLED.items():
        text = re.sub(pattern, plainer, text)
    return text


@lru_cache(maxsize=10_000)
def parse_heading(text: str) -> Heading:
    text, amounts = with_amounts_marked(_respelled(text[:1_000]))
    outside = tokens(re.sub(r"[(\[].*?([)\]]|$)", " ", text))
    inside = tokens(" ".join(re.findall(r"[(\[](.*?)(?:[)\]]|$)", text)))
    found: dict[str, object] = {
        "is_percent": bool(re.search(r"(?<!\d)(?<!\d )%", text)) or "percent" in (*outside, *inside),
        "days": next((LENGTHS[token] for token in (*outside, *inside) if token in LENGTHS), None),
        # What is in brackets says more, as in "Population (households)".
        "households": next((bool(HOUSEHOLDS[token]) for token in (*inside, *outside) if token in HOUSEHOLDS), None),
    }
    if "hh" in outside:
        found["households"] = True
    if multiple := _short_multiple(inside):
        found["multiple"] = multiple
        inside = [token for token in inside if token in (*CURRENCIES, *HOUSEHOLDS)]
    named, unknown = _read_words(outside, amounts, found, is_bracketed=False, is_alone=len(outside + inside) == 1)
    unknown += _read_words(inside, amounts, found, is_bracketed=True)[1]
    packed_in = found.pop(_PACKED_IN, None)
    if found.setdefault("per_grams", packed_in) != packed_in and packed_in:
        unknown = [word for word in unknown if not is_package(word)]
    return Heading(tuple(named), unknown=tuple(unknown), **found)  # type: ignore[arg-type]


def _short_multiple(inside: list[str]) -> float | None:
    """From brackets such as (k), (1,000 persons) or (USD m)."""
    others = [token for token in inside if token not in (*CURRENCIES, *HOUSEHOLDS, *FILLERS, "x", "s")]
    if others in (["k"], ["1000"], ["1", "000"]):
        return 1e3
    return 1e6 if others in (["m"], ["mn"]) and not CURRENCIES.keys().isdisjoint(inside) else None


def _read_words(
    part: list[str], amounts: dict[str, float], found: dict[str, object], *, is_bracketed: bool, is_alone: bool = False
) -> tuple[list[str], list[str]]:
    """Put the units into `found`. Gives the words that name something, and those that stand where a unit would."""
    named: list[str] = []
    unknown: list[str] = []
    after_per = False
    amount = 0.0
    for before, token in pairwise(["", *part]):
        if token in PER:
            after_per = True
        elif token in MULTIPLES:
            if not (before.isdecimal() and len(before) < 4):  # "4,000" and "2 million" are figures
                found["multiple"] = MULTIPLES[token]
        elif token in amounts or token.isdecimal():
            is_a_year = len(token) >= 4 and not after_per
            amount = amounts[token] if token in amounts else 0.0 if is_a_year else float(token[:9])
            continue
        elif token in CURRENCIES:
            found["currency"] = CURRENCIES[token]
        elif token in GRAMS_IN and (after_per or amount):
            found.setdefault("per_grams" if after_per else _PACKED_IN, GRAMS_IN[token] * (amount or 1))
        elif token in GRAMS_IN or token in NUTRIENT_UNITS:
            found["unit"] = token
        elif token in EVERY or (token in DAYS_IN and (after_per or is_bracketed or amount)):
            found["per_days"] = EVERY.get(token) or DAYS_IN[token] * (amount or 1)
        elif token in KM_IN and (token.endswith("km") or after_per or is_bracketed or before == "in"):
            found["per_km"] = KM_IN[token] * (amount or 1)
        elif token in HOUSEHOLDS and amount > 1 and after_per and not found["households"]:
            unknown.append(f"{amount:g} {token}")
        elif token not in FILLERS:
            # As in "Bags", "Stock in bags" and "Number of bags", but not "Bag size" or "Cost of bags".
            is_counted = is_alone or before in ("in", "en", *GRAMS_IN) or (before and not named)
            found["is_per_word"] = found.get("is_per_word") or after_per
            (unknown if is_bracketed or after_per or (is_counted and is_package(token)) else named).append(token)
        amount = 0.0
    return named, unknown


def parse_unit(text: str) -> Heading:
    """A unit on its own, such as `KG`, `90 KG`, `700_g`, `12.5 kg bag`, `USD/MT` or `households`."""
    bracketed = parse_heading(f"({text})")
    if bracketed.multiple != 1 and not bracketed.per_grams:
        return bracketed
    units = parse_heading(f"per {re.sub(r'[][()]', ' ', text)}")
    has_stray_figure = re.search(r"\d", AMOUNT.sub("", _respelled(text))) and not (units.per_days or units.per_km)
    return Heading(unknown=(text,)) if has_stray_figure or re.match(r"0+\s*[^\d.,]", text) else units


def _has_any_unit(header: str) -> bool:
    return parse_heading(header).has_units or bool(parse_heading(header).households)


def without_units(header: str) -> str:
    """`Energy` for `Energy(kcal)` and `energy_kcal`."""
    header = re.sub(_TAG, r"\1 \2", header)
    bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", header) if _has_any_unit(header) else header
    units = r"kcal|kj|[mµμu]?g|mcg|iu"
    return re.sub(rf"(?i)[\s_,]+({units})([\s_/]+(rae|dfe|(per)?[\s_]*(100[\s_]*g|kg|day)))*$", "", bare) or header
