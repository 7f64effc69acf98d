"""Rebuild data/map from its sources, which data/README.md lists. It needs pyshp and shapely.

python scripts/build_map_data.py FOLDER

FOLDER holds countries-50m.json, ne_10m_admin_1_states_provinces_lines.shp, cities500.json, countries.json and
admin1.json.
"""

import gzip
import json
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapefile
import shapely

TARGET = Path(__file__).resolve().parent.parent / "data" / "map"
# These have most of the world's listed villages, so only their towns are kept.
TOWNS_ONLY = "US FR DE IT ES GB AU CA AT CH NL BE PL RO CZ PT JP CN HU SE NO FI DK IE SK SI HR NZ KR RU MX"
SMALLEST_TOWN = 15_000
MOST_OTHER_NAMES = 4
# From this size a place keeps all its names in Latin, Cyrillic and Arabic letters, and so its former and foreign ones.
SMALLEST_CITY = 100_000
_ARABIC = re.compile("[\u0600-\u06ff]")
_WIDELY_READ = re.compile("[ -\u024f\u0400-\u04ff\u0600-\u06ff]+")


def _line(points: Any) -> dict[str, list[float]]:
    x, y = np.array(points).T
    return {"x": np.unwrap(x, period=360).round(2).tolist(), "y": y.round(2).tolist()}


def outlines(topology: dict[str, Any]) -> list[dict[str, Any]]:
    """Each country's outer rings, as longitudes and latitudes to a hundredth of a degree."""
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    rings = []
    for country in topology["objects"]["countries"]["geometries"]:
        for polygon in [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]:
            points = np.vstack([arcs[index] if index >= 0 else arcs[~index][::-1] for index in polygon[0]])
            rings.append(_line(points))
    return rings


def region_borders(path: Path) -> list[dict[str, Any]]:
    shapes = (shapely.geometry.shape(shape) for shape in shapefile.Reader(path).shapes() if shape.points)
    return [_line(part.coords) for shape in shapes for part in shapely.get_parts(shape.simplify(0.02))]


def _is_code(spelling: str) -> bool:
    """An airport's code is in capitals, and a machine's transliteration has none."""
    return spelling.isupper() or spelling.islower()


def places(folder: Path) -> pd.DataFrame:
    """The largest first. A town's other names are the Arabic ones, then the nearest spellings."""
    table = pd.DataFrame(json.loads((folder / "cities500.json").read_bytes()).values())
    table = table[~table["countrycode"].isin(TOWNS_ONLY.split()) | (table["population"] >= SMALLEST_TOWN)]
    countries = {code: each["name"] for code, each in json.loads((folder / "countries.json").read_bytes()).items()}
    regions = {each["code"]: each["name"] for each in json.loads((folder / "admin1.json").read_bytes())}

    def others(name: str, spellings: list[str], population: int) -> str:
        if population >= SMALLEST_CITY:
            return "|".join(each for each in spellings if _WIDELY_READ.fullmatch(each) and not _is_code(each))
        arabic = [each for each in spellings if _ARABIC.match(each)][:2]
        latin = [each for each in spellings if each.isascii() and each[:1].isupper() and not each.isupper()]
        latin.sort(key=lambda each: each[:2] != name[:2])
        return "|".join([*arabic, *(each for each in latin[:MOST_OTHER_NAMES] if each != name)])

    kept = table[["name", "latitude", "longitude", "population"]].round(3)
    kept = kept.assign(
        region=(table["countrycode"] + "." + table["admin1code"]).map(regions),
        country=table["countrycode"].map(countries),
        other_names=list(map(others, table["name"], table["alternatenames"], table["population"])),
    )
    return kept.sort_values(["country", "population"], ascending=[True, False], kind="stable")


def _write(name: str, text: str) -> None:
    (TARGET / name).write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    source = Path(sys.argv[1])
    lines = {
        "countries": outlines(json.loads((source / "countries-50m.json").read_bytes())),
        "regions": region_borders(source / "ne_10m_admin_1_states_provinces_lines.shp"),
    }
    _write("outlines.json.gz", json.dumps(lines, separators=(",", ":")))
    _write("places.csv.gz", places(source).to_csv(index=False))
