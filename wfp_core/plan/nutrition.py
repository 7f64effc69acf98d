"""What a ration must give, and what a basket does give."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, Ints, pick
from wfp_core.files.importing.spelling.nutrients import nutrient_key
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import LIMIT_KINDS
from wfp_core.scenario.units import kcal_in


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
    is_own = scenario.array("ration_limits", "ration") == ration
    if not is_own.any():
        suffixes = {"nutrients": "per_day", "commodities": "g", "food_groups": "g"}
        ranges = {
            table: Range(scenario.array(table, f"min_{suffix}"), scenario.array(table, f"max_{suffix}"))
            for table, suffix in suffixes.items()
        }
        return Requirements(
            **ranges, may_hold=np.ones(scenario.size("commodities"), bool), is_fixed=scenario.settings.fixed_ration
        )
    kinds, names, least, most = (
        scenario.array("ration_limits", each)[is_own] for each in ("kind", "name", "min", "max")
    )
    row_of = {limit: row for row, limit in enumerate(zip(kinds, names, strict=True))}

    def rows_for(kind: str, wanted: np.ndarray) -> Ints:
        return np.array([row_of.get((kind, name), -1) for name in wanted], np.int64)

    rows = {table: rows_for(kind, scenario.array(table, "name")) for kind, table in LIMIT_KINDS.items()}
    own_ranges = {table: Range(pick(least, at, np.nan), pick(most, at, np.nan)) for table, at in rows.items()}
    is_named = (rows["commodities"] >= 0) | (rows_for("food_group", scenario.array("commodities", "group")) >= 0)
    return Requirements(**own_ranges, may_hold=is_named, is_fixed=False)


def priorities(scenario: Scenario) -> np.ndarray:
    """For each nutrient."""
    given = scenario.array("nutrients", "priority")
    return np.where(given == "", "essential", given)


def macronutrients(scenario: Scenario) -> dict[str, int]:
    """The rows of `energy`, `protein` and `fat`, in that order, where the nutrients table has them."""
    keys = [nutrient_key(name) for name in scenario.array("nutrients", "name")]
    units = scenario.array("nutrients", "unit")
    keys = ["energy" if kcal_in(unit) else key for key, unit in zip(keys, units, strict=True)]
    return {key: keys.index(key) for key in ("energy", "protein", "fat") if key in keys}


def content_per_gram(scenario: Scenario) -> Floats:
    """Each nutrient (rows) in one gram of each commodity (columns). A blank is 0."""
    content = np.zeros((scenario.size("nutrients"), scenario.size("commodities")))
    listed = [scenario.array("nutrition", name) for name in scenario.array("nutrients", "name")]
    content[:, scenario.rows_named("nutrition", "commodity")] = np.nan_to_num(listed) / 100
    return content


def shortfalls(supplied: Floats, minimum: Floats) -> Floats:
    return np.where(supplied < minimum * (1 - TOLERANCE), minimum - supplied, 0.0)


def coverage(supplied: Floats, minimum: Floats) -> Floats:
    """NaN where there is no minimum."""
    return supplied / np.where(minimum > 0, minimum, np.nan)


def nutrient_coverage(scenario: Scenario, ration: str, grams: Floats) -> pd.DataFrame:
    nutrients = scenario["nutrients"]
    wanted = requirements(scenario, ration).nutrients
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
        | ({"priority": priorities(scenario)} if (priorities(scenario) != "essential").any() else {})
    )


def nutrient_sources(scenario: Scenario, ration: str, grams: Floats) -> pd.DataFrame:
    supplied = content_per_gram(scenario) * grams
    nutrient, food = np.nonzero(supplied)
    return pd.DataFrame(
        {
            "nutrient": scenario.array("nutrients", "name")[nutrient],
            "commodity": scenario.array("commodities", "name")[food],
            "supplied": supplied[nutrient, food],
            "coverage": coverage(supplied[nutrient, food], requirements(scenario, ration).nutrients.least[nutrient]),
        }
    )
