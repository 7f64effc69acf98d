"""One sentence that is true of the scenario as it is."""

from typing import NamedTuple


class Cause(NamedTuple):
    """`period` is the first in which it bites."""

    text: str
    period: int = 0
    is_money: bool = False
    is_rule: bool = False
