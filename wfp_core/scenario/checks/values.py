"""Each cell against its declaration: present, of the right type and in range."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from wfp_core.arrays import rows_where
from wfp_core.scenario.cells import FLAGS, number_of, numbers, scaled, text_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import Problem, at, nearest
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FORMAT, SETTINGS, TABLES
from wfp_core.wording import listing


def check(scenario: Scenario) -> Iterator[Problem]:
    yield from _settings(scenario["settings"], scenario.version)
    for name, table in TABLES.items():
        if not scenario.has(name):
            if table.required and name != "routes":
                yield Problem("error", name, None, "", "The table has no rows.", f"Add at least one {table.noun}.")
            continue
        for column in scenario.columns(name):
            if column.required:
                yield from _missing(name, scenario.array(name, column.name), column)
            if column.kind != "text" or column.choices:
                yield from _unfit(name, scenario.array(name, column.name), column)
            if column.at_most:
                yield from _crossed(name, scenario[name], column)


def _missing(table: str, cells: np.ndarray, column: Column) -> Iterator[Problem]:
    blank = rows_where(np.isnan(cells) if cells.dtype == float else cells == "")
    remedy = f"Enter a {'number' if column.kind == 'number' else 'name'}, or delete the row."
    if len(blank) == len(cells) > 1:
        yield Problem("error", table, None, column.name, "The column is missing or empty.", "Fill it in on every row.")
    else:
        yield from (at(row, table, column.name, "The cell is empty.", remedy) for row in blank)


def _number_fault(text: str, column: Column) -> tuple[str, str] | None:
    value = number_of(text)
    if value is None:
        return f"“{text}” is not a number.", "Enter a plain number such as 1200.5."
    if math.isinf(value):
        return "The number is infinite.", "Enter a finite number. For no limit, leave the cell blank."
    if value < 0 <= column.low:
        return f"{text} is negative.", f"Enter {text_of(column.low)} or more."
    if column.is_fraction and column.high < value <= 100 * column.high:
        return (
            f"{text} is out of range, since this is a fraction.",
            f"For {text}%, enter {text_of(scaled(value, 0.01))}.",
        )
    if value < column.low or value > column.high:
        return f"{text} is out of range.", f"Enter a number from {column.low:,.15g} to {column.high:,.15g}."
    if column.is_whole and value % 1 > 0:
        return f"{text} is not a whole number.", f"Enter {math.floor(value)} or {math.ceil(value)}."
    return None


def _unfit(table: str, cells: np.ndarray, column: Column) -> Iterator[Problem]:
    if column.kind == "number":
        suspect = (cells < column.low) | (cells > column.high) if cells.dtype == float else cells != ""
        for row in rows_where(suspect | column.is_whole):
            if fault := _number_fault(text_of(cells[row]), column):
                yield at(row, table, column.name, *fault)
    elif column.choices or (column.kind == "flag" and cells.dtype != bool):
        allowed = {"", *(column.choices or FLAGS)}
        choices = listing(column.choices or ("yes", "no"), joint="or")
        remedy = f"Enter {choices}." if column.required else f"Enter {choices}, or leave it blank."
        for row, cell in enumerate(cells):
            if (cell if column.choices else cell.lower()) not in allowed:
                yield at(row, table, column.name, f"“{cell}” is not one of the choices.", remedy)


def _crossed(table: str, frame: pd.DataFrame, column: Column) -> Iterator[Problem]:
    low = numbers(frame[column.name])
    high = numbers(frame[column.at_most])
    for row in rows_where(low.to_numpy() > high.to_numpy()):
        message = f"The minimum, {text_of(low.iat[row])}, is above the maximum, {text_of(high.iat[row])}."
        yield at(row, table, column.name, message, f"Lower {column.name} or raise {column.at_most}.")


def _settings(frame: pd.DataFrame, version: int) -> Iterator[Problem]:
    declared = {setting.name: setting for setting in SETTINGS}
    for row, (name, text) in enumerate(zip(frame["setting"], frame["value"], strict=True)):
        if name not in declared:
            guess = nearest(name, declared)
            remedy = f"Did you mean “{guess}”?" if guess else f"The settings are {listing(declared)}."
            if name:
                yield at(row, "settings", "setting", f"“{name}” is not a setting and has no effect.", remedy, "warning")
        elif declared[name].version > version:
            continue
        elif (choices := declared[name].choices) and text not in (*choices, ""):
            remedy = f"Enter {listing(choices, joint='or')}."
            yield at(row, "settings", "value", f"For {name}: “{text}” has no effect.", remedy, "warning")
        elif declared[name].kind == "number" and (fault := _number_fault(text, declared[name])):
            yield at(row, "settings", "value", f"For {name}: {fault[0]}", fault[1])
        elif declared[name].kind == "flag" and text.lower() not in (*FLAGS, ""):
            yield at(row, "settings", "value", f"For {name}: “{text}” is not one of the choices.", "Enter yes or no.")
        elif name == "format" and text and float(text) > FORMAT:
            message = f"The scenario is in format {text}, which is newer than the format {FORMAT} this program reads."
            yield at(row, "settings", "value", message, "Update the Food Distribution Planner.")
