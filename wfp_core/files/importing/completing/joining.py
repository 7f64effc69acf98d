"""Join the records read for each table, from several sheets and from the scenario being added to."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from wfp_core.files.importing.completing.choosing_months import in_chosen_months, months_of_rows
from wfp_core.files.importing.dialogue import NONE, worded
from wfp_core.files.importing.draft import NOTE, WRITTEN_UNDER, Draft, Records
from wfp_core.files.importing.spelling.words import fold
from wfp_core.scenario.cells import text_of, texts
from wfp_core.scenario.dated_rows import with_dated_rows
from wfp_core.scenario.editing import without_orphans
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.new_figures import OVERRIDDEN_BY, overridable_columns
from wfp_core.scenario.stock_dates import other_orders
from wfp_core.scenario.tables import DATED, TABLES, first_columns
from wfp_core.scenario.versions import added_columns
from wfp_core.wording import count, listing

Mode = Literal["new", "replace", "merge"]
_IF_TWO = {"first": "Use the first", "last": "Use the second"}


@dataclass(frozen=True, eq=False)
class Origins:
    """For the rows of a table that were read, indexed by their position in it: their `part`, number and header."""

    parts: list[Records]
    rows: pd.DataFrame

    @cached_property
    def _by_position(self) -> dict[int, list[Any]]:
        return dict(zip(self.rows.index, self.rows[["part", "number", "under"]].to_numpy(object).tolist(), strict=True))

    def keeping(self, is_kept: np.ndarray) -> "Origins":
        """Once the table has lost its other rows."""
        rows = self.rows[is_kept[self.rows.index]]
        return Origins(self.parts, rows.set_axis(np.cumsum(is_kept)[rows.index] - 1))

    def place(self, position: int, column: str) -> tuple[str, int, str] | None:
        if position not in self._by_position:
            return None
        part, number, under = self._by_position[position]
        records = self.parts[int(part)]
        is_reshaped = isinstance(under, str) and column in records.block.pinned
        return records.block.source, int(number), under if is_reshaped else records.headers.get(column, column)


def join_tables(draft: Draft, mode: Mode) -> tuple[Scenario, Mapping[str, Origins]]:
    base = draft.base.in_format(_version_needed(draft))
    tables = {}
    origins = {}
    dated = {}
    figures = {}
    for table, parts in draft.parts.items():
        rows, where = _joined(draft, table, parts)
        rows = rows.rename(columns={name: _final_name(table, name, rows, base.version) for name in rows.columns})
        # Rows that other sheets only imply add to a table; they are no reason to replace it.
        is_added = mode == "merge" or (
            mode == "replace" and (table == "settings" or all(each.implied for each in parts))
        )
        if is_added and table in DATED and base.has_periods and "period" not in rows:
            chosen = months_of_rows(draft.dialogue, parts[0].block.place, base, table, rows)
            rows, where = (each.merge(pd.DataFrame({"period": chosen}), how="cross") for each in (rows, where))
        if mode == "replace" and not is_added and rows.empty and base.has(table):
            held = count(base.size(table), TABLES[table].noun)
            message = f"It has no rows, so it would delete the scenario's {held}."
            remedy = "Fill it in, leave it out or choose Merge. To delete rows, use the Tables page."
            draft.dialogue.error(parts[0].block.source, None, "", message, remedy)
        if is_added and table in DATED and base.has(table):
            dated[table] = rows
            where = where.iloc[:0]
        elif is_added:
            kept = _without_moved_orders(draft, base, rows) if table == "stocks" else base[table]
            tables[table], positions = _merged(kept, rows, table)
            where = where.set_axis(positions)
        else:
            tables[table] = rows
        origins[table] = Origins(parts, where)
        if overridable_columns(table) and not all(each.implied for each in parts):
            figures[table] = rows.set_axis(where.index)
    if "periods" in tables and all(each.implied for each in draft.of("periods")):
        tables["periods"] = tables["periods"].sort_values("name")
    scenario = base.replace(**tables)
    for table, rows in dated.items():
        scenario = with_dated_rows(scenario, table, rows)
    dated |= {table: tables[table] for table in DATED if table in tables}
    for table, rows in figures.items():
        keys = _keys(scenario, table)
        if mode == "merge" or OVERRIDDEN_BY[table][0] not in dated:
            place = next(each.block.place for each in draft.parts[table] if not each.implied)
            scenario = in_chosen_months(draft.dialogue, place, base, scenario, table, rows, dated)
        if scenario.size(table) < len(keys):
            origins[table] = origins[table].keeping(keys.isin(_keys(scenario, table)))
    scenario = without_orphans(base, scenario, given=tables if mode == "replace" else ())
    if draft.currency and draft.currency != scenario.settings.currency:
        scenario = scenario.with_settings(currency=draft.currency)
    return scenario, origins


def _without_moved_orders(draft: Draft, base: Scenario, rows: pd.DataFrame) -> pd.DataFrame:
    """A late ship comes as an order for another month, and must not arrive twice."""
    orders = other_orders(base, rows)
    if orders.empty:
        return base["stocks"]
    prompt = f"The scenario already expects {listing(orders.unique(), 4)}. Which orders do these rows replace?"
    options = {NONE: "None: these are further orders"} | worded(orders.tolist())
    place, seen = draft.of("stocks")[0].block.place, [base.replace(stocks=rows).digest("stocks")]
    moved = draft.dialogue.choose_several("rows", place, "orders replaced", prompt, options, None, seen)
    return base["stocks"].drop(orders.index[orders.isin(moved or ())])


def _keys(scenario: Scenario, table: str) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(scenario[table][list(TABLES[table].key)])


def _version_needed(draft: Draft) -> int:
    of_tables = (TABLES[table].version for table, parts in draft.parts.items() if any(len(each.rows) for each in parts))
    columns = ((table, column) for table in draft.parts for column in added_columns(table) if draft.has(table, column))
    return max(
        draft.outline.stated_version or 1, 1, *of_tables, *(TABLES[table][name].version for table, name in columns)
    )


def _final_name(table: str, name: str, rows: pd.DataFrame, version: int) -> str:
    """A note keeps its header, unless a column that steers the plan has that name."""
    if not name.startswith(NOTE):
        return name
    header = name.removeprefix(NOTE)
    is_taken = header in (*first_columns(table), *added_columns(table, up_to=version), *rows.columns)
    return f"{header} (note)" if is_taken else header


def _joined(draft: Draft, table: str, parts: list[Records]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One row for each key, with its origin. Repeats within a table stay; tables that disagree are asked about."""
    rows = pd.concat([each.rows for each in parts]) if len(parts) > 1 else parts[0].rows
    part = np.repeat(np.arange(len(parts)), [len(each.rows) for each in parts])
    under = rows[WRITTEN_UNDER].to_numpy() if WRITTEN_UNDER in rows else None
    where = pd.DataFrame({"part": part, "number": rows.index, "under": under})
    rows = rows.drop(columns=WRITTEN_UNDER, errors="ignore").reset_index(drop=True)
    key = [name for name in TABLES[table].key if name in rows]
    if TABLES[table].rows_add_up or not key or (len(parts) == 1 and not parts[0].implied):
        return rows, where
    names = pd.DataFrame({name: texts(rows[name]) for name in key})
    repeated = names[names.duplicated(keep=False) & (names != "").any(axis=1)]
    rows = rows.astype(object)
    dropped = []
    for first, *others in (repeated.index[at] for at in repeated.groupby(key, sort=False).indices.values()):
        for other in others:
            one = parts[part[first]]
            two = parts[part[other]]
            if one.block is not two.block or one.implied or two.implied:
                _absorb(draft, table, rows, (first, other), (one, two), where["number"])
                dropped.append(other)
    return rows.drop(dropped).reset_index(drop=True), where.drop(dropped).reset_index(drop=True)


