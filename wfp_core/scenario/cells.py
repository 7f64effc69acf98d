"""Give each column its declared type. A cell that will not take it stays as text, for validation to name."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

from wfp_core.scenario.schema import Column, Table
from wfp_core.scenario.tables import NUTRIENT_VALUE

FLAGS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def text_of(cell: object) -> str:
    """A cell as trimmed text that reads back to the same value."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool | np.bool_):
        return "yes" if cell else "no"
    if isinstance(cell, float | np.floating):
        return "" if math.isnan(cell) else repr(float(cell)).removesuffix(".0")
    return "" if cell is None or cell is pd.NA or cell is pd.NaT else str(cell)


def number_of(text: str) -> float | None:
    """The number that `text` spells in plain notation, NaN if it is blank, or None if it spells none."""
    if not text:
        return math.nan
    try:
        value = float(text)
    except ValueError:
        return None
    return None if math.isnan(value) or "_" in text else value


def scaled(value: float, factor: float) -> float:
    """The product without the trailing noise of binary fractions: 0.29 × 100 is 29."""
    return float(value if factor == 1 else f"{value * factor:.14g}")


def texts(cells: pd.Series) -> pd.Series:
    if cells.dtype == "str" or (cells.dtype == object and infer_dtype(cells) == "string"):
        return cells.astype("str").fillna("").str.strip()
    return pd.Series([text_of(cell) for cell in cells.tolist()], index=cells.index, dtype="str")


def numbers(cells: pd.Series) -> pd.Series:
    """A number column as floats, with NaN for any cell that stayed text."""
    if cells.dtype == float:
        return cells
    return pd.Series([number_of(text_of(cell)) for cell in cells.tolist()], index=cells.index, dtype=float)


def blanks(column: Column, index: pd.Index) -> pd.Series:
    dtypes = {"text": "str", "number": "float64", "flag": "bool"}
    return pd.Series(column.blank, index=index, dtype=dtypes[column.kind])


def _typed(cells: pd.Series, column: Column) -> pd.Series:
    if column.choices == ("yes", "no"):
        return texts(cells).map(lambda text: text_of(FLAGS.get(text.lower(), text))).astype("str")
    if column.kind == "text":
        return texts(cells)
    if cells.dtype.kind in ("fiu" if column.kind == "number" else "b") and isinstance(cells.dtype, np.dtype):
        return cells.astype(float) + 0.0 if column.kind == "number" else cells.copy()
    written = texts(cells)
    if column.kind == "number":
        read: list[float | None] = [number_of(text) for text in written.tolist()]
    else:
        read = [FLAGS.get(text.lower()) if text else column.default for text in written.tolist()]
    if None in read:
        return written
    typed = pd.Series(read, index=cells.index, dtype=float if column.kind == "number" else bool)
    return typed + 0.0 if column.kind == "number" else typed


def columns_of(declared: Table, present: Iterable[str], nutrients: Iterable[str]) -> list[Column]:
    """The declared columns of a table, then the others it has: nutrient values, or text we only keep."""
    valued = set(nutrients) if declared.name == "nutrition" else set()
    others = [name for name in present if name not in declared.names]
    return [
        *declared.columns,
        *(
            replace(NUTRIENT_VALUE, name=name, label=name) if name in valued else Column(name, name, "Kept as it is.")
            for name in others
        ),
    ]


def typed_table(table: Table, frame: pd.DataFrame, nutrients: Iterable[str]) -> pd.DataFrame:
    """A fresh frame with every declared column, in the declared order and type, then the other columns."""
    frame = frame.reset_index(drop=True).rename(columns=text_of)
    if frame.columns.has_duplicates:
        raise ValueError(
            f"The table {table.name} has two columns named {frame.columns[frame.columns.duplicated()][0]}."
        )
    return pd.DataFrame(
        {
            column.name: _typed(frame[column.name], column) if column.name in frame else blanks(column, frame.index)
            for column in columns_of(table, frame.columns, nutrients)
        }
    )
