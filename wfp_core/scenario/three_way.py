"""Join two changes that were made to one scenario, cell by cell."""

from typing import NamedTuple

import pandas as pd

from wfp_core.scenario.cells import texts
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES

_Rows = dict[tuple[str, ...], dict[str, str]]


class Joined(NamedTuple):
    """Where both changed the same thing, it `clashes`, and the scenario has mine."""

    scenario: Scenario
    clashes: bool


def join_changes(base: Scenario, mine: Scenario, theirs: Scenario) -> Joined:
    """Rows are matched by their key. A table whose keys repeat, or whose columns changed, counts as one cell."""
    if theirs == base:
        return Joined(mine, False)
    if len({base.version, mine.version, theirs.version}) > 1:
        base, mine, theirs = (each.in_format_2() for each in (base, mine, theirs))
    tables = {}
    clashes = False
    for table in TABLES:
        if mine.digest(table) in (base.digest(table), theirs.digest(table)):
            continue
        tables[table] = mine[table]
        if theirs.digest(table) != base.digest(table):
            tables[table], table_clashes = _joined_table(table, base[table], mine[table], theirs[table])
            clashes |= table_clashes
    return Joined(theirs.replace(**tables), clashes)


def _joined_table(table: str, *frames: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    key = [name for name in TABLES[table].key if name in frames[0]]
    if any(not frame.columns.equals(frames[0].columns) or frame.duplicated(key).any() for frame in frames):
        return frames[1], True
    base, mine, theirs = (_rows(frame, key) for frame in frames)
    rows = dict(theirs)
    clashes = False
    for name in base | mine:
        was, wanted, held = base.get(name), mine.get(name), theirs.get(name)
        if wanted in (was, held):
            continue
        if was and wanted and held:
            changed = {column: text for column, text in wanted.items() if text != was[column]}
            clashes |= any(held[column] not in (was[column], text) for column, text in changed.items())
            rows[name] = held | changed
        else:
            clashes |= held != was
            rows[name] = wanted or {}
    return pd.DataFrame(list(filter(None, rows.values())), columns=frames[0].columns), clashes


def _rows(frame: pd.DataFrame, key: list[str]) -> _Rows:
    cells = {str(name): texts(column).tolist() for name, column in frame.items()}
    rows = [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]
    return {tuple(row[name] for name in key): row for row in rows}
