"""What a preset says about the steps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.spelling.headers import likeness
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FIRST_TABLES, TABLES


class Across(NamedTuple):
    """What may run across the top: names from `tables`, or months if there are none. They fill `field`.

    `down` is what the first column then names. With `is_extra`, a plain column of values may stand beside them.
    """

    label: str
    field: str
    tables: tuple[str, ...] = ()
    down: str = ""
    is_extra: bool = False
    may_be_unknown: bool = False
    keeps_blanks: bool = False


@dataclass(frozen=True, eq=False)
class Preset:
    """`measure` is the field whose figure the table is about, and `key` the fields that say what a row is about.

    `prepare` may rework the table before its rows are selected, and `finish` takes the records in place of `table`.
    `dated_table` is where rows with a month go.
    A preset that `links_names` has two on every row. One that `is_lenient` leaves out the rows that it cannot use.
    """

    label: str
    table: str
    fields: tuple[Column, ...]
    key: tuple[str, ...] = ("name",)
    measure: str = ""
    across: tuple[Across, ...] = ()
    dated_table: str = ""
    links_names: bool = False
    has_banners: bool = False
    is_lenient: bool = False
    keeps_notes: bool = True
    prepare: Callable[[Draft, Block], Block] = lambda _, block: block
    more_fields: Callable[[Draft, Block], list[Column]] = lambda *_: []
    finish: Callable[["Preset", Draft, Records], None] | None = None

    def fields_for(self, draft: Draft, block: Block) -> list[Column]:
        """Our own exports have only their table's columns. Those of format 2 must not capture a format-1 note."""
        own = TABLES[self.table].names

        def applies(column: Column) -> bool:
            if block.is_complete and column.name not in own and self.table != "nutrition":
                return False
            if not column.feature or self.table not in FIRST_TABLES or column.name in block.pinned:
                return True
            if block.is_complete or draft.stated_version == 1:
                return draft.stated_version != 1 and draft.is_format_2 and column.name in block.columns
            # Room in a store must never be taken for throughput, even in one period.
            is_room = column.name == "storage_mt" and any(
                header != column.name and likeness(header, column) for header in block.headers
            )
            return draft.is_format_2 or is_room

        return [*filter(applies, self.fields), *self.more_fields(draft, block)]

    def deliver(self, draft: Draft, records: Records) -> None:
        if self.finish:
            self.finish(self, draft, records)
        else:
            draft.add(self.table, records)