def _same(a: object, b: object) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-9)
    return fold(text_of(a)) == fold(text_of(b))


def _absorb(
    draft: Draft,
    table: str,
    rows: pd.DataFrame,
    pair: tuple[int, int],
    parts: tuple[Records, Records],
    numbers: pd.Series,
) -> None:
    """Put the second row's cells into the first."""
    first, other = pair
    for at, column in enumerate(rows.columns):
        held: Any = rows.iat[first, at]
        value: Any = rows.iat[other, at]
        if not text_of(value) or _same(held, value):
            continue
        if text_of(held) and column.startswith(NOTE):
            value = f"{text_of(held)}; {text_of(value)}"
        elif text_of(held):
            key = [text_of(rows[each].iat[first]) for each in TABLES[table].key if each in rows]
            there = f"{text_of(held)} in {parts[0].block.source}, row {numbers[first]}"
            prompt = f"{', '.join(filter(None, key))} has {column} {there}, but {text_of(value)} here."
            place = int(numbers[other]), parts[1].headers.get(column, column)
            value = value if _prefers_second(draft, table, parts, prompt, place) else held
        rows.iat[first, at] = value


def _prefers_second(
    draft: Draft, table: str, parts: tuple[Records, Records], prompt: str, place: tuple[int, str]
) -> bool:
    """It is asked once for two tables, with the first cell in which they disagree."""
    one, two = (each.block.place for each in parts)
    subject = f"{table} against {one.shape}"
    if earlier := draft.dialogue.questions.get(two.key("duplicates", subject)):
        return earlier.answer == "last"
    remedy = "Make them agree, or remove one."
    return draft.dialogue.choose("duplicates", two, subject, prompt, _IF_TWO, at=place, remedy=remedy) == "last"


def _merged(held: pd.DataFrame, new: pd.DataFrame, table: str) -> tuple[pd.DataFrame, list[int]]:
    """`held` updated by `new`'s filled cells, with its other rows added; and the position that each new row took."""
    key = [name for name in TABLES[table].key if name != "use_by"]  # a count is of a food's stock, whatever its dates

    def identities(frame: pd.DataFrame) -> list[tuple[str, ...]]:
        return [tuple(fold(text_of(cell)) for cell in row) for row in frame.reindex(columns=key).to_numpy()]

    if TABLES[table].rows_add_up and len(held):  # a count replaces all the rows that it is about
        counted = set(identities(new))
        held = held[[identity not in counted for identity in identities(held)]]
    position = {identity: at for at, identity in enumerate(identities(held))}
    rows = held.astype(object).to_dict("records")
    taken = []
    for identity, row in zip(identities(new), new.to_dict("records"), strict=True):
        at = position.pop(identity, len(rows))
        if at == len(rows):
            rows.append(row)
        else:
            rows[at] |= {column: cell for column, cell in row.items() if column not in key and not pd.isna(cell)}
        taken.append(at)
    return pd.DataFrame(rows, columns=list(dict.fromkeys([*held.columns, *new.columns])), dtype=object), taken
