"""What an import would do to the open scenario, told from the scenario that results."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from wfp_core.scenario.caseloads import GENERAL
from wfp_core.scenario.cells import number_of, numbers, texts
from wfp_core.scenario.dated_rows import subject_columns
from wfp_core.scenario.differences import FigureChange, RowChanges, figure_changes, row_changes
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.months_across import MonthsAcross
from wfp_core.scenario.new_figures import FIGURE_NAMES, as_dated_subjects, overridable_columns, tables_overridden_by
from wfp_core.scenario.tables import DATED, TABLES
from wfp_core.wording import count, listing, month, months, route, sentence, tonnes

MOST_ROWS = 300
MOST_NAMED = 12
_BLANKS = {"people": "0", "price_per_mt": "not sold", "capacity_mt": "no limit", "cost_per_mt": "none"}


@dataclass(frozen=True, eq=False)
class BeforeAndAfter:
    """Each cell that `is_changed` reads `old → new`. Months that read alike share a column."""

    title: str
    cells: pd.DataFrame
    is_changed: pd.DataFrame
    rows_left_out: int


@dataclass(frozen=True, eq=False)
class Changes:
    """`deleted` has what is lost, such as `2 camps`, with the names of its rows. `stale_prices` has every one."""

    figures: list[BeforeAndAfter]
    edits: list[str]
    deleted: dict[str, str]
    stale_prices: list[str]
    unchanged: list[str]

    @property
    def cautions(self) -> list[str]:
        """What is deleted, and what stays although the user may expect it to change."""
        lines = [f"Deletes {what}: {names}." for what, names in self.deleted.items()]
        if self.stale_prices:
            size = count(len(self.stale_prices), "old price")
            lines.append(f"Keeps {size} that the file does not update: {_in_a_row(self.stale_prices)}.")
        return [*lines, *self.unchanged]


def describe_changes(before: Scenario, after: Scenario, given: Mapping[str, pd.DataFrame]) -> Changes:
    """`given` has the rows that were read for each table."""
    changed = [table for table in TABLES if table not in DATED and before.digest(table) != after.digest(table)]
    rows = {table: row_changes(before, after, table) for table in changed}
    figures = figure_changes(before, after)
    stale, silent = _old_prices(after, given)
    return Changes(
        [shown for change in figures if (shown := _before_and_after(change, after.settings.currency))],
        [line for table in rows for line in _edits(table, rows[table])],
        {what: _listed(own) for table in rows for what, own in _measured(table, rows[table].deleted)},
        stale,
        [
            *([f"The file has no prices from {listing(silent, MOST_NAMED)}, so those stay."] if silent else []),
            *(line for change in figures for line in _costs_that_still_win(change, after)),
        ],
    )


def _written(text: str | None, blank: str = "blank") -> str:
    if not text:
        return "not planned" if text is None else blank
    value = number_of(text)
    return text if value is None else f"{round(value, 2) if abs(value) >= 1 else value:,.12g}"


def _before_and_after(change: FigureChange, currency: str) -> BeforeAndAfter | None:
    old, new = change.before, change.after
    is_changed = change.is_changed
    if change.table != "caseloads":  # a month, route or site that comes or goes is told in a sentence
        is_changed = is_changed & old.notna().to_numpy() & new.notna().to_numpy()
    if not len(rows := np.flatnonzero(is_changed.any(axis=1))):
        return None
    old, new = (_labelled(cells.iloc[rows[:MOST_ROWS]]) for cells in (old, new))
    if change.table == "caseloads":
        old, new = pd.concat([_total(change.before, old), old]), pd.concat([_total(change.after, new), new])
    old, new = (cells.map(_written, blank=_BLANKS.get(change.column, "")) for cells in (old, new))
    cells = new.mask(old != new, old + " → " + new)
    every = list(cells.columns)
    columns = cells.to_dict("list")
    runs = [list(run) for _, run in groupby(every, columns.get)]
    headings = {run[0]: months(run, every) or "Before → after" for run in runs}
    unit = TABLES[change.table][change.column].unit.format(currency=currency)
    title = sentence(FIGURE_NAMES[change.table, change.column]) + (f", {unit}" if unit else "")
    shown, marked = (frame[list(headings)].rename(columns=headings) for frame in (cells, old != new))
    return BeforeAndAfter(title, shown, marked, max(len(rows) - MOST_ROWS, 0))


def _labelled(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.set_axis([_subject(list(cells.index.names), names) for names in cells.index])


def _subject(columns: list[object], names: tuple[str, ...]) -> str:
    """A row by the cells of its key."""
    if columns[:2] == ["from", "to"]:
        return ", ".join([route(*names[:2]), *names[2:]])
    if columns[1:2] == ["commodity"]:
        return " in ".join([_food_at(names[1], names[0]), *map(month, filter(None, names[2:]))])
    return names[0] if columns == ["camp", "ration"] and names[1] == GENERAL else ", ".join(filter(None, names))


def _food_at(food: str, place: str) -> str:
    return f"{food} at {place or 'the list price'}"


def _total(people: pd.DataFrame, like: pd.DataFrame) -> pd.DataFrame:
    sums = [None if cells.isna().all() else str(numbers(cells).sum()) for _, cells in people.items()]
    return pd.DataFrame([sums], ["All camps"], like.columns, object)


def _names(rows: pd.DataFrame) -> list[str]:
    return [_subject(list(rows.index.names), key if isinstance(key, tuple) else (key,)) for key in rows.index]


def _edits(table: str, rows: RowChanges) -> Iterator[str]:
    yield from (f"Adds {what}: {_listed(own)}." for what, own in _measured(table, rows.added))
    if table == "stocks":
        for what, own in _measured(table, rows.before[rows.before["mt"] != rows.after["mt"]]):
            yield f"Replaces {what} with {_weight(rows.after.loc[own.index])}: {_listed(own)}."
        return
    for column in (name for name in rows.after if name not in overridable_columns(table)):
        is_changed = rows.before[column] != rows.after[column]
        if table == "settings":
            is_changed &= rows.after.index != "format"
        elif table != "nutrition" and column not in TABLES[table].names:  # a note that is only filled in loses nothing
            is_changed &= rows.before[column] != ""
        old, new = (each[is_changed] for each in (rows.before, rows.after))
        if len(new):
            pairs = zip(_names(new), old[column], new[column], strict=True)
            label = TABLES[table][column].label if column in TABLES[table].names else column
            edits = (f"{name} from {_written(was)} to {_written(now)}" for name, was, now in pairs)
            where = "Settings" if table == "settings" else f"{label} in {TABLES[table].label}"
            yield f"Changes {where}: {_in_a_row(edits)}."


def _listed(rows: pd.DataFrame) -> str:
    return _in_a_row(_names(rows))


def _in_a_row(items: Iterable[str]) -> str:
    """Semicolons part them, since each may hold commas."""
    items = list(items)
    more = [f"and {len(items) - MOST_NAMED:,} more"] if len(items) > MOST_NAMED else []
    return "; ".join([*items[:MOST_NAMED], *more])


def _measured(table: str, rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """The rows with their number, or with their tonnes for each kind of stock."""
    if table == "stocks":
        is_on_hand = rows.index.get_level_values("period") == ""
        kinds = {"stock on hand": rows[is_on_hand], "orders under way": rows[~is_on_hand]}
        yield from ((f"{_weight(own)} of {kind}", own) for kind, own in kinds.items() if len(own))
    elif len(rows):
        yield count(len(rows), TABLES[table].noun), rows


def _weight(rows: pd.DataFrame) -> str:
    return tonnes(numbers(rows["mt"]).sum())


def _old_prices(after: Scenario, given: Mapping[str, pd.DataFrame]) -> tuple[list[str], list[str]]:
    """The prices not updated at sellers that have new ones for other foods, and the sellers with no new ones."""
    stale = []
    silent: dict[str, None] = {}
    for dated in ("price_changes", "retail_prices"):
        if not (fresh := _priced(dated, given)):
            continue
        quoting = {seller for seller, _ in fresh}
        prices = MonthsAcross(after, dated, "price_per_mt")
        for (seller, food), cells in zip(prices.subjects.to_numpy().tolist(), prices.cells, strict=True):
            if any(cells) and seller not in quoting:
                silent[seller or "the price list"] = None
            elif any(cells) and (seller, food) not in fresh:
                stale.append(f"{_food_at(food, seller)}, {_price_range(cells)} {after.settings.currency} a tonne")
    return stale, list(silent)


def _priced(dated: str, given: Mapping[str, pd.DataFrame]) -> set[tuple[str, ...]]:
    """Each (seller, food) with a price among the rows given for this dated table, or for one that it overrides."""
    found: set[tuple[str, ...]] = set()
    for table in (dated, *tables_overridden_by(dated)):
        if table in given and "price_per_mt" in given[table]:
            rows = given[table][(texts(given[table]["price_per_mt"]) != "").to_numpy()]
            rows = rows.reindex(columns=TABLES[table].key).fillna("")
            about = rows[subject_columns(dated)] if table == dated else as_dated_subjects(table, rows)
            found |= set(about.itertuples(index=False, name=None))
    return found


def _price_range(cells: np.ndarray) -> str:
    values = numbers(pd.Series(cells[cells != ""]))
    return " to ".join(dict.fromkeys(_written(str(value)) for value in (values.min(), values.max())))


def _costs_that_still_win(change: FigureChange, after: Scenario) -> Iterator[str]:
    if change.column != "cost_per_mt":
        return
    costs = after["route_costs"].set_index(["from", "to"])
    repriced = change.after.index[np.flatnonzero(change.is_changed.any(axis=1))]
    if len(winning := costs[costs.index.isin(repriced)]):
        kept = _listed(winning.set_index("commodity", append=True))
        yield f"A commodity's own cost in Route costs still holds, whatever the route's new cost: {kept}."
    if after.has("paths"):
        yield "The door-to-door rates in Paths stay as they are, whatever the routes' new costs."
