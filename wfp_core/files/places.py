"""Search GeoNames' towns and villages, offline."""

import difflib
from functools import cache

import numpy as np
import pandas as pd

from wfp_core.files.importing.spelling.words import fold, tokens
from wfp_core.resources import DATA
from wfp_core.scenario.routing import kilometres
from wfp_core.wording import people

MOST_MATCHES = 8
LEAST_LIKENESS = 0.8
_NOT_OF_THE_PLACE = {"camp", "site", "settlement", "hub", "warehouse", "depot", "market", "port", "mill", "mills"}


@cache
def gazetteer() -> pd.DataFrame:
    """name, latitude, longitude, population, region, country, other_names; in each country the largest first."""
    return pd.read_csv(DATA / "map" / "places.csv.gz", keep_default_na=False)


@cache
def countries() -> list[str]:
    return sorted(gazetteer()["country"].unique(), key=fold)


def _key(name: str) -> str:
    words = tokens(name)
    return "".join([word for word in words if word not in _NOT_OF_THE_PLACE] or words)


@cache
def _rows_by_name(country: str) -> dict[str, list[int]]:
    """A place's own name comes before another's other name."""
    own = gazetteer()[gazetteer()["country"] == country]
    rows = dict[str, list[int]]()
    for column in ("name", "other_names"):
        for row, names in zip(own.index.tolist(), own[column].tolist(), strict=True):
            for name in filter(None, names.split("|")):
                rows.setdefault(_key(name), []).append(row)
    return rows


def search(name: str, country: str) -> pd.DataFrame:
    """The places of that name, then those spelled much like it, with `is_exact`."""
    rows = _rows_by_name(country)
    key = _key(name)
    near = difflib.get_close_matches(key, rows, MOST_MATCHES, LEAST_LIKENESS) if key else []
    found = gazetteer().loc[list(dict.fromkeys(row for each in near for row in rows[each]))[:MOST_MATCHES]]
    return found.assign(is_exact=found.index.isin(rows.get(key, [])))


def described(place: pd.Series) -> str:
    """`Abéché, Ouadaï, Chad (74,188 people) at 13.829, 20.832`."""
    names = ", ".join(filter(None, place[["name", "region", "country"]]))
    size = f" ({people(place['population'])})" if place["population"] else ""
    return f"{names}{size} at {place['latitude']:g}, {place['longitude']:g}"


def country_of(positions: pd.DataFrame) -> str:
    """That of the place nearest to the middle of these latitudes and longitudes."""
    km = kilometres(positions.median().to_frame().T, gazetteer()[["latitude", "longitude"]])
    return str(gazetteer()["country"].iat[int(np.argmin(km))])
