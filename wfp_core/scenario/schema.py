"""The vocabulary in which tables and columns are declared."""

import math
from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["text", "number", "flag"]
# What a table or column of format 2 is for, so that it is shown only to those who use that. Format 1's have none.
Feature = Literal["", "months", "stock", "rations", "caseloads", "priorities", "portions", "packing", "cash"]
LARGEST = 1e14


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    help: str
    kind: Kind = "text"
    unit: str = ""
    required: bool = False
    low: float = 0.0
    high: float = LARGEST
    default: bool = False
    choices: tuple[str, ...] = ()
    refers_to: tuple[str, ...] = ()
    at_most: str = ""
    synonyms: tuple[str, ...] = ()
    is_whole: bool = False
    feature: Feature = ""

    @property
    def blank(self) -> str | float | bool:
        """What an empty cell of this column holds."""
        return self.default if self.kind == "flag" else math.nan if self.kind == "number" else ""

    def heading(self, currency: str = "money") -> str:
        return f"{self.label} ({self.unit.format(currency=currency)})" if self.unit else self.label


@dataclass(frozen=True)
class Table:
    name: str
    label: str
    noun: str
    help: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ("name",)
    required: bool = False
    synonyms: tuple[str, ...] = ()
    feature: Feature = ""
    rows_add_up: bool = False

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def __getitem__(self, name: str) -> Column:
        return self.columns[self.names.index(name)]

    def without_features(self) -> "Table":
        return replace(self, columns=tuple(column for column in self.columns if not column.feature))


def words(text: str) -> tuple[str, ...]:
    """Split a comma-separated list of synonyms."""
    return tuple(word.strip() for word in text.split(",") if word.strip())
