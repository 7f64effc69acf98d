"""A grid of cells, and the limits on how much one import may hold."""

import re
from dataclasses import dataclass

import numpy as np

from wfp_core.files.importing.spelling.months import parse_month
from wfp_core.scenario.problems import refusal

MOST_BYTES = 150_000_000
MOST_UNPACKED_BYTES = 300_000_000
MOST_CELLS = 12_000_000
MOST_COLUMNS = 2_000
MOST_FILES = 200
MOST_ZIP_LEVELS = 2


@dataclass(frozen=True)
class Shown:
    """A number as a workbook shows it: with a unit such as `%`, or merged over `span` cells."""

    value: float
    unit: str = ""
    span: int = 1

    def __str__(self) -> str:
        return f"{self.value:.15g} {self.unit}".strip()


Cell = str | float | bool | Shown


@dataclass(frozen=True, eq=False)
class Sheet:
    """`name` is the sheet's or file's own; `source` is how messages refer to it. `separator` is for text files.

    Row numbers count from 1 and columns from 0. A clean table that needs no finding is given as `ready` columns.
    """

    name: str
    source: str
    rows: list[list[Cell]]
    separator: str = ""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    struck_cells: frozenset[tuple[int, int]] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    ready: dict[str, np.ndarray] | None = None


def lasting_name(name: str) -> str:
    """A file's or sheet's name without the dates and numbers that change from month to month."""
    dated = parse_month(name)
    return " ".join(re.findall(r"[^\W\d]+", dated.rest if dated else name.lower()))


@dataclass
class Allowance:
    """What is left of the limits."""

    cells: int = MOST_CELLS
    unpacked_bytes: int = MOST_UNPACKED_BYTES
    files: int = MOST_FILES

    def spend(self, source: str, cells: int = 0, unpacked_bytes: int = 0, files: int = 0) -> None:
        self.cells -= cells
        self.unpacked_bytes -= unpacked_bytes
        self.files -= files
        for left, limit in (
            (self.cells, f"{MOST_CELLS:,} cells"),
            (self.unpacked_bytes, f"{MOST_UNPACKED_BYTES // 10**6} MB unpacked"),
            (self.files, f"{MOST_FILES} files and sheets"),
        ):
            if left < 0:
                raise over_limit(source, limit)


def over_limit(source: str, limit: str) -> Exception:
    remedy = "Keep only the tables that the plan needs, and delete stray cells far from them."
    return refusal(source, f"The import is over the limit of {limit}.", remedy)
