"""Join the rows read for one table, from several sheets and from the scenario being added to."""

import math

import pandas as pd

from wfp_core.files.importing.draft import Draft, Row
from wfp_core.files.importing.vocabulary import fold
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import TABLES

_FIRST, _LAST = "Use the first", "Use the second"


def joined_rows(draft: Draft, table: str) -> list[Row]:
    """One row for each key. Repeats within a sheet stay for validation; sheets that disagree are asked about."""
    key, rows = TABLES[table].key, []
    first: dict[tuple[str, ...], Row] = {}
    for row in draft.rows[table]:
        identity = tuple(row.text(column) for column in key)
        held = first.setdefault(identity, row)
        if (
            held is row
            or not identity[0]
            or table == "stocks"
            or (held.block.source == row.block.source and not (held.implied or row.implied))
        ):
            rows.append(row)
            continue
        for column, value in row.values.items():
            if not _same(held.values.setdefault(column, value), value):
                _settle(draft, table, held, row, column)
    return rows


def _same(a: object, b: object) -> bool:
    return (
        math.isclose(a, b, rel_tol=1e-9)
        if isinstance(a, float) and isinstance(b, float)
        else fold(text_of(a)) == fold(text_of(b))
    )


def _settle(draft: Draft, table: str, held: Row, row: Row, column: str) -> None:
    if column not in TABLES[table].names and not isinstance(row.values[column], float):
        held.values[column] = f"{held.text(column)}; {row.text(column)}"
        return
    place = f"{held.block.source}, row {held.number}"
    name = ", ".join(filter(None, map(row.text, TABLES[table].key)))
    message = f"{name} has {column} {held.text(column)} in {place}, but {row.text(column)} here."
    prompt = f"{held.block.source} and {row.block.source} disagree. For example: {message}"
    answer = draft.dialogue.ask(row.block.source, f"{table} against {held.block.source}", prompt, [_FIRST, _LAST])
    if answer is None:
        draft.dialogue.error(
            row.block.source, row.number, row.headers.get(column, column), message, "Make them agree, or remove one."
        )
    elif answer == _LAST:
        held.values[column] = row.values[column]


def as_frame(draft: Draft, table: str, rows: list[Row]) -> pd.DataFrame:
    """Cells that were blank are None."""
    columns = {name: [row.values.get(name) for row in rows] for name in draft.columns[table]}
    is_figures = {
        name: any(isinstance(cell, float) for cell in cells) and not any(isinstance(cell, str) for cell in cells)
        for name, cells in columns.items()
    }
    return pd.DataFrame(
        {name: pd.Series(cells, dtype=float if is_figures[name] else object) for name, cells in columns.items()}
    )


def merged(held: pd.DataFrame, new: pd.DataFrame, table: str) -> tuple[pd.DataFrame, list[int]]:
    """`held` updated by `new`'s filled cells, with its other rows added; and the position that each new row took."""
    key = list(TABLES[table].key)

    def identities(frame: pd.DataFrame) -> list[tuple[str, ...]]:
        return [tuple(fold(text_of(cell)) for cell in row) for row in frame.reindex(columns=key).to_numpy()]

    position = {identity: at for at, identity in enumerate(identities(held))}
    rows, taken = held.astype(object).to_dict("records"), []
    for identity, row in zip(identities(new), new.to_dict("records"), strict=True):
        at = position.pop(identity, len(rows))
        if at == len(rows):
            rows.append(row)
        else:
            rows[at] |= {column: cell for column, cell in row.items() if column not in key and not pd.isna(cell)}
        taken.append(at)
    return pd.DataFrame(rows, columns=list(dict.fromkeys([*held.columns, *new.columns])), dtype=object), taken
