"""Names: unique where they are declared, and known where they are used."""

from collections.abc import Iterator

import pandas as pd

from wfp_core.arrays import rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.problems import FIRST_ROW, Problem, at, nearest
from wfp_core.scenario.tables import DATED, SITES, TABLES
from wfp_core.wording import listing

# A suggestion scans every known name, so only the first few unknown names of a column get one.
MOST_SUGGESTIONS = 20


def check(scenario: Scenario) -> Iterator[Problem]:
    yield from _duplicates(scenario, SITES)
    for name in filter(scenario.has, TABLES):
        # Stock rows add up, and dated rows are checked for overlaps instead.
        if name not in (*SITES, *DATED, "stocks"):
            yield from _duplicates(scenario, (name,))
        for column in TABLES[name].columns:
            is_label = column.refers_to == ("food_groups",)
            if not column.refers_to or column.may_be_unlisted or (is_label and not scenario.has("food_groups")):
                continue
            if (scenario.rows_named(name, column.name) < 0).any():
                cells = scenario[name][column.name]
                known = scenario.names(column.refers_to)
                yield from unknown_names(name, column.name, cells, known, column.refers_to, is_label=is_label)
    yield from _nutrition_gaps(scenario)


def _duplicates(scenario: Scenario, tables: tuple[str, ...]) -> Iterator[Problem]:
    key = list(TABLES[tables[0]].key)
    keys = {table: list(zip(*(scenario.array(table, name) for name in key), strict=True)) for table in tables}
    if len(set().union(*keys.values())) == scenario.size(*tables):
        return
    remedy = "Delete one of the two rows" + (", or rename it." if key == ["name"] else ".")
    first: dict[tuple[str, ...], tuple[str, int]] = {}
    for table, row, values in ((name, *each) for name in tables for each in enumerate(keys[name])):
        first_table, first_row = first.setdefault(values, (table, row))
        if values[0] and (first_table, first_row) != (table, row):
            message = f"“{', '.join(filter(None, values))}” is already in {first_table}, row {first_row + FIRST_ROW}."
            yield at(row, table, key[-1], message, remedy)


def unknown_names(
    table: str, column: str, cells: pd.Series, known: pd.Series, homes: tuple[str, ...], *, is_label: bool = False
) -> Iterator[Problem]:
    """`homes` are the tables that declare the `known` names. An unknown label that is near none is only a warning."""
    declared = {"", *known.tolist()}
    rows = [row for row, name in enumerate(cells.tolist()) if name not in declared]
    if not rows:
        return
    unknown = cells.iloc[rows]
    where = listing(homes, joint="or")
    guesses = {name: nearest(name, known, 0.8 if is_label else 0.6) for name in unknown.unique()[:MOST_SUGGESTIONS]}
    for row, name in zip(rows, unknown, strict=True):
        guess = guesses.get(name)
        remedy = f"Did you mean “{guess}”? If not, add it there." if guess else "Add it there, or correct the name."
        if is_label and not guess:
            yield at(row, table, column, f"“{name}” is not in {where}, so it has no limits.", remedy, "warning")
        else:
            yield at(row, table, column, f"“{name}” is not in {where}.", remedy)


def _nutrition_gaps(scenario: Scenario) -> Iterator[Problem]:
    foods = scenario["commodities"]["name"]
    nutrition = scenario["nutrition"]
    for row in rows_where(~foods.isin(nutrition["commodity"]) & (foods != "")):
        message = f"“{foods.iat[row]}” has no row in the nutrition table."
        yield at(row, "commodities", "name", message, "Add its values there, or delete the commodity.")
    nutrients = scenario["nutrients"]["name"].tolist()
    spare = [column for column in nutrition.columns[1:] if column not in nutrients]
    for position, name in enumerate(nutrients):
        if name == "commodity":
            yield at(position, "nutrients", "name", "A nutrient cannot be named “commodity”.", "Rename it.")
        elif name and name not in nutrition:
            guess = nearest(name, spare)
            remedy = f"Did you mean the column “{guess}”?" if guess else "Add the column, or delete the nutrient."
            yield at(position, "nutrients", "name", f"“{name}” has no column in the nutrition table.", remedy)
