"""One table found in a sheet, as each step of the pipeline hands it to the next."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Ints
from wfp_core.files.importing.dialogue import Place
from wfp_core.files.importing.opening.sheet import Cell, Sheet
from wfp_core.files.importing.spelling.heading import Heading
from wfp_core.files.importing.spelling.numerals import Numeral, parse_numeral
from wfp_core.files.importing.spelling.units import parse_heading
from wfp_core.scenario.cells import text_of
from wfp_core.scenario.tables import TABLES, first_columns

SAMPLE_SIZE = 200


def for_each_distinct(cells: np.ndarray, read: Callable[[Any], Any]) -> np.ndarray:
    """`read` of every cell. Columns repeat themselves, so each value is read once."""
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    return np.fromiter(map(read, distinct), object, len(distinct))[codes]


def clauses_of(texts: Iterable[str]) -> dict[str, Heading]:
    """A unit in a line of text applies only to what its phrase is about."""
    phrases = (phrase for text in texts for phrase in re.split(r"[;,.]\s|\s(?:and|et)\s", text))
    return {phrase: parse_heading(phrase) for phrase in phrases}


@dataclass(frozen=True, eq=False)
class Block:
    """`columns` holds each header's cells, and `numbers` each row's number in the sheet.

    `above` holds the rows over the header, with their numbers, and `positions` each header's column in the sheet.
    Reshaping fills `pinned`, the fields whose header it made itself, and `written_under`, the header that each value
    stood under.
    """

    sheet: Sheet
    name: str
    place: Place
    above: list[tuple[int, list[Cell]]]
    header_row: int
    columns: Mapping[str, np.ndarray]
    numbers: Ints
    positions: Mapping[str, int] = field(default_factory=dict)
    pinned: Mapping[str, str] = field(default_factory=dict)
    written_under: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def source(self) -> str:
        return self.place.source

    @property
    def headers(self) -> list[str]:
        return list(self.columns)

    def row(self, at: int) -> list[Cell]:
        return [cells[at] for cells in self.columns.values()]

    def only(self, kept: Flags | Ints) -> "Block":
        under = None if self.written_under is None else self.written_under[kept]
        columns = {header: cells[kept] for header, cells in self.columns.items()}
        return replace(self, columns=columns, numbers=self.numbers[kept], written_under=under)

    def with_column(self, field: str, header: str, cells: np.ndarray) -> "Block":
        return replace(self, columns={**self.columns, header: cells}, pinned={**self.pinned, field: header})

    def with_cells(self, header: str, cells: np.ndarray) -> "Block":
        return replace(self, columns={**self.columns, header: cells})

    @cached_property
    def title(self) -> str:
        return " ".join(text_of(cell) for _, cells in self.above for cell in cells)

    @cached_property
    def clauses(self) -> dict[str, Heading]:
        """Each phrase above its header, then its name."""
        lines = ([text_of(cell) for cell in cells] for _, cells in self.above)
        labelled = ([f"{line[0].rstrip(':')}: {line[1]}"] if len(line) == 2 else line for line in lines)
        return clauses_of([*chain.from_iterable(labelled), self.name])

    @cached_property
    def _found(self) -> dict[tuple[str, str], Any]:
        return {}

    def _once(self, what: str, header: str, find: Callable[[np.ndarray], Any]) -> Any:
        if (what, header) not in self._found:
            self._found[what, header] = find(self.columns[header])
        return self._found[what, header]

    def texts(self, header: str) -> np.ndarray:
        return self._once("texts", header, lambda cells: for_each_distinct(cells, text_of))

    def distinct(self, header: str) -> list[str]:
        return self._once("distinct", header, lambda _: [text for text in pd.unique(self.texts(header)) if text])

    def tells_apart(self, header: str, key: list[str]) -> bool:
        """Whether some rows agree under all the headers of `key`, and differ under this one."""
        rows = pd.DataFrame({each: self.texts(each) for each in (*key, header)}).drop_duplicates()
        return not key or bool(rows.duplicated(key).any())

    def numerals(self, header: str) -> tuple[Ints, np.ndarray, list[Numeral | None]]:
        """Which of the distinct cells each row has, those cells, and their numbers."""

        def read(cells: np.ndarray) -> tuple[Ints, np.ndarray, list[Numeral | None]]:
            which, distinct = pd.factorize(cells, use_na_sentinel=False)
            return which, distinct, list(map(parse_numeral, distinct))

        return self._once("numerals", header, read)

    def sample(self, header: str) -> list[Cell]:
        """The first filled cells."""
        return self._once("sample", header, lambda cells: cells[cells != ""][:SAMPLE_SIZE].tolist())

    def is_numeric(self, header: str) -> bool:
        """Whether at least half of the filled cells are numbers."""
        cells = self.sample(header)
        return self._once("numeric", header, lambda _: 2 * sum(map(bool, map(parse_numeral, cells))) >= len(cells) > 0)

    @property
    def figures(self) -> list[str]:
        return list(filter(self.is_numeric, self.columns))

    @property
    def labels(self) -> list[str]:
        """The headers over text."""
        return [header for header in self.columns if not self.is_numeric(header)]

    @property
    def in_format(self) -> bool:
        """Whether the sheet has a table's own name and first key column, spelled as the format does."""
        return self.name in TABLES and TABLES[self.name].key[0] in self.columns

    @property
    def has_required_columns(self) -> bool:
        declared = TABLES[self.name].columns if self.name in TABLES else ()
        return bool(declared) and all(column.name in self.columns for column in declared if column.required)

    @property
    def is_complete(self) -> bool:
        """Whether it has all the columns that its table began with, as our own exports do."""
        return self.in_format and set(first_columns(self.name)) <= set(self.columns)

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The decimal marks that its text cells prove."""
        return {each.clue for header in self.figures for each in self.numerals(header)[2] if each and each.clue}


def filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def as_cells(values: Any) -> np.ndarray:
    values = list(values)
    return np.fromiter(values, object, len(values))
