"""What a ration must give, and what a basket does give."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, positions
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import LIMIT_KINDS


@dataclass(frozen=True, eq=False)
class Range:
    """The least and the most for each row of a table. NaN is no limit."""

    least: Floats
    most: Floats


@dataclass(frozen=True, eq=False)
class Requirements:
    """`is_fixed` means that only the commodities' limits bind, and the rest is reported on."""

    nutrients: Range
    commodities: Range
    food_groups: Range
    may_hold: Flags
    is_fixed: bool


def requirements(scenario: Scenario, ration: str) -> Requirements:
    foods = scenario["commodities"]
    own = scenario["ration_limits"]
    own = own[own["ration"] == ration] if scenario.has("ration_limits") else own
    if own.empty:
        suffixes = {"nutrients": "per_day", "commodities": "g", "food_groups": "g"}
        ranges = {
            table: Range(scenario[table][f"min_{suffix}"].to_numpy(), scenario[table][f"max_{suffix}"].to_numpy())
            for table, suffix in suffixes.items()
        }
        return Requirements(**ranges, may_hold=np.ones(len(foods), bool), is_fixed=scenario.settings.fixed_ration)
    by_table = {table: own[own["kind"] == kind].set_index("name") for kind, table in LIMIT_KINDS.items()}
    stated = {table: rows.reindex(scenario[table]["name"]) for table, rows in by_table.items()}
    is_named = foods["name"].isin(by_table["commodities"].index) | foods["group"].isin(by_table["food_groups"].index)
    own_ranges = {table: Range(rows["min"].to_numpy(), rows["max"].to_numpy()) for table, rows in stated.items()}
    return Requirements(**own_ranges, may_hold=is_named.to_numpy(), is_fixed=False)


def content_per_gram(scenario: Scenario) -> Floats:
    """Each nutrient (rows) in one gram of each commodity (columns). A blank is 0."""
    nutrition = scenario["nutrition"]
    values = nutrition.to_numpy()[:, positions(scenario["nutrients"]["name"], nutrition.columns)].astype(float)
    return np.nan_to_num(values[positions(scenario["commodities"]["name"], nutrition["commodity"])].T) / 100


def shortfalls(supplied: Floats, minimum: Floats) -> Floats:
    return np.where(supplied < minimum * (1 - TOLERANCE), minimum - supplied, 0.0)


def coverage(supplied: Floats, minimum: Floats) -> Floats:
    """NaN where there is no minimum."""
    return supplied / np.where(minimum > 0, minimum, np.nan)


def nutrient_coverage(scenario: Scenario, ration: str, grams: Floats) -> pd.DataFrame:
    nutrients, wanted = scenario["nutrients"], requirements(scenario, ration).nutrients
    supplied = content_per_gram(scenario) @ grams
    return pd.DataFrame(
        {
            "nutrient": nutrients["name"],
            "unit": nutrients["unit"],
            "minimum": wanted.least,
            "maximum": wanted.most,
            "supplied": supplied,
            "coverage": coverage(supplied, wanted.least),
            "shortfall": shortfalls(supplied, wanted.least),
        }
    )


def nutrient_sources(scenario: Scenario, ration: str, grams: Floats) -> pd.DataFrame:
    supplied = content_per_gram(scenario) * grams
    nutrient, food = np.nonzero(supplied)
    return pd.DataFrame(
        {
            "nutrient": scenario["nutrients"]["name"].to_numpy()[nutrient],
            "commodity": scenario["commodities"]["name"].to_numpy()[food],
            "supplied": supplied[nutrient, food],
            "coverage": coverage(supplied[nutrient, food], requirements(scenario, ration).nutrients.least[nutrient]),
        }
    )
