"""The sheets of an xlsx, xls or ods workbook."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.unpack.hidden_errors import hidden_errors
from wfp_core.files.importing.unpack.sheet import MOST_CELLS, Allowance, Cell, Sheet, over_limit
from wfp_core.scenario.problems import ScenarioError, refusal

_WORKER = Path(__file__).with_name("calamine_worker.py")
_PATIENCE_SECONDS = 120


def workbook_sheets(source: str, content: bytes, allowance: Allowance, dialogue: Dialogue, alone: bool) -> list[Sheet]:
    """`alone` means that no other file is being read, so a sheet's name is enough to find it."""
    try:
        errors = list(hidden_errors(source, content))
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
    grids = {entry["name"]: [[_trimmed(cell) for cell in row] for row in entry["rows"]] for entry in found}
    for name, row, column, text in errors:
        rows = grids.get(name, [])
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    sheets = []
    for entry in found:
        name, rows = entry["name"], grids[entry["name"]]
        allowance.spend(source, cells=sum(map(len, rows)), files=1)
        sheets.append(Sheet(name, f"sheet {name}" if alone else f"{source}, sheet {name}", rows))
        if _fill_merged(rows, entry["merged"]):
            dialogue.note(sheets[-1].source, "Cells merged down several rows were read as the same value on each row.")
    return sheets


def _trimmed(cell: Cell) -> Cell:
    return cell.strip() if isinstance(cell, str) else cell


def _fill_merged(rows: list[list[Cell]], merged: list[Any]) -> bool:
    filled = False
    for (top, left), (bottom, right) in merged:
        if left == right and top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                if left < len(row):
                    row[left], filled = rows[top][left], True
    return filled
