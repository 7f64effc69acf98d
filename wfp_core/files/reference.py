"""Add common foods and the general ration's requirements from data/reference."""

from collections.abc import Mapping, Sequence

import pandas as pd

from wfp_core.files.importing.spelling.nutrients import nutrient_key
from wfp_core.files.importing.spelling.words import fold, squash, tokens
from wfp_core.resources import DATA
from wfp_core.scenario.cells import scaled
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.units import unit_factor

_ALSO_CALLED = {
    "Vegetable oil": ("veg oil", "oil", "cooking oil", "huile", "huile végétale"),
    "Corn-soya blend": ("csb", "corn soy blend"),
    "Iodised salt": ("salt", "iodized salt", "sel"),
    "Split peas": ("yellow split peas", "ysp", "peas"),
    "Maize": ("corn", "maïs", "maize grain"),
    "Maize meal": ("maize flour",),
    "Sorghum": ("sorgho",),
    "Rice": ("riz",),
    "Beans": ("haricots",),
    "Sugar": ("sucre",),
}


def reference(name: str) -> pd.DataFrame:
    """`foods`, `nutrients` or `food_groups`."""
    return pd.read_csv(DATA / "reference" / f"{name}.csv")


def _values(scenario: Scenario, foods: Sequence[str], nutrients: Sequence[str]) -> pd.DataFrame:
    """The reference's figures under the scenario's names and units. Where the two do not meet, a blank."""
    known = reference("foods").set_index("commodity").rename(index=fold).reindex(list(map(fold, foods)))
    ours = {nutrient_key(name): (name, unit) for name, unit in reference("nutrients")[["name", "unit"]].to_numpy()}
    units = scenario["nutrients"].set_index("name")["unit"].to_dict()
    values = pd.DataFrame(index=range(len(foods)), columns=list(nutrients), dtype=float)
    for nutrient in nutrients:
        name, unit = ours.get(nutrient_key(nutrient), ("", ""))
        if name and (factor := unit_factor(unit, units[nutrient])):
            values[nutrient] = [scaled(value, factor) for value in known[name]]
    return values


def with_foods(scenario: Scenario, names: Sequence[str]) -> Scenario:
    """The reference has no prices, so those are left for the planner."""
    foods, held = reference("foods"), set(map(fold, scenario["commodities"]["name"]))
    foods = foods[foods["commodity"].isin(names) & ~foods["commodity"].map(fold).isin(held)].reset_index(drop=True)
    nutrients = [name for name in scenario["nutrients"]["name"].unique() if name not in ("", "commodity")]
    values = pd.concat(
        [foods["commodity"], _values(scenario, foods["commodity"].tolist(), nutrients), foods["source"]], axis=1
    )
    values = values.loc[~values["commodity"].isin(scenario["nutrition"]["commodity"]), ~values.columns.duplicated()]
    return scenario.replace(
        commodities=pd.concat(
            [scenario["commodities"], foods[["commodity", "group"]].rename(columns={"commodity": "name"})]
        ),
        nutrition=pd.concat([scenario["nutrition"], values]),
    )


def with_requirements(scenario: Scenario) -> Scenario:
    """Add the nutrients that the scenario lacks, with values for the foods that the reference knows."""
    wanted, nutrition = reference("nutrients"), scenario["nutrition"]
    wanted = wanted[~wanted["name"].map(nutrient_key).isin(scenario["nutrients"]["name"].map(nutrient_key))]
    scenario = scenario.replace(nutrients=pd.concat([scenario["nutrients"], wanted]))
    missing = [name for name in wanted["name"] if name not in nutrition]
    values = _values(scenario, nutrition["commodity"].tolist(), missing)
    return scenario.replace(nutrition=pd.concat([nutrition, values], axis=1))


def with_group_ranges(scenario: Scenario) -> Scenario:
    """Add the usual range for each food group that the scenario's commodities belong to."""
    groups, held = reference("food_groups"), scenario["food_groups"]
    wanted = groups["name"].isin(scenario["commodities"]["group"]) & ~groups["name"].isin(held["name"])
    return scenario.replace(food_groups=pd.concat([held, groups[wanted]]))


def likeliest_food(name: str) -> str:
    """The built-in food that a name plainly stands for, or blank. `Maize (white)` does, and `Maize bran` does not."""
    foods = reference("foods")["commodity"].tolist()
    by_words = {
        frozenset(squash([word]) for word in tokens(each)): food
        for food in foods
        for each in (food, *_ALSO_CALLED.get(food, ()))
    }
    readings = (name, name.partition("(")[0], name.partition(",")[0])
    return next(
        filter(None, (by_words.get(frozenset(squash([word]) for word in tokens(each))) for each in readings)), ""
    )


def with_nutrition_of(scenario: Scenario, built_in: Mapping[str, str]) -> Scenario:
    """Give each of the scenario's foods the values, and if it has none the group, of the built-in one named for it."""
    foods, commodities = reference("foods").set_index("commodity").loc[list(built_in.values())], scenario["commodities"]
    nutrients = [name for name in scenario["nutrients"]["name"].unique() if name not in ("", "commodity")]
    values = _values(scenario, foods.index.tolist(), nutrients).assign(
        commodity=list(built_in), source=foods["source"].to_numpy()
    )
    groups = commodities["name"].map(dict(zip(built_in, foods["group"], strict=True))).fillna("")
    commodities["group"] = commodities["group"].mask(commodities["group"] == "", groups)
    return scenario.replace(commodities=commodities, nutrition=pd.concat([scenario["nutrition"], values]))
