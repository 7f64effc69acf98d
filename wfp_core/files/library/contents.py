"""One table of a scenario as the library stores it: JSON, compressed with zlib, which adds a checksum."""

import json
import zlib

import pandas as pd

# What decoding raises on a stored value that is missing or is not what was written.
UNREADABLE = (zlib.error, ValueError, TypeError, KeyError, AttributeError, RecursionError)


def packed(table: pd.DataFrame) -> bytes:
    return zlib.compress(json.dumps(table.to_dict("list")).encode(), 1)


def unpacked(content: bytes) -> pd.DataFrame:
    return pd.DataFrame(json.loads(zlib.decompress(content)))


def matches_its_checksum(content: bytes) -> bool:
    try:
        zlib.decompress(content)
    except zlib.error:
        return False
    return True
