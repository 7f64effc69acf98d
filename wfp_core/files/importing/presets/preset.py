"""What a preset says about the steps."""

from dataclasses import dataclass
from typing import NamedTuple

from wfp_core.scenario.schema import Column


class Across(NamedTuple):
    """What may run across the top: names from `tables`, or months if there are none. They fill `field`.

    `down` is what the first column then names. With `is_extra`, a plain column of values may stand beside them.
    """

    name: str
    field: str
    tables: tuple[str, ...] = ()
    down: str = ""
    is_extra: bool = False
    may_be_unknown: bool = False
    keeps_blanks: bool = False


@dataclass(frozen=True, eq=False)
class Preset:
    """`measure` is the field whose figure the table is about, and `key` the fields that say what a row is about.

    `dated_table` is where rows with a month go. A preset that `links_names` has two on every row. One that
    `is_lenient` leaves out the rows that it cannot use. One that `lists_foods` may have any header over them.
    """

    label: str
    table: str
    fields: tuple[Column, ...]
    key: tuple[str, ...] = ("name",)
    measure: str = ""
    across: tuple[Across, ...] = ()
    dated_table: str = ""
    links_names: bool = False
    is_lenient: bool = False
    keeps_notes: bool = True
    lists_foods: bool = False
