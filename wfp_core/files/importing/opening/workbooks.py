"""The sheets of an xlsx, xls or ods workbook."""

import io
import json
import subprocess
import sys
import zipfile
from itertools import product
from pathlib import Path

from wfp_core.files.importing.opening.appearance import Appearance
from wfp_core.files.importing.opening.ods_appearance import ods_appearance
from wfp_core.files.importing.opening.sheet import MOST_CELLS, MOST_COLUMNS, Allowance, Cell, Sheet, Shown, over_limit
from wfp_core.files.importing.opening.xls_appearance import xls_appearance
from wfp_core.files.importing.opening.xlsx_appearance import xlsx_appearance
from wfp_core.files.importing.spelling.numerals import parse_numeral
from wfp_core.scenario.cells import scaled
from wfp_core.scenario.problems import ScenarioError, refusal

_WORKER = Path(__file__).with_name("calamine_worker.py")
_PATIENCE_SECONDS = 120


def workbook_sheets(source: str, content: bytes, allowance: Allowance, alone: bool) -> list[Sheet]:
    """`alone` means that no other file is being read, so a sheet's name is enough to find it."""
    try:
        looks = _appearance(source, content)
        command = [sys.executable, "-P", str(_WORKER), str(allowance.cells)]
        done = subprocess.run(command, input=content, capture_output=True, check=True, timeout=_PATIENCE_SECONDS)
        found = json.loads(done.stdout)
    except ScenarioError:
        raise
    except Exception as error:  # zip, XML and BIFF parsers raise all manner of things on a damaged file
        remedy = "Open it in Excel or LibreOffice, remove any password, and save it again as .xlsx."
        raise refusal(source, "The workbook is damaged, protected or of an unknown kind.", remedy) from error
    if found is None:
        raise over_limit(source, f"{MOST_CELLS:,} cells")
    sheets = []
    for name, is_hidden, values, merged in found:
        look = looks.get(name, Appearance())
        look.merged = look.merged or merged
        rows = [[cell.strip() if isinstance(cell, str) else cell for cell in row] for row in values]
        allowance.spend(source, cells=sum(map(len, rows)), files=1)
        sheets.append(_as_seen(name, f"sheet {name}" if alone else f"{source}, sheet {name}", is_hidden, rows, look))
    return sheets


def _appearance(source: str, content: bytes) -> dict[str, Appearance]:
    if not content.startswith(b"PK"):
        return xls_appearance(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    return (ods_appearance if "content.xml" in archive.namelist() else xlsx_appearance)(source, archive)


def _as_seen(name: str, source: str, is_hidden: bool, rows: list[list[Cell]], look: Appearance) -> Sheet:
    def cell_at(row: int, column: int) -> Cell:
        return rows[row][column] if row < len(rows) and column < len(rows[row]) else ""

    for (row, column), text in look.errors.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    for (row, column), unit in look.units.items():
        if isinstance(value := cell_at(row, column), int | float) and not isinstance(value, bool):
            rows[row][column] = Shown(scaled(value, 100 if unit == "%" else 1), unit)
    for (top, left), (bottom, right) in look.merged:
        _fill_merged(rows, cell_at(top, left), range(top, bottom + 1), range(left, right + 1))
    struck = frozenset((row + 1, column) for row, column in look.struck if cell_at(row, column) != "")
    return Sheet(
        name,
        source,
        rows,
        is_hidden=is_hidden,
        hidden_rows=frozenset(row + 1 for row in look.hidden_rows),
        struck_cells=struck,
        hidden_columns=frozenset(look.hidden_columns),
    )


def _fill_merged(rows: list[list[Cell]], first: Cell, down: range, across: range) -> None:
    """A name merged down is on each of its rows. A number remembers how many cells share it, to be asked about."""
    down = range(down.start, min(down.stop, len(rows)))
    if (numeral := parse_numeral(first)) and not numeral.is_ambiguous:
        unit = first.unit if isinstance(first, Shown) else ""
        first = Shown(numeral.value("."), unit, len(down) * len(across))
    elif len(across) > 1:
        return
    for row, column in product(down, across[:MOST_COLUMNS]):
        if column < len(rows[row]):
            rows[row][column] = first
