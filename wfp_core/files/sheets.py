"""Write tables into an Excel workbook, with text always stored as text."""

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
import xlsxwriter

from wfp_core.scenario.cells import number_of, text_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import refusal
from wfp_core.scenario.tables import SETTINGS

# Sheets of results start with this, so that the importer passes over them.
PLAN_SHEET_PREFIX = "Plan - "
MOST_ROWS = 1_048_575
HEADER_STYLE = {"bold": True, "font_color": "white", "bg_color": "#14506B", "text_wrap": True, "valign": "top"}


@contextmanager
def new_workbook(target: io.BytesIO) -> Iterator[Any]:
    with xlsxwriter.Workbook(target, {"in_memory": True}) as workbook:
        yield workbook


def write_cell(sheet: Any, row: int, column: int, value: object, style: Any = None) -> None:
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        sheet.write_number(row, column, _Exact(value), style)
    elif text := text_of(value):
        sheet.write_string(row, column, text, style)


class _Exact(float):
    """XlsxWriter keeps 16 digits, and some floats need 17 to read back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


def write_table(workbook: Any, name: str, frame: pd.DataFrame, number_formats: Sequence[str] = ()) -> Any:
    """One sheet with a frozen, filterable header row."""
    if len(frame) > MOST_ROWS:
        message = f"The table has {len(frame):,} rows, and a sheet holds {MOST_ROWS:,}."
        raise refusal(name, message, "Save the scenario as a .zip or a folder.")
    sheet = workbook.add_worksheet(name)
    header = workbook.add_format(HEADER_STYLE)
    for column, title in enumerate(frame.columns):
        values = frame[title].tolist()
        style = workbook.add_format({"num_format": number_formats[column]}) if number_formats else None
        longest = max((len(value) for value in values[:2000] if isinstance(value, str)), default=0)
        sheet.set_column(column, column, min(60, max(13, longest + 2, len(title) + 4)))
        sheet.write_string(0, column, title, header)
        for row, value in enumerate(values, 1):
            write_cell(sheet, row, column, value, style)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(frame), len(frame.columns) - 1)
    return sheet


def write_input_table(workbook: Any, scenario: Scenario, table: str) -> Any:
    frame = scenario[table]
    if table == "settings":
        numeric = {setting.name for setting in SETTINGS if setting.kind == "number"}
        pairs = zip(frame["setting"], frame["value"], strict=True)
        values = [number if name in numeric and (number := number_of(text)) else text for name, text in pairs]
        frame["value"] = pd.Series(values, dtype=object)
    return write_table(workbook, table, frame)
