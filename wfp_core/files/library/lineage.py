"""Recognise one scenario in two libraries.

A scenario restored beside another of the same id gets that id and a suffix. Such scenarios are relatives.
"""

import secrets
import sqlite3
from collections.abc import Mapping

# For each revision's number, the digests of its tables.
History = Mapping[int, str]


def histories(db: sqlite3.Connection) -> dict[str, History]:
    """By scenario id."""
    found: dict[str, dict[int, str]] = {}
    for scenario_id, number, digests in db.execute("SELECT scenario, number, digests FROM revisions"):
        found.setdefault(scenario_id, {})[number] = digests
    return dict(found)


def id_for_a_relative(scenario_id: str) -> str:
    return f"{scenario_id}-{secrets.token_hex(2)}"


def are_relatives(one: str, other: str) -> bool:
    return one.partition("-")[0] == other.partition("-")[0]


def holds(library: Mapping[str, History], scenario_id: str, history: History) -> bool:
    """Whether the library has every revision of that scenario."""
    return any(are_relatives(each, scenario_id) and history.items() <= own.items() for each, own in library.items())


def continued_by(library: Mapping[str, History], scenario_id: str, history: History) -> str | None:
    """The library's scenario that went on from this history, even if it has since lost some early revisions."""
    for each, own in library.items():
        agrees = all(own[number] == history[number] for number in own.keys() & history.keys())
        if are_relatives(each, scenario_id) and max(history) in own and agrees:
            return each
    return None
