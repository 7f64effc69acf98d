"""What one step of the diagnosis found."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from wfp_core.scenario.model import Scenario

# On a large network the very smallest mend can take minutes, and one that works is more use sooner.
SEARCH_SECONDS = 2.0

CUT_SHORT = "These amounts are enough, but the search was cut short and smaller ones may do."


class Cause(NamedTuple):
    """`period` is the first in which it bites."""

    text: str
    period: int = 0


@dataclass(frozen=True)
class Finding:
    """`scenario` has the `mends` applied, and is what the next step examines."""

    scenario: Scenario
    causes: tuple[Cause, ...] = ()
    mends: tuple[str, ...] = ()

    def then(self, later: "Finding") -> "Finding":
        return Finding(later.scenario, self.causes + later.causes, self.mends + later.mends)


def rounded(amount: float, *, up: bool, digits: int = 4) -> float:
    """To a few significant digits, on the side that keeps a mend sufficient."""
    if amount <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(amount)) - digits + 1)
    steps = math.ceil(amount / step - 1e-8) if up else math.floor(amount / step + 1e-8)
    return float(f"{steps * step:.12g}")


def with_values(scenario: Scenario, changes: list[tuple[str, int, str, object]]) -> Scenario:
    """Set each (table, row, column) to its value."""
    tables = {table: scenario[table] for table, *_ in changes}
    for table, row, column, value in changes:
        tables[table].loc[row, column] = value  # type: ignore[call-overload]
    return scenario.replace(**tables) if tables else scenario
