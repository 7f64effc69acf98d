"""One part of a mend. It finds its rows by name, so it can be applied with or without the others, in any row order."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from wfp_core.scenario.dated_rows import with_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES

Row = Mapping[str, object]


class Cell(NamedTuple):
    """A new value in the row that has this `key`."""

    table: str
    key: tuple[object, ...]
    column: str
    value: object

    @classmethod
    def at(cls, scenario: Scenario, table: str, row: int, column: str, value: object) -> "Cell":
        return cls(table, tuple(scenario.array(table, name)[row] for name in TABLES[table].key), column, value)


@dataclass(frozen=True, eq=False)
class Change:
    """`text` tells the planner what to do, and `subject` names what was too small.

    By table, `dated` rows set cells for their period, and `added` rows are appended. `mt` is what a capacity gains.
    """

    text: str
    cells: tuple[Cell, ...] = ()
    dated: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    added: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    settings: Row = field(default_factory=dict)
    subject: str = ""
    mt: float = 0.0
    is_money: bool = False

    @property
    def eases_rule(self) -> bool:
        return any(cell.table == "rules" for cell in self.cells)


def applied(scenario: Scenario, changes: Sequence[Change]) -> Scenario:
    scenario = _with_cells(scenario, [cell for change in changes for cell in change.cells])
    for table in TABLES:
        if added := [row for change in changes for row in change.added.get(table, ())]:
            scenario = scenario.replace(**{table: pd.concat([scenario[table], pd.DataFrame(added)])})
        if dated := [row for change in changes for row in change.dated.get(table, ())]:
            scenario = with_changes(scenario, table, pd.DataFrame(dated))
    settings = {name: value for change in changes for name, value in change.settings.items()}
    return scenario.with_settings(**settings) if settings else scenario


def _with_cells(scenario: Scenario, cells: list[Cell]) -> Scenario:
    columns: dict[tuple[str, str], dict[tuple[object, ...], object]] = defaultdict(dict)
    for cell in cells:
        columns[cell.table, cell.column][cell.key] = cell.value
    tables = {table: scenario[table] for table, _ in columns}
    for (table, column), values in columns.items():
        keys = zip(*(scenario.array(table, name) for name in TABLES[table].key), strict=True)
        held = zip(keys, tables[table][column].tolist(), strict=True)
        tables[table][column] = pd.Series([values.get(key, value) for key, value in held], dtype=object)
    return scenario.replace(**tables) if tables else scenario
