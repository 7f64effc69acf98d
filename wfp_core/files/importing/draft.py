"""The tables read so far. Each row remembers where it came from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.dialogue import Dialogue
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.scenario.cells import number_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import TABLES

# A column that is only kept starts with this, so that it is never taken for one that steers the plan.
NOTE = "note: "
# The header that a reshaped row's value stood under.
WRITTEN_UNDER = "written under"


@dataclass(frozen=True, eq=False)
class Records:
    """Rows for `table` in the format's units and in `currency`, indexed by their number in the sheet. NaN is a blank.

    `headers` says where each column was read. Rows that are only `implied` by another table may repeat freely.
    """

    block: Block
    table: str
    rows: pd.DataFrame
    headers: Mapping[str, str] = field(default_factory=dict)
    implied: bool = False
    currency: str = ""

    def holding(self, rows: pd.DataFrame) -> "Records":
        return replace(self, rows=rows)

    def into(self, table: str, rows: pd.DataFrame) -> "Records":
        return replace(self, table=table, rows=rows)

    def implying(self, table: str, rows: pd.DataFrame) -> "Records":
        return replace(self, table=table, rows=rows, implied=True)

    def text(self, column: str) -> pd.Series:
        return self.rows[column].astype(object).fillna("") if column in self.rows else pd.Series("", self.rows.index)

    def trimmed(self) -> "Records":
        """Without the columns that its table has no place for. The nutrition table has one for any name."""
        wanted = [*TABLES[self.table].names, WRITTEN_UNDER]
        kept = [name for name in self.rows.columns if name in wanted or name.startswith(NOTE)]
        return self if self.table == "nutrition" else self.holding(self.rows[kept])


def implied_by(block: Block, table: str, rows: pd.DataFrame) -> Records:
    """Rows that the whole block implies. They are placed at its header."""
    return Records(block, table, rows.set_axis([block.header_row] * len(rows)), implied=True)


class Outline(NamedTuple):
    """What is known of an import before its tables are read.

    `version` is the format to read them in, and `stated_version` the one that they say they are in. A whole
    scenario in our own layout may be older than a column's meaning, so such tables are read in `version_of_exports`.
    `currency` is blank for a new scenario. `remarks` are the currencies that sheets of prose speak of.
    """

    kinds: Mapping[Block, str]
    version: int
    stated_version: int | None
    version_of_exports: int
    plans_by_month: bool
    currency: str
    remarks: Mapping[str, Heading]


@dataclass(frozen=True, eq=False)
class Draft:
    """`base` is the scenario being added to, which is empty for a new one."""

    dialogue: Dialogue
    base: Scenario
    outline: Outline
    records: tuple[Records, ...] = ()

    def adding(self, records: Iterable[Records]) -> "Draft":
        return self.holding([*self.records, *(each.trimmed() for each in records)])

    def holding(self, records: Iterable[Records]) -> "Draft":
        return replace(self, records=tuple(records))

    @property
    def currency(self) -> str:
        """Blank until one is seen."""
        return next((each.currency for each in reversed(self.records) if each.currency), self.outline.currency)

    @cached_property
    def settings(self) -> dict[str, str]:
        """Those read so far that have a value."""
        rows = (zip(each.text("setting"), each.text("value"), strict=True) for each in self.of("settings"))
        return {name: value for pairs in rows for name, value in pairs if value}

    @cached_property
    def days(self) -> float:
        """The length of a period. Months that come from the data are not as long as the settings say."""
        usual = 30.0 if self.outline.plans_by_month else self.base.settings.days
        is_stated = "days" in self.settings and (self.has_kind("periods") or not self.outline.plans_by_month)
        return (is_stated and number_of(self.settings["days"])) or usual

    @cached_property
    def parts(self) -> dict[str, list[Records]]:
        return {table: self.of(table) for table in dict.fromkeys(each.table for each in self.records)}

    def has_kind(self, kind: str) -> bool:
        return kind in self.outline.kinds.values()

    def of(self, *tables: str) -> list[Records]:
        return [records for table in tables for records in self.records if records.table == table]

    def has(self, table: str, column: str) -> bool:
        return any(column in records.rows for records in self.of(table))

    def names(self, *tables: str) -> list[str]:
        """Those read so far, then the base scenario's."""
        read = (name for each in self.of(*tables) for name in each.text(TABLES[each.table].key[0]))
        held = (name for table in tables for name in self.base.array(table, TABLES[table].key[0]))
        return list(filter(None, dict.fromkeys([*read, *held])))
