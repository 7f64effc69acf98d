"""Give each column its declared type. A cell that will not take it stays as text, for validation to name."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from wfp_core.scenario.schema import Column, Table
from wfp_core.scenario.tables import NUTRIENT_VALUE

FLAGS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
_TEXT = pd.StringDtype(na_value=np.nan)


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


def _text_array(cells: Iterable[object]) -> ExtensionArray:
    return pd.array(list(map(text_of, cells)), dtype=_TEXT)


def texts(cells: pd.Series) -> pd.Series:
    return pd.Series(_text_array(cells.tolist()), index=cells.index, name=cells.name, copy=False)


def numbers(cells: pd.Series) -> pd.Series:
    """A number column as floats, with NaN for any cell that stayed text."""
    if cells.dtype == float:
        return cells
    return pd.Series([number_of(text_of(cell)) for cell in cells.tolist()], index=cells.index, dtype=float)


def _blank_array(column: Column, size: int) -> np.ndarray | ExtensionArray:
    return pd.array([""] * size, dtype=_TEXT) if column.kind == "text" else np.full(size, column.blank)


def blanks(column: Column, index: pd.Index) -> pd.Series:
    return pd.Series(_blank_array(column, len(index)), index=index, copy=False)


def _typed(cells: pd.Series, column: Column) -> np.ndarray | ExtensionArray:
    if column.choices == ("yes", "no"):
        return _text_array(FLAGS.get(text.lower(), text) for text in map(text_of, cells.tolist()))
    if column.kind == "text":
        return _text_array(cells.tolist())
    is_typed = isinstance(cells.dtype, np.dtype) and cells.dtype.kind in ("fiu" if column.kind == "number" else "b")
    read = cells.to_numpy() if is_typed else _read(cells.tolist(), column)
    if read is None:
        return _text_array(cells.tolist())
    return np.array(read, float) + 0.0 if column.kind == "number" else np.array(read, bool)


def _read(cells: list[object], column: Column) -> list[object] | None:
    """None if any cell will not take the column's type."""
    if column.kind == "number":
        read: list[object] = [cell if type(cell) is float else number_of(text_of(cell)) for cell in cells]
    else:
        read = [FLAGS.get(text.lower()) if text else column.default for text in map(text_of, cells)]
    return None if None in read else read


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
    given = {text_of(name): cells for name, cells in frame.items()}
    if len(given) < len(frame.columns):
        names = pd.Index(map(text_of, frame.columns))
        raise ValueError(f"The table {table.name} has two columns named {names[names.duplicated()][0]}.")
    typed = {
        column.name: _typed(given[column.name], column) if column.name in given else _blank_array(column, len(frame))
        for column in columns_of(table, given, nutrients)
    }
    return pd.DataFrame(typed, pd.RangeIndex(len(frame)), copy=False)
