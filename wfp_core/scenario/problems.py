"""What is wrong with the input, where, and what to do about it."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "note"]
FIRST_ROW = 2


@dataclass(frozen=True)
class Problem:
    """`row` counts as a spreadsheet does: the header is row 1. Only errors stop a solve."""

    severity: Severity
    table: str
    row: int | None
    column: str
    message: str
    remedy: str

    @property
    def place(self) -> str:
        parts = (self.table, self.row and f"row {self.row}", self.column and f"column {self.column}")
        return ", ".join(str(part) for part in parts if part)

    def __str__(self) -> str:
        return f"{self.place}: {self.message} {self.remedy}".removeprefix(": ").strip()


class ScenarioError(ValueError):
    """The input cannot be read or solved. `problems` holds every reason."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(problems)
        self.problems = tuple(problems)

    def __str__(self) -> str:
        return "\n".join(map(str, errors(self.problems)))


def refusal(source: str, message: str, remedy: str) -> ScenarioError:
    """An error about a whole file or option."""
    return ScenarioError([Problem("error", source, None, "", message, remedy)])


def errors(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity == "error"]


def at(position: int, table: str, column: str, message: str, remedy: str, severity: Severity = "error") -> Problem:
    """A problem in the data row at `position`, counted from 0."""
    return Problem(severity, table, int(position) + FIRST_ROW, column, message, remedy)


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower = {candidate.casefold(): candidate for candidate in known if candidate}
    found = difflib.get_close_matches(name.casefold(), by_lower, 1, cutoff)
    return by_lower[found[0]] if found else None
