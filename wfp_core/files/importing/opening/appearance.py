"""What a person sees in a workbook and its values do not tell: what is hidden, struck through, formatted or broken.

The workbook reader returns an error value, and a formula that was never calculated, as an empty cell. That would
silently mean "no limit", so they are put back as text, which no number column accepts.
"""

import re
from dataclasses import dataclass, field

from wfp_core.files.importing.spelling.unit_phrases import says_only_units
from wfp_core.files.importing.spelling.units import parse_heading

Position = tuple[int, int]


@dataclass
class Appearance:
    """Of one sheet. Rows and columns count from 0. A cell's unit is what its number format shows, such as `%`."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Position] = field(default_factory=set)
    units: dict[Position, str] = field(default_factory=dict)
    errors: dict[Position, str] = field(default_factory=dict)
    merged: list[tuple[Position, Position]] = field(default_factory=list)

    def style(self, cell: Position, is_struck: bool, unit: str) -> None:
        if is_struck:
            self.struck.add(cell)
        if unit:
            self.units[cell] = unit


def unit_of_format(code: str) -> str:
    """For a number format such as `0.0%`, `[$€-40C] 0` or `0 "kg"`."""
    code = re.sub(r"\[\$([^\]-]*)[^\]]*\]", r'"\1"', code.partition(";")[0])
    code = re.sub(r"\[[^\]]*\]|[_*].", "", code)
    if "%" in re.sub(r'"[^"]*"|\\.', "", code):
        return "%"
    parts = code.split('"')  # every second part is text as it stands
    shown = "".join(part if at % 2 else re.sub(r"[#0?,.]+", " ", part) for at, part in enumerate(parts))
    shown = shown.replace("\\", "").strip()
    if re.search(r"(?i)[dmy]{2}", "".join(parts[::2])):
        return ""  # a date
    units = parse_heading(shown)
    is_a_unit = says_only_units(shown) and units.multiple == 1 and not units.packages
    return shown if is_a_unit and units.is_a_unit else units.currency
