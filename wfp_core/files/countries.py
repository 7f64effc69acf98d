"""The gazetteer's countries, by any of their names: official, native, former, translated or abbreviated."""

import difflib
from functools import cache

import pandas as pd

from wfp_core.files.importing.spelling.words import fold
from wfp_core.resources import DATA

LEAST_LIKENESS = 0.75


@cache
def _table() -> pd.DataFrame:
    """country, also_shown, other_names."""
    return pd.read_csv(DATA / "map" / "countries.csv.gz", keep_default_na=False, index_col="country")


def _key(name: str) -> str:
    """U.A.E. meets UAE, and St Lucia meets Saint Lucia."""
    words = fold(name).replace("&", " and ").replace(".", " ").replace("(", " ").replace(")", " ").split()
    spelled_out = ("saint" if word == "st" else word for word in words if word != "the")
    return "".join(filter(str.isalnum, "".join(spelled_out)))


@cache
def _by_key() -> dict[str, list[str]]:
    """A country's own name is never another's other name."""
    found = dict[str, list[str]]()
    for country, others in _table()["other_names"].items():
        for key in dict.fromkeys(map(_key, others.split("|"))):
            found.setdefault(key, []).append(str(country))
    return found | {_key(country): [country] for country in listed()}


def listed() -> list[str]:
    return sorted(_table().index, key=fold)


def shown(country: str) -> str:
    """`Turkey (Türkiye)`, so that a list finds it by either name."""
    also = _table()["also_shown"].to_dict()[country]
    return f"{country.strip()} ({also})" if also else country


def named(name: str) -> list[str]:
    """None if the name is unknown, and several if it is shared, as Congo is."""
    return _by_key().get(_key(name), [])


def nearest(name: str) -> str | None:
    close = difflib.get_close_matches(_key(name), _by_key(), 1, LEAST_LIKENESS)
    return _by_key()[close[0]][0] if close else None
