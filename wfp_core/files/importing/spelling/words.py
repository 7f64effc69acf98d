"""Compare names and headers as a person would."""

import re
import unicodedata
from functools import lru_cache

SYMBOLS = {
    "US$": "USD",
    "CA$": "CAD",
    "AU$": "AUD",
    "$": "$",
    "€": "EUR",
    "£": "GBP",
    "₦": "NGN",
    "₹": "INR",
    "¥": "JPY",
    "₺": "TRY",
}
_SHORT = {"maximum": "max", "minimum": "min", "qty": "quantity"}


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
    singular = (re.sub(r"(?<=\w{2})(ies|s)$", lambda end: "y" * (end[0] == "ies"), part) for part in parts)
    return "".join(_SHORT.get(part, part) for part in singular)


@lru_cache(maxsize=10_000)
def key_of(text: str) -> str:
    return squash(tokens(text))
