"""The tables as they are being read. Each row remembers where it came from."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES

# A column that is only kept starts with this, so that it is never taken for one that steers the plan.
NOTE = "note: "
# The header that a reshaped row's value stood under.
WRITTEN_UNDER = "written under"


@dataclass
class Records:
    """Rows in the format's units, indexed by their number in the sheet. NaN is a blank.

    `headers` says where each column was read. Rows that are only `implied` by another table may repeat freely.
    """

    block: Block
    rows: pd.DataFrame
    headers: Mapping[str, str] = field(default_factory=dict)
    implied: bool = False

    def holding(self, rows: pd.DataFrame, *, implied: bool = False) -> "Records":
        return replace(self, rows=rows, implied=implied)

    def text(self, column: str) -> pd.Series:
        return self.rows[column].fillna("") if column in self.rows else pd.Series("", self.rows.index)


@dataclass
class Draft:
    """`base` is the scenario being added to, which is empty for a new one. `currency` is blank until one is seen.

    `stated_version` is the format that the sheets say they are in. `plans_by_month` is whether the scenario will have
    periods, and `is_format_2` whether anything at all shows it to be in that format. `remarks` are the currencies that
    sheets of prose speak of. `memory` holds work that an answer need not repeat.
    """

    dialogue: Dialogue
    blocks: list[Block]
    base: Scenario
    memory: dict[Hashable, Any]
    currency: str = ""
    days: float = 30.0
    presets: set[str] = field(default_factory=set)
    stated_version: int | None = None
    plans_by_month: bool = False
    is_format_2: bool = False
    parts: dict[str, list[Records]] = field(default_factory=dict)
    rates: dict[str, float] = field(default_factory=dict)
    settings: dict[str, object] = field(default_factory=dict)
    remarks: dict[str, Heading] = field(default_factory=dict)
    picked_foods: list[str] = field(default_factory=list)

    def add(self, table: str, records: Records) -> None:
        """Columns that the table has no place for are dropped."""
        wanted = [*TABLES[table].names, WRITTEN_UNDER]
        kept = [name for name in records.rows if name in wanted or str(name).startswith(NOTE) or table == "nutrition"]
        self.parts.setdefault(table, []).append(replace(records, rows=records.rows[kept].copy()))

    def of(self, *tables: str) -> list[Records]:
        return [records for table in tables for records in self.parts.get(table, [])]

    def has(self, table: str, column: str) -> bool:
        return any(column in records.rows for records in self.of(table))

    def names_read(self, *tables: str) -> list[str]:
        found = (name for table in tables for records in self.of(table) for name in records.text(TABLES[table].key[0]))
        return list(filter(None, dict.fromkeys(found)))

    def names(self, *tables: str) -> list[str]:
        """Those read so far, then the base scenario's."""
        held = (name for table in tables for name in self.base.array(table, TABLES[table].key[0]))
        return list(filter(None, dict.fromkeys([*self.names_read(*tables), *held])))
