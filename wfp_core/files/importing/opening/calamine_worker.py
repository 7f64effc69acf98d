"""Read the workbook on standard input and print its sheets as JSON.

It runs as a process of its own, because a damaged file can abort the native reader beyond Python's reach.
"""

import io
import json
import sys
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def read(content: bytes, cells_left: int) -> list[tuple[str, bool, Any, Any]] | None:
    """Each sheet's name, whether it is hidden, its rows and its merged ranges. None past `cells_left` cells."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for entry in workbook.sheets_metadata:
        if entry.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(entry.name)
            last_row, last_column = sheet.end or (-1, -1)
            cells_left -= (last_row + 1) * (last_column + 1)
            if cells_left < 0:
                return None
            rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
            sheets.append((entry.name, entry.visible != SheetVisibleEnum.Visible, rows, sheet.merged_cell_ranges or []))
    return sheets


if __name__ == "__main__":
    sys.stdout.write(json.dumps(read(sys.stdin.buffer.read(), int(sys.argv[1])), default=str))
