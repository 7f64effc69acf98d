"""Seeded, illustrative scenarios from a dense mesh to 10,000 camps."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.months import by_month
from benchmarks.policies import with_policies
from wfp_core import Scenario
from wfp_core.scenario.routing import kilometres

DAYS = 30
ROUGH_RATION_GRAMS = 700


class Shape(NamedTuple):
    suppliers: int
    hubs: int
    camps: int
    foods: int
    nutrients: int
    neighbours: int
    prices_routes_by_food: bool = False


SHAPES = {
    "town": Shape(6, 15, 120, 12, 6, 4),
    "mesh": Shape(10, 29, 9, 50, 39, 20, prices_routes_by_food=True),
    "district": Shape(12, 25, 150, 20, 12, 4),
    "country": Shape(30, 100, 1_000, 40, 20, 6),
    "region": Shape(60, 300, 10_000, 40, 20, 6),
}


def _monthly_tonnes(tables: dict[str, pd.DataFrame]) -> float:
    return tables["camps"]["people"].sum() * DAYS * ROUGH_RATION_GRAMS / 1e6


class _Maker:
    def __init__(self, shape: Shape, seed: int) -> None:
        self.shape = shape
        self.draw = np.random.default_rng(seed)
        self.foods = [f"Food {number + 1}" for number in range(shape.foods)]
        self.list_price = self.draw.integers(350, 1800, shape.foods)

    def places(self, kind: str, amount: int) -> pd.DataFrame:
        corners = self.draw.uniform((4, 18), (16, 34), (amount, 2)).round(4)
        return pd.DataFrame(corners, [f"{kind} {number + 1}" for number in range(amount)], ["latitude", "longitude"])

    def roads(self, suppliers: pd.DataFrame, hubs: pd.DataFrame, camps: pd.DataFrame) -> pd.DataFrame:
        lengths: dict[tuple[str, str], float] = {}
        for places, ranks in (
            (suppliers, slice(self.shape.neighbours)),
            (hubs, slice(1, self.shape.neighbours + 1)),
            (camps, slice(4)),
        ):
            for place, row in zip(places.index, kilometres(places, hubs), strict=True):
                for at in row.argsort()[ranks]:
                    if places is not camps:
                        lengths[place, hubs.index[at]] = row[at]
                    if places is not suppliers:
                        lengths[hubs.index[at], place] = row[at]
        rates = self.draw.uniform(0.1, 0.3, len(lengths))
        return pd.DataFrame(list(lengths), columns=["from", "to"]).assign(
            cost_per_mt=(8 + rates * list(lengths.values())).round(2)
        )

    def offers(self, suppliers: pd.Index) -> pd.DataFrame:
        seller, food = np.nonzero(self.draw.random((len(suppliers), len(self.foods))) < 0.35)
        price = (self.list_price[food] * self.draw.uniform(0.75, 1.1, len(food))).round(2)
        return pd.DataFrame(
            {"supplier": suppliers[seller], "commodity": np.array(self.foods)[food], "price_per_mt": price}
        )

    def diet(self) -> dict[str, pd.DataFrame]:
        needs = np.round(10 ** self.draw.uniform(-1, 3.3, self.shape.nutrients), 3)
        names = [f"Nutrient {number + 1}" for number in range(len(needs))]
        per_100g = {
            name: (need * self.draw.gamma(1.2, 0.13, len(self.foods))).round(5)
            for name, need in zip(names, needs, strict=True)
        }
        return {
            "commodities": pd.DataFrame({"name": self.foods, "price_per_mt": self.list_price, "max_g": 250}),
            "nutrients": pd.DataFrame({"name": names, "min_per_day": needs}),
            "nutrition": pd.DataFrame({"commodity": self.foods} | per_100g),
        }

    def limit(self, tables: dict[str, pd.DataFrame]) -> None:
        tonnes = _monthly_tonnes(tables)
        for table, low, high in (
            ("hubs", 2.45 / self.shape.hubs, 4.55 / self.shape.hubs),
            ("suppliers", 1.75 / self.shape.suppliers, 3.25 / self.shape.suppliers),
            ("offers", 0.01, 0.08),
        ):
            tables[table]["capacity_mt"] = (tonnes * self.draw.uniform(low, high, len(tables[table]))).round(1)
        routes = tables["routes"]
        is_narrow = routes["to"].isin(tables["hubs"]["name"]) & (self.draw.random(len(routes)) < 0.2)
        routes["capacity_mt"] = np.where(is_narrow, round(tonnes / self.shape.hubs, 1), np.nan)


def generate(
    size: str,
    seed: int = 1,
    *,
    capacitated: bool = False,
    periods: int = 0,
    hub_share: float = 1.0,
    signed: bool = False,
) -> Scenario:
    """`hub_share` shrinks the capacities of the hubs. A plan that could be `signed` has a reserve, dates and rules."""
    shape = SHAPES[size]
    make = _Maker(shape, seed)
    suppliers, hubs, camps = (make.places(*each) for each in zip(("Supplier", "Hub", "Camp"), shape, strict=False))
    tables = make.diet() | {"routes": make.roads(suppliers, hubs, camps), "offers": make.offers(suppliers.index)}
    suppliers["offers_only"] = np.arange(shape.suppliers) % 3 > 0
    hubs["handling_cost_per_mt"] = make.draw.uniform(2, 12, shape.hubs).round(2)
    camps["people"] = 50 + make.draw.lognormal(8, 0.9, shape.camps).round()
    tables |= {
        name: sites.reset_index(names="name")
        for name, sites in (("suppliers", suppliers), ("hubs", hubs), ("camps", camps))
    }
    if shape.prices_routes_by_food:
        own = tables["routes"].merge(pd.Series(make.foods, name="commodity"), how="cross")
        tables["route_costs"] = own.assign(
            cost_per_mt=(own["cost_per_mt"] * make.draw.uniform(0.85, 1.25, len(own))).round(2)
        )
    if capacitated:
        make.limit(tables)
        tables["hubs"]["capacity_mt"] *= hub_share
    if periods:
        tables |= by_month(tables, periods, _monthly_tonnes(tables), make.draw)
    scenario = Scenario(tables).with_settings(name=f"{size} (illustrative)", days=DAYS, format=2 if periods else 1)
    return with_policies(scenario, make.draw) if signed else scenario
