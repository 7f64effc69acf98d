"""CSV whose text stays text.

A spreadsheet would run a cell that starts like a formula, so it gets an apostrophe. The control characters that mark a
file as not being text are spelt as in a workbook: `_x0007_`.
"""

import re

import pandas as pd

from wfp_core.scenario.cells import texts

_FORMULA = re.compile(r"^('*[=+\-@\t\r])")
_GUARDED_FORMULA = re.compile(r"^'('*[=+\-@\t\r])")
# An underscore is escaped too, where it would otherwise be read as the start of an escape.
_TO_ESCAPE = re.compile(r"[\x00-\x08]|_(?=x000[0-8]|x005F)")
_ESCAPE = re.compile(r"_x(000[0-8]|005F)_")


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs to show accents and Arabic."""

    def written(cells: pd.Series) -> pd.Series:
        return texts(cells) if cells.dtype.kind in "fiub" else texts(cells).map(_guard)

    table = pd.DataFrame({_guard(name): written(frame[name]) for name in frame.columns})
    return table.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _guard(text: str) -> str:
    escaped = _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return _FORMULA.sub(r"'\1", escaped)


def unguard(cell: str) -> str:
    """Undo what `csv_bytes` does to a text."""
    if cell.startswith("'"):
        cell = _GUARDED_FORMULA.sub(r"\1", cell)
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), cell) if "_x0" in cell else cell
