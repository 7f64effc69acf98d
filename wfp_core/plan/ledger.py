"""Look each flow up in the scenario's own tables: which rows it uses and what a tonne of it costs."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, Ints, pick, positions
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import split_path

PARTS = ("procurement", "transport", "handling")


@dataclass(frozen=True, eq=False)
class Ledger:
    """One entry a flow. Indexes are table rows, -1 where none applies. A cost is NaN where none is quoted."""

    origin: Ints
    destination: Ints
    commodity: Ints
    supplier: Ints
    from_hub: Ints
    to_hub: Ints
    camp: Ints
    route: Ints
    offer: Ints
    procurement: Floats
    transport: Floats
    handling: Floats

    @property
    def unit_costs(self) -> Floats:
        return np.column_stack([self.procurement, self.transport, self.handling])


def _within(sites: Ints, start: int, count: int) -> Ints:
    return np.where((sites >= start) & (sites < start + count), sites - start, -1)


def _row(wanted: Ints, keys: Ints) -> Ints:
    return positions(wanted, keys) if len(keys) else np.full(len(wanted), -1)


def look_up(scenario: Scenario, flows: pd.DataFrame) -> Ledger:
    suppliers, hubs, foods = scenario["suppliers"], scenario["hubs"], scenario["commodities"]
    routes, own_costs, offers = scenario["routes"], scenario["route_costs"], scenario["offers"]
    sites, names = pd.Index(scenario.names()), pd.Index(foods["name"])

    def leg(table: pd.DataFrame) -> Ints:
        return positions(table["from"], sites) * len(sites) + positions(table["to"], sites)

    origin, destination = positions(flows["from"], sites), positions(flows["to"], sites)
    food, legs = positions(flows["commodity"], names), origin * len(sites) + destination
    supplier, to_hub = _within(origin, 0, len(suppliers)), _within(destination, len(suppliers), len(hubs))

    route = _row(legs, leg(routes))
    transport = pick(routes["cost_per_mt"].to_numpy(), route, np.nan)
    if len(own_costs):
        own = _row(legs * len(names) + food, leg(own_costs) * len(names) + positions(own_costs["commodity"], names))
        transport = np.where(own >= 0, own_costs["cost_per_mt"].to_numpy()[own], transport)

    offered = positions(offers["supplier"], sites) * len(names) + positions(offers["commodity"], names)
    offer = _row(origin * len(names) + food, offered)
    listed = np.where(suppliers["offers_only"].to_numpy()[supplier], np.nan, foods["price_per_mt"].to_numpy()[food])
    price = np.where(offer >= 0, pick(offers["price_per_mt"].to_numpy(), offer, np.nan), listed)
    return Ledger(
        origin=origin,
        destination=destination,
        commodity=food,
        supplier=supplier,
        from_hub=_within(origin, len(suppliers), len(hubs)),
        to_hub=to_hub,
        camp=_within(destination, len(suppliers) + len(hubs), len(sites)),
        route=route,
        offer=offer,
        procurement=np.where(supplier >= 0, price, 0.0),
        transport=transport,
        handling=pick(np.nan_to_num(hubs["handling_cost_per_mt"].to_numpy()), to_hub, 0.0),
    )


def legs_of(scenario: Scenario, paths: pd.DataFrame) -> pd.DataFrame:
    """A flow for each leg of each row of `paths`, indexed by that row's position."""
    sites = set(scenario.names())
    legs = [
        (row, *leg, food, mt)
        for row, (path, food, mt) in enumerate(paths[["path", "commodity", "mt"]].itertuples(index=False))
        for leg in pairwise(split_path(path, sites))
    ]
    frame = pd.DataFrame(legs, columns=["row", "from", "to", "commodity", "mt"])
    return frame.astype({"row": int, "mt": float}).set_index("row")


def rated_path_costs(scenario: Scenario, paths: pd.DataFrame) -> pd.DataFrame:
    """`paths` with its supplier, last hub, camp and three costs, transport being the door-to-door rate."""
    legs = legs_of(scenario, paths)
    ledger = look_up(scenario, legs)
    by_path = legs.assign(procurement=ledger.procurement, handling=ledger.handling).groupby("row")
    rate = scenario["paths"].set_index(["path", "commodity"])["cost_per_mt"].to_dict()
    keys = zip(paths["path"], paths["commodity"], strict=True)
    return paths.assign(
        supplier=by_path["from"].first(),
        last_hub=by_path["from"].last().where(by_path.size() > 1, ""),
        camp=by_path["to"].last(),
        procurement=by_path["procurement"].sum(skipna=False) * paths["mt"],
        transport=paths["mt"] * [rate.get((path, food), rate.get((path, ""), np.nan)) for path, food in keys],
        handling=by_path["handling"].sum() * paths["mt"],
    )


def content_per_gram(scenario: Scenario) -> Floats:
    """Each nutrient (rows) in one gram of each commodity (columns). A blank is 0."""
    nutrition = scenario["nutrition"]
    values = nutrition.to_numpy()[:, positions(scenario["nutrients"]["name"], nutrition.columns)].astype(float)
    return np.nan_to_num(values[positions(scenario["commodities"]["name"], nutrition["commodity"])].T) / 100
