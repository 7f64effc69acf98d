"""Write a scenario as a clean workbook, zip or folder of CSV files."""

import io
import os
import zipfile
from pathlib import Path
from typing import Any

from wfp_core.files.csv_text import csv_bytes
from wfp_core.files.sheets import new_workbook, write_input_table
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import refusal
from wfp_core.scenario.tables import TABLES, tables_of

_UNWRITABLE = (".xls", ".xlsm", ".ods", ".csv", ".tsv", ".json", ".html", ".pptx", ".txt", ".pdf")


def tables_in_use(scenario: Scenario) -> list[str]:
    """The required tables, and the optional ones that hold anything."""
    return [
        name
        for name, table in tables_of(scenario.version).items()
        if table.required or len(scenario[name]) or len(scenario[name].columns) > len(table.columns)
    ]


def write_input_tables(workbook: Any, scenario: Scenario) -> None:
    scenario = scenario.in_simplest_format()
    for table in tables_in_use(scenario):
        write_input_table(workbook, scenario, table)


def workbook_bytes(scenario: Scenario) -> bytes:
    target = io.BytesIO()
    with new_workbook(target) as workbook:
        write_input_tables(workbook, scenario)
    return target.getvalue()


def zip_bytes(scenario: Scenario) -> bytes:
    scenario = scenario.in_simplest_format()
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for table in tables_in_use(scenario):
            archive.writestr(f"{table}.csv", csv_bytes(scenario[table]))
    return target.getvalue()


def write_file(path: Path, content: bytes) -> None:
    """All or nothing, so that a failed write leaves any earlier file whole."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        remedy = "Close the file if it is open in another program, or choose another place."
        raise refusal(str(path), f"It cannot be written: {error.strerror}.", remedy) from error


def save(scenario: Scenario, target: str | os.PathLike[str]) -> None:
    """Write `scenario` to a .xlsx file, a .zip file or a folder."""
    path = Path(target)
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix in _UNWRITABLE:
        raise refusal(str(path), f"A scenario cannot be saved as {suffix}.", "Name a .xlsx file, a .zip or a folder.")
    if suffix in (".xlsx", ".zip"):
        write_file(path, workbook_bytes(scenario) if suffix == ".xlsx" else zip_bytes(scenario))
        return
    scenario = scenario.in_simplest_format()
    in_use = tables_in_use(scenario)
    for table in TABLES:
        # An unused table's file is emptied, or its old rows would join the scenario on the next read.
        if table in in_use or (path / f"{table}.csv").exists():
            write_file(path / f"{table}.csv", csv_bytes(scenario[table]))
