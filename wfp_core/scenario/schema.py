"""The vocabulary in which tables and columns are declared."""

import math
from dataclasses import dataclass, replace
from typing import Literal, get_args

Kind = Literal["text", "number", "flag"]
# What a table or column is for, so that it is shown only to those who use that. Format 1's have none.
_OfFormat2 = Literal["months", "stock", "rations", "caseloads", "priorities", "portions", "packing", "cash"]
_OfFormat3 = Literal[
    "reserve", "losses", "use_by", "offer_leads", "full_cost", "rules", "ration_shares", "grants", "lumps"
]
Feature = Literal["", _OfFormat2, _OfFormat3]
LARGEST = 1e14

_VERSIONS = {"": 1} | dict.fromkeys(get_args(_OfFormat2), 2) | dict.fromkeys(get_args(_OfFormat3), 3)


def version_of(feature: Feature) -> int:
    """The format that brought it."""
    return _VERSIONS[feature]


@dataclass(frozen=True)
class Column:
    """A name that `may_be_unlisted` need not be in the table that it `refers_to`, and has a check of its own.

    A number that `is_fraction` is often written as a percentage.
    """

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
    may_be_unlisted: bool = False
    is_fraction: bool = False

    @property
    def version(self) -> int:
        return version_of(self.feature)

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

    @property
    def version(self) -> int:
        return version_of(self.feature)

    def as_in(self, version: int) -> "Table":
        columns = tuple(column for column in self.columns if column.version <= version)
        return replace(self, columns=columns, key=tuple(name for name in self.key if self[name].version <= version))


def words(text: str) -> tuple[str, ...]:
    """Split a comma-separated list of synonyms."""
    return tuple(word.strip() for word in text.split(",") if word.strip())
