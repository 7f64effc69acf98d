"""What a preset says about the steps."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wfp_core.files.importing.block import Block
from wfp_core.files.importing.draft import Draft, Records
from wfp_core.files.importing.spelling.headers import likeness
from wfp_core.scenario.schema import Column
from wfp_core.scenario.tables import FIRST_TABLES, TABLES

# Why a header may not hold the field that it names, given the headers that are spare. Blank if there is no doubt.
Doubt = Callable[[Draft, Block, str, list[str]], str]


class Across(NamedTuple):
    """What may run across the top: names from `tables`, or months if there are none. They fill `field`.

    `down` is what the first column then names, unless its header starts with a word that the table is `turned_by`.
    With `is_extra`, a plain column of values may stand beside them.
    """

    label: str
    field: str
    tables: tuple[str, ...] = ()
    down: str = ""
    turned_by: tuple[str, ...] = ()
    is_extra: bool = False
    may_be_unknown: bool = False
    keeps_blanks: bool = False


@dataclass(frozen=True, eq=False)
class Preset:
    """`measure` is the field whose figure the table is about, and `key` the fields that say what a row is about.

    `with_header` may give the table a header before any step, `prepare` may rework it before its rows are selected,
    and `finish` takes the records in place of `table`. `dated_table` is where rows with a month go.
    A preset that `links_names` has two on every row. One that `is_lenient` leaves out the rows that it cannot use.
    One that `starts_with_names` may have any header over them.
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
    starts_with_names: bool = False
    doubts: Mapping[str, Doubt] = field(default_factory=dict)
    with_header: Callable[[Draft, Block], Block] = lambda _, block: block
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

        fields = list(filter(applies, self.fields))
        if "period" in block.pinned and block.written_under is not None:  # the months give one figure, and no other
            fields = [replace(each, required=False) if each.kind == "number" else each for each in fields]
        return [*fields, *self.more_fields(draft, block)]

    def deliver(self, draft: Draft, records: Records) -> None:
        if self.finish:
            self.finish(self, draft, records)
        else:
            draft.add(self.table, records)
