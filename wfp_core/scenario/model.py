"""`Scenario`: an immutable set of tables, valid or not."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, Ints, pick, positions
from wfp_core.scenario import versions
from wfp_core.scenario.cells import FLAGS, blanks, columns_of, number_of, numbers, text_of, texts, typed_table
from wfp_core.scenario.schema import Column, Table
from wfp_core.scenario.tables import FORMAT, GOALS, SITES, TABLES, Goal, tables_of


@dataclass(frozen=True)
class Settings:
    name: str
    days: float
    currency: str
    budget: float | None
    fixed_ration: bool
    notes: str
    steady_ration: bool = False
    format: float = 1
    goal: Goal = "least-cost"
    max_foods: float | None = None
    step_g: float | None = None
    cash_fee: float = 0.0
    reserve_days: float = 0.0
    reserve_weight: float = 3.0
    other_cost_per_mt: float = 0.0
    direct_support: float = 0.0
    indirect_support: float = 0.0

    @property
    def markup(self) -> float:
        """The full cost of each unit that is spent before support costs."""
        return (1 + self.direct_support) * (1 + self.indirect_support)


@dataclass(frozen=True, eq=False)
class _Held:
    """One typed table. Scenarios that differ elsewhere share it, and so share its digest."""

    frame: pd.DataFrame
    arrays: dict[str, np.ndarray] = field(default_factory=dict)

    def array(self, column: str) -> np.ndarray:
        if column not in self.arrays:
            self.arrays[column] = self.frame[column].to_numpy()
        return self.arrays[column]

    @cached_property
    def digest(self) -> str:
        rows = pd.util.hash_pandas_object(self.frame, index=False).to_numpy().tobytes()
        return hashlib.sha256(repr(list(self.frame.columns)).encode() + rows).hexdigest()


@cache
def _empty(table: str, version: int) -> _Held:
    return _Held(typed_table(_declared(table, version), pd.DataFrame(), ()))


def _declared(table: str, version: int) -> Table:
    """A table that this version lacks is as it first was."""
    return tables_of(max(version, TABLES[table].version))[table]


@cache
def _later_columns(table: str, version: int) -> frozenset[str]:
    return frozenset(versions.added_columns(table, version))


def _with_setting(table: pd.DataFrame, setting: str, value: object) -> pd.DataFrame:
    is_it = table["setting"] == setting
    if is_it.any():
        return table.assign(value=table["value"].mask(is_it, text_of(value)))
    if text_of(value):
        return pd.concat([table, pd.DataFrame({"setting": [setting], "value": [text_of(value)]})], ignore_index=True)
    return table


class Scenario:
    """`scenario["camps"]` gives a copy of one table; `replace` gives a changed scenario.

    `version` is that of its format. Rows in a table of a later format move a scenario to that format.
    """

    _held: Mapping[str, _Held]
    version: int

    def __init__(self, tables: Mapping[str, pd.DataFrame] | None = None) -> None:
        tables = dict(tables or {})
        self.__dict__.update(_held={name: _empty(name, 1) for name in TABLES}, version=1)
        settings = tables.setdefault("settings", pd.DataFrame())
        if stated := versions.stated_version(settings):
            self._hold({name: tables.pop(name) for name in tables_of(stated) if name in tables})
        self._hold(tables)

    def _hold(self, changed: dict[str, pd.DataFrame]) -> None:
        if unknown := changed.keys() - TABLES.keys():
            raise ValueError(f"There is no table named {min(unknown)}. The tables are {', '.join(TABLES)}.")
        frames = {name: held.frame for name, held in self._held.items()} | changed
        stated = versions.stated_version(frames["settings"]) if "settings" in changed else self.version
        version = self._version_for(frames, stated)
        if version != self.version:
            changed |= self._converted(frames, version, keeps_notes=stated != version)
        if "nutrients" in changed:
            changed.setdefault("nutrition", frames["nutrition"])
        names = texts(frames["nutrients"]["name"]).tolist() if "name" in frames["nutrients"] else []
        typed = {name: typed_table(_declared(name, version), frame, names) for name, frame in changed.items()}
        if "settings" in typed and (version != (stated or 1) or "format" not in typed["settings"]["setting"].tolist()):
            stamped = _with_setting(typed["settings"], "format", version)
            typed["settings"] = typed_table(TABLES["settings"], stamped, ())
        self.__dict__.update(_held={**self._held, **{name: _Held(typed[name]) for name in typed}}, version=version)

    def _version_for(self, frames: Mapping[str, pd.DataFrame], stated: int | None) -> int:
        version = max(stated or 1, versions.version_for_tables(frames))
        return version if version >= self.version else max(version, versions.version_for_cells(frames, self.version))

    def _converted(
        self, frames: Mapping[str, pd.DataFrame], version: int, keeps_notes: bool
    ) -> dict[str, pd.DataFrame]:
        """The settings, and the tables that differ in the other version, ready to be typed for it."""
        between = sorted((self.version, version))
        converted = {"settings": frames["settings"]}
        if keeps_notes and version > self.version:
            notes = set(self.array("settings", "setting")).intersection(versions.added_settings(*between))
            converted["settings"] = versions.with_settings_renamed(frames["settings"], notes)
        for name, frame in frames.items():
            if not (columns := versions.added_columns(name, *between)):
                continue
            if version < self.version:
                frame = frame.drop(columns=columns, errors="ignore")
            elif keeps_notes:
                frame = versions.with_notes_renamed(frame, self._held[name].frame.columns.intersection(columns))
            converted[name] = frame
        return converted

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("A scenario cannot be changed. Use replace() to get a changed copy.")

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self._held[table].frame.copy(deep=False)

    def replace(self, **tables: pd.DataFrame) -> Scenario:
        """A copy with these tables in place of its own."""
        changed = object.__new__(Scenario)
        changed.__dict__.update(_held=self._held, version=self.version)
        changed._hold(tables)
        return changed

    def with_settings(self, **values: object) -> Scenario:
        """A copy with these settings changed. None clears one, and one of a later format moves it to that format."""
        if "format" not in values and (needed := versions.version_for_settings(values)) > self.version:
            return self.in_format(needed).with_settings(**values)
        table = self["settings"]
        for setting, value in values.items():
            table = _with_setting(table, setting, value)
        return self.replace(settings=table)

    def in_format(self, version: int) -> Scenario:
        """With at least this format's columns. Its notes stay notes, which changing the setting does not see to."""
        if self.version >= version:
            return self
        frames = {name: self[name] for name in TABLES}
        return self.replace(**self._converted(frames, version, keeps_notes=True)).with_settings(format=version)

    def in_format_2(self) -> Scenario:
        return self.in_format(2)

    def in_simplest_format(self) -> Scenario:
        """In the first format that has all it uses."""
        return self.with_settings(format=1) if 1 < self.settings.format <= FORMAT else self

    def has(self, table: str) -> bool:
        """Whether the table has rows."""
        return self.size(table) > 0

    @property
    def has_periods(self) -> bool:
        return self.has("periods")

    def declared(self, table: str) -> Table:
        """With the columns and the key that it has in this scenario's format."""
        return _declared(table, self.version)

    def column(self, table: str, name: str) -> pd.Series:
        """A declared column, which is blank if this scenario's format does not have it."""
        frame = self[table]
        return frame[name] if name in _declared(table, self.version).names else blanks(TABLES[table][name], frame.index)

    @cached_property
    def settings(self) -> Settings:
        table = self["settings"]
        given = dict(zip(table["setting"], table["value"], strict=True))
        for name in versions.added_settings(self.version):
            given.pop(name, None)

        def amount(setting: str) -> float | None:
            value = number_of(given.get(setting, ""))
            return value if value is not None and math.isfinite(value) else None

        def flag(setting: str) -> bool:
            return FLAGS.get(given.get(setting, "").lower(), False)

        return Settings(
            name=given.get("name") or "Untitled scenario",
            days=amount("days") or 30.0,
            currency=given.get("currency") or "USD",
            budget=amount("budget"),
            fixed_ration=flag("fixed_ration"),
            notes=given.get("notes", ""),
            steady_ration=flag("steady_ration"),
            format=amount("format") or self.version,
            goal=next((goal for goal in GOALS if goal == given.get("goal")), "least-cost"),
            max_foods=amount("max_foods"),
            step_g=amount("step_g"),
            cash_fee=amount("cash_fee") or 0.0,
            reserve_days=amount("reserve_days") or 0.0,
            reserve_weight=Settings.reserve_weight if (weight := amount("reserve_weight")) is None else weight,
            other_cost_per_mt=amount("other_cost_per_mt") or 0.0,
            direct_support=amount("direct_support") or 0.0,
            indirect_support=amount("indirect_support") or 0.0,
        )

    def columns(self, table: str) -> list[Column]:
        present = self._held[table].frame.columns
        return columns_of(_declared(table, self.version), present, self.array("nutrients", "name"))

    def names(self, tables: tuple[str, ...] = SITES) -> pd.Series:
        return pd.concat([self._held[table].frame["name"] for table in tables], ignore_index=True)

    def size(self, *tables: str) -> int:
        """How many rows they have."""
        return sum(len(self._held[table].frame.index) for table in tables)

    def array(self, table: str, column: str) -> np.ndarray:
        """`column`, as an array that is not to be changed. It costs nothing the second time."""
        if column in _later_columns(table, self.version):
            declared = TABLES[table][column]
            return np.full(self.size(table), declared.blank, object if declared.kind == "text" else None)
        return self._held[table].array(column)

    def figures(self, table: str, column: str, blank: float = 0.0) -> Floats:
        """A copy of a column of numbers. A cell that holds none counts as `blank`."""
        cells = self.array(table, column)
        cells = cells if cells.dtype == float else numbers(pd.Series(cells)).to_numpy()
        return np.where(np.isnan(cells), blank, cells)

    def index(self, tables: tuple[str, ...] = SITES) -> pd.Index:
        """`names`, ready for looking up."""
        if tables not in self._looked_up:
            self._looked_up[tables] = pd.Index(self.names(tables), dtype="str")
        return self._looked_up[tables]

    def rows_named(self, table: str, column: str) -> Ints:
        """For a column of names, where each stands in the tables that it refers to; -1 if it is not there."""
        if (table, column) not in self._looked_up:
            names = self.index(TABLES[table][column].refers_to)
            cells = self._held[table].frame[column]
            if names.is_unique:
                self._looked_up[table, column] = positions(cells, names)
            else:
                first = np.flatnonzero(~names.duplicated())
                self._looked_up[table, column] = pick(first, positions(cells, names[first]), -1)
        return self._looked_up[table, column]

    @cached_property
    def _looked_up(self) -> dict[tuple[str, ...], Any]:
        return {}

    def digest(self, table: str) -> str:
        return self._held[table].digest

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and all(self.digest(name) == other.digest(name) for name in TABLES)

    def __hash__(self) -> int:
        return hash(tuple(self.digest(name) for name in TABLES))

    def __repr__(self) -> str:
        sizes = ", ".join(f"{len(self[table])} {table}" for table in (*SITES, "commodities"))
        return f"<Scenario {self.settings.name!r}: {sizes}>"
