"""Keep charts readable at any size by folding the small rows together."""

import pandas as pd

from wfp_core.wording import count


def others(amount: int, noun: str) -> str:
    return count(amount, f"other {noun}")


def largest(table: pd.DataFrame, label: str, most: int) -> pd.DataFrame:
    """The first rows of a sorted table, and one that sums the rest, `most` in all."""
    if len(table) <= most:
        return table
    rest = table.iloc[most - 1 :]
    summed = pd.DataFrame([{**rest.sum(numeric_only=True).to_dict(), label: others(len(rest), label)}])
    return pd.concat([table.iloc[: most - 1], summed], ignore_index=True)


def fold(names: pd.Series, mt: pd.Series, noun: str, most: int) -> pd.Series:
    """`names`, with all but the heaviest replaced by one label for the rest."""
    ranked = mt.groupby(names).sum().sort_values(ascending=False, kind="stable").index
    return (
        names
        if len(ranked) <= most
        else names.where(names.isin(ranked[: most - 1]), others(len(ranked) - most + 1, noun))
    )
