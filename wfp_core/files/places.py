"""Search GeoNames' towns and villages, offline."""

import difflib
from functools import cache

import numpy as np
import pandas as pd

from wfp_core.files import countries
from wfp_core.files.importing.spelling.words import tokens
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


def search(name: str, *where: str) -> pd.DataFrame:
    """The places of that name in these countries, then those spelled much like it, with `is_exact`."""
    key = _key(name)
    exact: list[int] = []
    alike: list[int] = []
    for rows in map(_rows_by_name, where):
        exact += rows.get(key, [])
        near = difflib.get_close_matches(key, rows, MOST_MATCHES, LEAST_LIKENESS) if key else []
        alike += [row for each in near for row in rows[each]]
    found = gazetteer().loc[list(dict.fromkeys([*exact, *alike]))]
    return found.assign(is_exact=found.index.isin(exact))


def search_in(name: str, where: str, home: str) -> pd.DataFrame | None:
    """`where` is blank, a country, a region of `home`, or a region, a comma and its country. None if it is none."""
    if not where:
        return search(name, home)
    # A region of the operation's own country may share its name with a country, as Niger in Nigeria does.
    in_region = _in_region(search(name, home), where)
    if named := countries.named(where):
        abroad = search(name, *named)
        return in_region if in_region["is_exact"].any() and not abroad["is_exact"].any() else abroad
    region, _, country = where.rpartition(",")
    if named := countries.named(country):
        found = search(name, *named)
        return own if len(own := _in_region(found, region)) else found
    return in_region if len(_in_region(gazetteer()[gazetteer()["country"] == home], where)) else None


def _in_region(found: pd.DataFrame, region: str) -> pd.DataFrame:
    """`Borno` is in `Borno State`."""
    words = set(tokens(region))
    return found[found["region"].isin([each for each in found["region"].unique() if words <= set(tokens(each))])]


def described(place: pd.Series) -> str:
    """`Abéché, Ouadaï, Chad (74,188 people) at 13.829, 20.832`."""
    names = ", ".join(filter(None, place[["name", "region", "country"]]))
    size = f" ({people(place['population'])})" if place["population"] else ""
    return f"{names}{size} at {place['latitude']:g}, {place['longitude']:g}"


def country_of(positions: pd.DataFrame) -> str:
    """That of the place nearest to the middle of these latitudes and longitudes."""
    km = kilometres(positions.median().to_frame().T, gazetteer()[["latitude", "longitude"]])
    return str(gazetteer()["country"].iat[int(np.argmin(km))])
