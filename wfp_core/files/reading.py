"""Read a scenario from a folder of CSV files, a zip or a workbook."""

import io
import os
import zipfile
from pathlib import Path

import pandas as pd

from wfp_core.files.csv_text import unguard
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import refusal
from wfp_core.scenario.tables import TABLES


def _csv(content: bytes) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False).map(unguard).rename(columns=unguard)


def read_bytes(name: str, content: bytes) -> Scenario:
    try:
        if name.lower().endswith(".zip"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                tables = {Path(f).stem: _csv(archive.read(f)) for f in archive.namelist() if f.endswith(".csv")}
        else:
            tables = pd.read_excel(io.BytesIO(content), None, engine="calamine", dtype=object, keep_default_na=False)
    except Exception as error:
        raise refusal(name, "The file cannot be read.", "Choose a .xlsx workbook or a .zip of CSV files.") from error
    return Scenario({table: frame for table, frame in tables.items() if table in TABLES})


def load(source: str | os.PathLike[str]) -> Scenario:
    path = Path(source)
    if path.is_dir():
        return Scenario({file.stem: _csv(file.read_bytes()) for file in path.glob("*.csv") if file.stem in TABLES})
    if not path.exists():
        raise refusal(str(path), "There is no such file or folder.", "Check the name.")
    return read_bytes(path.name, path.read_bytes())
