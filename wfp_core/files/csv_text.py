"""CSV whose text stays text: a spreadsheet would run a cell that starts like a formula, so it gets an apostrophe."""

import re

import pandas as pd

from wfp_core.scenario.cells import texts

_FORMULA = r"^('*[=+\-@\t\r])"
_GUARDED = re.compile(r"^'('*[=+\-@\t\r])")


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs to show accents and Arabic."""

    def written(cells: pd.Series) -> pd.Series:
        return texts(cells) if cells.dtype.kind in "fiub" else texts(cells).str.replace(_FORMULA, r"'\1", regex=True)

    table = pd.DataFrame({re.sub(_FORMULA, r"'\1", name): written(frame[name]) for name in frame.columns})
    return table.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def unguard(cell: str) -> str:
    """Undo the apostrophe that `csv_bytes` adds."""
    return _GUARDED.sub(r"\1", cell) if cell.startswith("'") else cell
