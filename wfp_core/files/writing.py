"""Write a scenario as a clean workbook, zip or folder of CSV files."""

import errno
import io
import os
import zipfile
from pathlib import Path
from typing import Any

from wfp_core.files.csv_text import csv_bytes
from wfp_core.files.disk import replace_file
from wfp_core.files.folders import replace_files, settle
from wfp_core.files.sheets import new_workbook, write_input_table
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import ScenarioError, refusal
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
    try:
        replace_file(path, content)
    except OSError as error:
        raise _unwritable(path, error) from error


def _write_folder(folder: Path, scenario: Scenario) -> None:
    """All the tables or none."""
    scenario = scenario.in_simplest_format()
    in_use = tables_in_use(scenario)
    contents = {}
    try:
        settle(folder)
        for table in TABLES:
            file = folder / f"{table}.csv"
            if file.is_dir():
                raise refusal(str(file), "A folder has the name of this table's file.", "Rename that folder.")
            # An unused table's file is emptied, or its old rows would join the scenario on the next read.
            if table in in_use or file.exists():
                contents[file.name] = csv_bytes(scenario[table])
        replace_files(folder, contents)
    except OSError as error:
        raise _unwritable(folder, error) from error


def _unwritable(path: Path, error: OSError) -> ScenarioError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "Free some space on the disk, or choose another place."
    else:
        remedy = "Close it if it is open in another program, or choose another place."
    return refusal(str(path), f"It cannot be written: {error.strerror}.", remedy)


def save(scenario: Scenario, target: str | os.PathLike[str]) -> None:
    """Write `scenario` to a .xlsx file, a .zip file or a folder."""
    path = Path(target)
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix in _UNWRITABLE:
        raise refusal(str(path), f"A scenario cannot be saved as {suffix}.", "Name a .xlsx file, a .zip or a folder.")
    if suffix in (".xlsx", ".zip"):
        write_file(path, workbook_bytes(scenario) if suffix == ".xlsx" else zip_bytes(scenario))
    else:
        _write_folder(path, scenario)
