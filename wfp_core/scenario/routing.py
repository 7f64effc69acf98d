"""Propose routes from coordinates, for a planner who has only lists of sites."""

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats
from wfp_core.scenario.cells import numbers
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import SITES

EARTH_RADIUS_KM = 6371.0


def located(scenario: Scenario, *tables: str) -> pd.DataFrame:
    """Latitude and longitude by name, for the sites that have both."""
    sites = pd.concat([scenario[table].set_index("name")[["latitude", "longitude"]].apply(numbers) for table in tables])
    sites = sites.astype(float)
    is_usable = np.isfinite(sites.to_numpy()).all(axis=1) & (sites.index != "") & ~sites.index.duplicated()
    return pd.DataFrame(sites[is_usable])


def _great_circle(a: Floats, b: Floats) -> Floats:
    (lat_a, lon_a) = np.radians(a)
    (lat_b, lon_b) = np.radians(b)
    half_chord = np.sin((lat_a - lat_b) / 2) ** 2 + np.cos(lat_a) * np.cos(lat_b) * np.sin((lon_a - lon_b) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(half_chord.clip(0, 1)))


def kilometres(a: pd.DataFrame, b: pd.DataFrame) -> Floats:
    """From each of `a` (rows) to each of `b`."""
    return _great_circle(a.to_numpy().T[:, :, None], b.to_numpy().T[:, None, :])


def kilometres_between(a: pd.DataFrame, b: pd.DataFrame) -> Floats:
    """Row by row."""
    return _great_circle(a.to_numpy().T, b.to_numpy().T)


def _nearest(sites: pd.DataFrame, others: pd.DataFrame, how_many: int) -> pd.DataFrame:
    km = kilometres(sites, others)
    if sites is others:
        np.fill_diagonal(km, np.inf)
    order = km.argsort(axis=1, kind="stable")[:, :how_many]
    pairs = {"from": sites.index.repeat(order.shape[1]), "to": others.index[order.ravel()]}
    found = pd.DataFrame(pairs | {"km": np.take_along_axis(km, order, axis=1).ravel()})
    return found[np.isfinite(found["km"])]


def propose_routes(scenario: Scenario, nearest: int, rate_per_tonne_km: float, detour: float) -> pd.DataFrame:
    """Rows for the routes table that it does not have yet.

    Each supplier is joined to its nearest hubs, and each hub to its nearest suppliers and, both ways, to its
    nearest hubs. Each camp is joined to its nearest hubs or, if there are none, to its nearest suppliers.
    """
    suppliers, hubs, camps = (located(scenario, table) for table in SITES)
    reverse = {"from": "to", "to": "from"}
    between_hubs = _nearest(hubs, hubs, nearest)
    inbound = (
        _nearest(hubs, suppliers, nearest),
        between_hubs,
        _nearest(camps, hubs if len(hubs) else suppliers, nearest),
    )
    routes = pd.concat(
        [_nearest(suppliers, hubs, nearest), between_hubs, *(part.rename(columns=reverse) for part in inbound)]
    )
    routes = routes.drop_duplicates(["from", "to"])
    existing = pd.MultiIndex.from_frame(scenario["routes"][["from", "to"]])
    routes = routes[~pd.MultiIndex.from_frame(routes[["from", "to"]]).isin(existing)]
    km = routes.pop("km") * detour
    note = [f"Estimated: {distance:,.0f} km at {rate_per_tonne_km:g} per tonne-km" for distance in km]
    return routes.assign(cost_per_mt=(km * rate_per_tonne_km).round(2).to_numpy(), notes=note).reset_index(drop=True)
