"""Rebuild data/outlines.json.gz from countries-50m.json in the npm package world-atlas (Natural Earth).

python scripts/build_outlines.py countries-50m.json data/outlines.json.gz
"""

import gzip
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np


def outlines(topology: dict[str, Any]) -> list[dict[str, Any]]:
    """Each country's outer rings, as longitudes and latitudes to a hundredth of a degree."""
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    rings = []
    for country in topology["objects"]["countries"]["geometries"]:
        for polygon in [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]:
            points = np.vstack([arcs[index] if index >= 0 else arcs[~index][::-1] for index in polygon[0]])
            longitudes = np.unwrap(points[:, 0], period=360)
            rings.append({"x": longitudes.round(2).tolist(), "y": points[:, 1].round(2).tolist()})
    return rings


if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    text = json.dumps(outlines(json.loads(source.read_bytes())), separators=(",", ":"))
    target.write_bytes(gzip.compress(text.encode(), mtime=0))
