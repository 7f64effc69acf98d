"""One cell's number, however it is spelled."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from wfp_core.files.importing.opening.sheet import Shown
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.files.importing.spelling.words import tokens

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|[+-]?inf(inity)?", re.IGNORECASE)
_PARTS = re.compile(
    r"(?P<sign>[+-]?)(?P<before>[^\d.,+-]*)(?P<digits>[+-]?[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][+-]?\d+)?)(?P<after>.*)"
)
_DEGREES = re.compile(
    r"([\d.,]+)\s*°?\s*(?:([\d.,]+)\s*['′]\s*)?(?:([\d.,]+)\s*(?:\"|''|′′)\s*)?([NSEWO])", re.IGNORECASE
)
_SHORT_MULTIPLES = {"k": "thousand", "m": "million", "mn": "million", "bn": "billion"}
_MARKS = str.maketrans({"٫": ".", "٬": "'", "’": "'", "−": "-", "–": "-", "،": ","})


@dataclass(frozen=True)
class Numeral:
    """The value if a point is the decimal mark, and if a comma is. None where that reading is impossible."""

    with_point: float | None
    with_comma: float | None
    units: Heading | None = None

    @property
    def is_ambiguous(self) -> bool:
        return None not in (self.with_point, self.with_comma) and self.with_point != self.with_comma

    @property
    def clue(self) -> str:
        """The decimal mark that this cell proves, if any."""
        return "." if self.with_comma is None else "," if self.with_point is None else ""

    def value(self, mark: str) -> float:
        first, second = (self.with_comma, self.with_point) if mark == "," else (self.with_point, self.with_comma)
        return first if first is not None else second or 0.0


def _read(digits: str, decimal: str, grouping: str) -> float | None:
    group = f"[{grouping}' ]"
    whole = rf"[1-9]\d{{0,2}}({group}\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}}|\d*"
    if re.fullmatch(rf"[+-]?({whole})([{decimal}]\d*)?([eE][+-]?\d+)?", digits):
        return float(re.sub(group, "", digits).replace(decimal, "."))
    return None


def parse_numeral(cell: object) -> Numeral | None:
    """None if the cell holds no number."""
    if isinstance(cell, Shown):
        return Numeral(cell.value, cell.value, parse_heading(cell.unit) if cell.unit else None)
    if isinstance(cell, bool) or not isinstance(cell, int | float | str):
        return None
    return _parse_text(cell) if isinstance(cell, str) else Numeral(float(cell), float(cell))


@lru_cache(maxsize=100_000)
def _parse_text(cell: str) -> Numeral | None:
    if len(cell) > 60 or not (any(map(str.isdecimal, cell)) or _PLAIN.fullmatch(cell)):
        return None
    if cell.isascii() and _PLAIN.fullmatch(cell):
        return Numeral(float(cell), _read(cell, ",", ".") if "." in cell else float(cell))
    if any(letter.isdigit() and not letter.isdecimal() for letter in cell):
        return None  # a footnote's mark, as in 3000¹
    text = unicodedata.normalize("NFKC", cell).translate(_MARKS)
    text = "".join(str(unicodedata.decimal(letter, letter)) for letter in text if unicodedata.category(letter) != "Cf")
    text = re.sub(r"^\((.*)\)$", r"-\1", text.strip().removeprefix("'"))
    # Food tables put a less certain value in square brackets.
    text = re.sub(r"^\[ ?(.*?) ?\]$", r"\1", text)
    if (angle := _DEGREES.fullmatch(text)) and all(
        _PLAIN.fullmatch(p.replace(",", ".")) for p in angle.groups("0")[:3]
    ):
        degrees = sum(float(part.replace(",", ".")) / 60**place for place, part in enumerate(angle.groups("0")[:3]))
        signed = -degrees if angle[4].upper() in "SWO" else degrees
        return Numeral(signed, signed)
    parts = _PARTS.fullmatch(text.removesuffix("°"))
    if not parts:
        return None
    after = parts["after"].strip()
    around = f"{parts['before']} {_SHORT_MULTIPLES.get(after.lower(), after)}".strip()
    units = parse_heading(around) if around else None
    if units and not (_is_only_a_unit(around, units) and _may_lead(parts["before"])):
        return None
    digits = parts["sign"] + parts["digits"]
    readings = _read(digits, ".", ","), _read(digits, ",", ".")
    return Numeral(*readings, units) if readings != (None, None) else None


def _is_only_a_unit(text: str, units: Heading) -> bool:
    if len(tokens(text)) == 1 and (units.days or units.households):
        return True
    has_stray_digits = re.search(r"\d", text) and not units.per_grams
    return (units.has_units or units.is_percent) and not (units.words or units.unknown or has_stray_digits)


def _may_lead(text: str) -> bool:
    """Only a currency stands before a number. In `USD per 50 kg`, 50 is no price."""
    return not text or (len(tokens(text)) == 1 and bool(parse_heading(text).currency))
