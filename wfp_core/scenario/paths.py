"""Routes as pairs of names, and paths as text: `Port > Hub > Camp`."""

from collections.abc import Container, Iterable

import pandas as pd


def route_ends(frame: pd.DataFrame) -> list[tuple[str, str]]:
    """(from, to) for each row."""
    return list(zip(frame["from"].tolist(), frame["to"].tolist(), strict=True))


def join_path(sites: Iterable[str]) -> str:
    return " > ".join(sites)


def split_path(text: str, known: Container[str], separator: str = ">") -> list[str]:
    """The sites on a path. A separator that is part of a known name does not split it."""
    pieces = text.split(separator)
    sites = []
    start = 0
    while start < len(pieces):
        longest_first = range(len(pieces), start, -1)
        end = next((end for end in longest_first if separator.join(pieces[start:end]).strip() in known), start + 1)
        sites.append(separator.join(pieces[start:end]).strip())
        start = end
    return sites
