"""Spread a one-period benchmark scenario over months, with leads, seasons, stores, stock and a rainy season."""

import numpy as np
import pandas as pd

Tables = dict[str, pd.DataFrame]
PRICE_SWING = 0.12
ONE_CAMP_IN, ONE_HUB_IN = 10, 3  # is cut off by the rains; has a store


def by_month(tables: Tables, count: int, monthly_tonnes: float, draw: np.random.Generator) -> Tables:
    """The tables to add or replace."""
    months = np.array(pd.period_range("2027-01", periods=count, freq="M").strftime("%Y-%m"))
    hubs = _hubs(tables["hubs"], monthly_tonnes, draw)
    return {
        "periods": pd.DataFrame({"name": months}),
        "suppliers": _suppliers(tables["suppliers"]),
        "hubs": hubs,
        "stocks": _stocks(hubs, tables["commodities"], monthly_tonnes, draw),
        "caseloads": _caseloads(tables["camps"], months, draw),
        "price_changes": _prices(tables["offers"], months, draw),
    } | _rains(tables["camps"], tables["routes"], months, monthly_tonnes)


def _suppliers(suppliers: pd.DataFrame) -> pd.DataFrame:
    """A third need a month or two. Their capacities rise by half, since fewer can deliver at the start."""
    place = np.arange(len(suppliers)) % 6
    suppliers = suppliers.assign(lead_periods=(place == 1) + 2 * (place == 3))
    return suppliers.assign(capacity_mt=1.5 * suppliers["capacity_mt"]) if "capacity_mt" in suppliers else suppliers


def _hubs(hubs: pd.DataFrame, monthly_tonnes: float, draw: np.random.Generator) -> pd.DataFrame:
    """The stores hold about two months of food between them."""
    has_store = hubs.index.to_series() % ONE_HUB_IN == 0
    room = monthly_tonnes / has_store.sum() * draw.uniform(1.4, 2.6, len(hubs))
    return hubs.assign(
        storage_mt=np.where(has_store, room.round(), np.nan),
        storage_cost_per_mt=np.where(has_store, draw.uniform(4, 10, len(hubs)).round(2), np.nan),
    )


def _stocks(hubs: pd.DataFrame, foods: pd.DataFrame, monthly_tonnes: float, draw: np.random.Generator) -> pd.DataFrame:
    """About a month of food, with a fifth of the commodities in each store."""
    stores = hubs["name"][hubs["storage_mt"].notna()]
    held = [(site, food) for site in stores for food in draw.choice(foods["name"], len(foods) // 5, replace=False)]
    mt = monthly_tonnes / len(held) * draw.uniform(0.5, 1.5, len(held))
    return pd.DataFrame(held, columns=["site", "commodity"]).assign(mt=mt.round(1))


def _caseloads(camps: pd.DataFrame, months: np.ndarray, draw: np.random.Generator) -> pd.DataFrame:
    growth = draw.uniform(0.99, 1.02, (len(camps), 1)) ** np.arange(len(months))
    people = (camps[["people"]].to_numpy() * growth).round()
    return _across(camps[["name"]].rename(columns={"name": "camp"}), months).assign(people=people.ravel())


def _prices(offers: pd.DataFrame, months: np.ndarray, draw: np.random.Generator) -> pd.DataFrame:
    angle = 2 * np.pi * (np.arange(len(months)) / 12 + draw.random((len(offers), 1)))
    prices = offers[["price_per_mt"]].to_numpy() * (1 + PRICE_SWING * np.sin(angle))
    return _across(offers[["supplier", "commodity"]], months).assign(price_per_mt=prices.round(2).ravel())


def _rains(camps: pd.DataFrame, routes: pd.DataFrame, months: np.ndarray, monthly_tonnes: float) -> Tables:
    """They last a quarter of the plan. The camps that they cut off have stores, with room for over twice their need."""
    first = round(0.6 * len(months))
    wet = months[first : first + max(len(months) // 4, 1)]
    is_cut_off = camps.index.to_series() % ONE_CAMP_IN == 0
    need = monthly_tonnes * len(wet) * camps["people"] / camps["people"].sum()
    closed = routes[routes["to"].isin(camps["name"][is_cut_off])]
    return {
        "camps": camps.assign(
            storage_mt=(2.3 * need).round(1).where(is_cut_off), storage_cost_per_mt=np.where(is_cut_off, 12, np.nan)
        ),
        "route_changes": _across(closed[["from", "to"]], wet).assign(open="no"),
    }


def _across(rows: pd.DataFrame, months: np.ndarray) -> pd.DataFrame:
    return rows.merge(pd.DataFrame({"period": months}), how="cross")
