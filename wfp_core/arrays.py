"""Array types and look-ups shared by every layer."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def positions(values: Any, among: Any) -> Ints:
    """Where each value stands in `among`, which has no duplicates; -1 where it is absent."""
    index = among if isinstance(among, pd.Index) else pd.Index(among)
    if isinstance(getattr(values, "dtype", None), pd.CategoricalDtype):
        coded = values.array
        if coded.categories is index:
            return coded.codes.astype(np.int64)
        return index.get_indexer(coded.categories)[coded.codes].astype(np.int64)
    return index.get_indexer(pd.Index(values)).astype(np.int64)


def rows_where(flags: Any) -> list[int]:
    return np.flatnonzero(flags).tolist()


def pick(values: Any, at: Ints, default: float) -> Any:
    """`values[at]`, with `default` where `at` is -1."""
    return np.append(values, default)[at]


def totals(groups: Ints, amounts: Floats, size: int) -> Floats:
    """Sum `amounts` by group, leaving out those in group -1."""
    return np.bincount(groups + 1, amounts, size + 1)[1:].astype(float)


def first_of_each(keys: Ints) -> Ints:
    """The position at which each distinct key first stands."""
    return np.unique(keys, return_index=True)[1]


def grouped(*keys: Any) -> Ints:
    """Number the distinct combinations of these keys."""
    return np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1].ravel()
