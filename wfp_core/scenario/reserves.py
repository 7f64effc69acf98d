"""The days of food to keep in reserve, and what a missing tonne weighs."""

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.scenario.model import Scenario

USUAL_RESERVE_DAYS = 30


def has_reserve(scenario: Scenario) -> bool:
    return scenario.version > 2 and bool(hub_reserve_days(scenario).any() or camp_reserve_days(scenario).any())


def without_reserve(scenario: Scenario) -> Scenario:
    """For a scenario that has one."""
    tables = {table: scenario[table].assign(reserve_days=np.nan) for table in ("periods", "camps")}
    return scenario.replace(**tables).with_settings(reserve_days=None)


def with_usual_reserve(scenario: Scenario) -> Scenario:
    """Unless it has a reserve already, or no hub to keep one in."""
    if has_reserve(scenario) or not scenario.has("hubs"):
        return scenario
    return scenario.with_settings(reserve_days=USUAL_RESERVE_DAYS)


def hubs_have_a_store(scenario: Scenario) -> bool:
    return bool((scenario.figures("hubs", "storage_mt") > 0).any())


def hub_reserve_days(scenario: Scenario) -> Floats:
    """For the end of each period."""
    own = scenario.figures("periods", "reserve_days", np.nan) if scenario.has_periods else np.full(1, np.nan)
    return np.where(np.isnan(own), scenario.settings.reserve_days, own)


def camp_reserve_days(scenario: Scenario) -> Floats:
    return scenario.figures("camps", "reserve_days")


def missing_tonne_weights(scenario: Scenario) -> Floats:
    """By commodity, for each period in which a tonne of reserve is missing. It is weighed as money, but is none."""
    dearest = scenario.figures("commodities", "price_per_mt")
    for table in ("offers", "price_changes"):
        np.maximum.at(dearest, scenario.rows_named(table, "commodity"), scenario.figures(table, "price_per_mt"))
    return scenario.settings.reserve_weight * dearest
