"""The amount that stands before a weight, as in 12 x 2 kg."""

import re

from wfp_core.files.importing.spelling.unit_words import GRAMS_IN

# An amount before a weight may be more than digits: 12 x 2 kg, 12.5 kg, 1/2 kg, 1,000 kg.
# A band, as in 10-20 MT, is no weight.
_BEFORE_A_WEIGHT = rf"(?=[\s_-]*(?:{'|'.join(GRAMS_IN)})(?![^\W_]))"
AMOUNT = re.compile(
    rf"(?<![\d'’])(?:(?P<count>\d+)\s*(?:[^\W\d]+ )?[x×*]\s*)?(?P<size>\d+(?:[., /]\d+)?){_BEFORE_A_WEIGHT}",
    re.IGNORECASE,
)
_BAND = re.compile(rf"(?:\d+\s*(?:-|–|to)|[<>≤≥]=?|\b(?:over|under|up to))\s*\d+{_BEFORE_A_WEIGHT}", re.IGNORECASE)
_AMOUNT_MARK = "amountof"


def _size(amount: re.Match[str]) -> float:
    whole, mark, rest = re.split(r"(\D)", amount["size"] + ".0")[:3]
    if mark == "/":
        size = float(whole) / (float(rest) or 1)
    elif len(rest) == 3 and mark != "." and whole != "0":
        size = float(whole + rest)
    else:
        size = float(rest if mark == " " else f"{whole}.{rest}")
    return size * float(amount["count"] or 1)


def with_amounts_marked(text: str) -> tuple[str, dict[str, float]]:
    """Each amount before a weight becomes one word, so that it survives the splitting into words."""
    amounts: dict[str, float] = {}

    def marked(amount: re.Match[str]) -> str:
        if amount[0].isdecimal() and amount[0] != "1000":
            return amount[0]
        word = f"{_AMOUNT_MARK}{len(amounts)}"
        amounts[word] = _size(amount)
        return f" {word} "

    return AMOUNT.sub(marked, _BAND.sub(" ", text)), amounts
