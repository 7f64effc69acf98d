"""`Scenario`: an immutable set of tables, valid or not."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from wfp_core.scenario.cells import FLAGS, columns_of, number_of, text_of, texts, typed_table
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FORMAT, SITES, TABLES


@dataclass(frozen=True)
class Settings:
    name: str
    days: float
    currency: str
    budget: float | None
    fixed_ration: bool
    notes: str


@dataclass(frozen=True, eq=False)
class _Held:
    """One typed table. Scenarios that differ elsewhere share it, and so share its digest."""

    frame: pd.DataFrame

    @cached_property
    def digest(self) -> str:
        rows = pd.util.hash_pandas_object(self.frame, index=False).to_numpy().tobytes()
        return hashlib.sha256(repr(list(self.frame.columns)).encode() + rows).hexdigest()


def _with_format(settings: pd.DataFrame) -> pd.DataFrame:
    if (settings["setting"] == "format").any():
        return settings
    stamp = pd.DataFrame({"setting": ["format"], "value": [str(FORMAT)]})
    return typed_table("settings", pd.concat([settings, stamp]), ())


class Scenario:
    """The tables of format 1. `scenario["camps"]` gives a copy of one; `replace` gives a changed scenario."""

    _held: Mapping[str, _Held]

    def __init__(self, tables: Mapping[str, pd.DataFrame] | None = None) -> None:
        self._hold({}, dict.fromkeys(TABLES, pd.DataFrame()) | dict(tables or {}))

    def _hold(self, kept: Mapping[str, _Held], changed: dict[str, pd.DataFrame]) -> None:
        if unknown := changed.keys() - TABLES.keys():
            raise ValueError(f"There is no table named {min(unknown)}. The tables are {', '.join(TABLES)}.")
        if "nutrients" in changed and "nutrition" not in changed:
            changed["nutrition"] = kept["nutrition"].frame
        nutrients = changed["nutrients"] if "nutrients" in changed else kept["nutrients"].frame
        names = texts(nutrients["name"]).tolist() if "name" in nutrients else []
        typed = {name: typed_table(name, frame, names) for name, frame in changed.items()}
        if "settings" in typed:
            typed["settings"] = _with_format(typed["settings"])
        self.__dict__["_held"] = {**kept, **{name: _Held(frame) for name, frame in typed.items()}}

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("A scenario cannot be changed. Use replace() to get a changed copy.")

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self._held[table].frame.copy(deep=False)

    def replace(self, **tables: pd.DataFrame) -> Scenario:
        """A copy with these tables in place of its own."""
        changed = object.__new__(Scenario)
        changed._hold(self._held, tables)
        return changed

    def with_settings(self, **values: object) -> Scenario:
        """A copy with these settings changed. None clears one."""
        table = self["settings"]
        for setting, value in values.items():
            if (table["setting"] == setting).any():
                table.loc[table["setting"] == setting, "value"] = text_of(value)
            elif text_of(value):
                table = pd.concat([table, pd.DataFrame({"setting": [setting], "value": [text_of(value)]})])
        return self.replace(settings=table)

    @cached_property
    def settings(self) -> Settings:
        table = self["settings"]
        given = dict(zip(table["setting"], table["value"], strict=True))

        def amount(setting: str) -> float | None:
            value = number_of(given.get(setting, ""))
            return value if value is not None and math.isfinite(value) else None

        name, currency = given.get("name") or "Untitled scenario", given.get("currency") or "USD"
        is_fixed = FLAGS.get(given.get("fixed_ration", "").lower(), False)
        return Settings(name, amount("days") or 30.0, currency, amount("budget"), is_fixed, given.get("notes", ""))

    def columns(self, table: str) -> list[Column]:
        return columns_of(table, self._held[table].frame.columns, self["nutrients"]["name"].tolist())

    def names(self, tables: tuple[str, ...] = SITES) -> pd.Series:
        return pd.concat([self._held[table].frame["name"] for table in tables], ignore_index=True)

    def digest(self, table: str) -> str:
        return self._held[table].digest

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and all(self.digest(name) == other.digest(name) for name in TABLES)

    def __hash__(self) -> int:
        return hash(tuple(self.digest(name) for name in TABLES))

    def __repr__(self) -> str:
        sizes = ", ".join(f"{len(self[table])} {table}" for table in (*SITES, "commodities"))
        return f"<Scenario {self.settings.name!r}: {sizes}>"
