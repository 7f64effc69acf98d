"""Add sites to a scenario, and move them."""

import pandas as pd

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import SITES


def table_of(scenario: Scenario, site: str) -> str:
    return next(table for table in SITES if site in scenario[table]["name"].tolist())


def with_sites(scenario: Scenario, table: str, sites: pd.DataFrame) -> Scenario:
    return scenario.replace(**{table: pd.concat([scenario[table], sites])})


def moved(scenario: Scenario, site: str, latitude: float, longitude: float) -> Scenario:
    """To about 10 m. Its routes keep their costs."""
    table = table_of(scenario, site)
    rows = scenario[table].astype({"latitude": object, "longitude": object})
    rows.loc[rows["name"] == site, ["latitude", "longitude"]] = [
        round(latitude, 4),
        round((longitude + 180) % 360 - 180, 4),
    ]
    return scenario.replace(**{table: rows})
