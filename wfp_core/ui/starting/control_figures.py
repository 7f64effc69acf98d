"""A few figures that a planner knows by heart, to check a reading against."""

import pandas as pd

from wfp_core.files.importing.draft import Records
from wfp_core.scenario.tables import TABLES
from wfp_core.wording import count, listing, month, number, people, tonnes

MOST_FOODS = 4


def control_figures(tables: dict[str, list[Records]], currency: str) -> str:
    """Such as `5 camps, 650,000 people in January 2027; Maize 350 to 380 USD a tonne`."""
    frames = {table: pd.concat([each.rows for each in parts]) for table, parts in tables.items() if table != "settings"}
    return "; ".join(
        _of_table(table, frames, currency)
        for table in TABLES
        if table in frames and not (table == "camps" and "caseloads" in frames)
    )


def _figures(rows: pd.DataFrame, column: str) -> pd.Series:
    return pd.to_numeric(rows[column], errors="coerce") if column in rows else pd.Series(float("nan"), rows.index)


def _range(values: pd.Series) -> str:
    return " to ".join(dict.fromkeys([number(values.min()), number(values.max())]))


def _of_table(table: str, frames: dict[str, pd.DataFrame], currency: str) -> str:
    rows = frames[table]
    key = [name for name in TABLES[table].key if name in frames[table]]
    size = count(len(rows.drop_duplicates(key) if key and not TABLES[table].rows_add_up else rows), TABLES[table].noun)
    if table == "caseloads" and "camp" in rows:
        first = rows["period"].dropna().min() if "period" in rows and rows["period"].notna().any() else ""
        fed = _figures(rows, "people")[(rows["period"] == first).to_numpy() if first else slice(None)].sum()
        return f"{count(rows['camp'].nunique(), 'camp')}, {people(fed)}" + (f" in {month(first)}" if first else "")
    if table == "camps":
        return f"{size}, {people(_figures(rows, 'people').sum())}"
    if (prices := _figures(rows, "price_per_mt")).notna().any():
        by_food = prices.groupby(rows["commodity" if "commodity" in rows else "name"].to_numpy(), sort=False)
        first, *others = (f"{food} {_range(own)}" for food, own in by_food if own.notna().any())
        return f"{size}: {listing([f'{first} {currency} a tonne', *others], MOST_FOODS + 1)}"
    if (costs := _figures(rows, "cost_per_mt")).notna().any():
        return f"{size}, at {_range(costs)} {currency} a tonne"
    if (stock := _figures(rows, "mt")).notna().any():
        return f"{size}, {tonnes(stock.sum())} in all"
    if (room := _figures(rows, "storage_mt")).notna().any():
        return f"{size}, room for {tonnes(room.sum())}"
    if (grams := _figures(rows, "min_g")).notna().any():
        return f"{size}, at least {number(grams.sum())} g a day in all"
    return size
