"""Add common foods and the general ration's requirements from data/reference."""

from collections.abc import Mapping, Sequence
from functools import cache

import pandas as pd

from wfp_core.files.importing.spelling.nutrients import nutrient_key
from wfp_core.files.importing.spelling.words import fold, squash, tokens
from wfp_core.resources import DATA
from wfp_core.scenario.caseloads import GENERAL
from wfp_core.scenario.cells import scaled
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.units import unit_factor

_ALSO_CALLED = {
    "Fortified vegetable oil": ("veg oil", "fortified oil"),
    "Vegetable oil": ("oil", "cooking oil", "huile", "huile végétale"),
    "Super Cereal": ("csb", "corn soy blend", "corn soya blend"),
    "Super Cereal Plus": ("csb plus", "sc plus"),
    "Iodised salt": ("salt", "iodized salt", "sel"),
    "Split peas": ("yellow split peas", "ysp", "peas"),
    "Maize": ("corn", "maïs", "maize grain"),
    "Maize meal": ("maize flour",),
    "Sorghum": ("sorgho",),
    "Rice": ("riz",),
    "Beans": ("haricots",),
    "Sugar": ("sucre",),
}
_USUAL_BASKET = {
    "Cereals": "Fortified maize meal",
    "Pulses": "Split peas",
    "Oils": "Fortified vegetable oil",
    "Blended foods": "Super Cereal",
    "Sugar": "Sugar",
    "Salt": "Iodised salt",
}


def reference(name: str) -> pd.DataFrame:
    """`foods`, `nutrients`, `food_groups` or `rations`."""
    return _read(name).copy(deep=False)


@cache
def _read(name: str) -> pd.DataFrame:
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
    """With their packs, portions and usual ranges. The reference has no prices, so those are left for the planner."""
    scenario = scenario.in_format_2()
    foods = reference("foods")
    held = set(map(fold, scenario["commodities"]["name"]))
    foods = foods[foods["commodity"].isin(names) & ~foods["commodity"].map(fold).isin(held)].reset_index(drop=True)
    nutrients = [name for name in scenario["nutrients"]["name"].unique() if name not in ("", "commodity")]
    values = pd.concat(
        [foods["commodity"], _values(scenario, foods["commodity"].tolist(), nutrients), foods["source"]], axis=1
    )
    values = values.loc[~values["commodity"].isin(scenario["nutrition"]["commodity"]), ~values.columns.duplicated()]
    added = foods[["commodity", "group", "portion_g", "pack_kg"]].rename(columns={"commodity": "name"})
    commodities = pd.concat([scenario["commodities"], added])
    nutrition = pd.concat([scenario["nutrition"], values])
    return with_group_ranges(scenario.replace(commodities=commodities, nutrition=nutrition))


def with_requirements(scenario: Scenario) -> Scenario:
    """Add the nutrients that the scenario lacks, with values for the foods that the reference knows."""
    scenario = scenario.in_format_2()
    wanted = reference("nutrients")
    nutrition = scenario["nutrition"]
    wanted = wanted[~wanted["name"].map(nutrient_key).isin(scenario["nutrients"]["name"].map(nutrient_key))]
    scenario = scenario.replace(nutrients=pd.concat([scenario["nutrients"], wanted]))
    missing = [name for name in wanted["name"] if name not in nutrition]
    values = _values(scenario, nutrition["commodity"].tolist(), missing)
    return scenario.replace(nutrition=pd.concat([nutrition, values], axis=1))


def with_group_ranges(scenario: Scenario) -> Scenario:
    """Add the usual range for each food group that the scenario's commodities belong to."""
    groups = reference("food_groups")
    held = scenario["food_groups"]
    wanted = groups["name"].isin(scenario["commodities"]["group"]) & ~groups["name"].isin(held["name"])
    return scenario.replace(food_groups=pd.concat([held, groups[wanted]]))


def with_usual_portions(scenario: Scenario) -> Scenario:
    """For the foods that the reference knows and that have no portion. The same scenario if there are none."""
    usual = reference("foods").set_index("commodity")["portion_g"]
    held = scenario.column("commodities", "portion_g")
    portions = held.fillna(scenario["commodities"]["name"].map(likeliest_food).map(usual))
    if portions.count() == held.count():
        return scenario
    scenario = scenario.in_format_2()
    return scenario.replace(commodities=scenario["commodities"].assign(portion_g=portions))


def ready_rations() -> list[str]:
    return [GENERAL, *reference("rations")["ration"].unique()]


def with_ration(scenario: Scenario, name: str) -> Scenario:
    """Add a ready ration, with the foods and requirements that it needs. What the scenario has is not changed."""
    scenario = with_requirements(scenario)
    if name == GENERAL:
        held = set(scenario["commodities"]["group"])
        scenario = with_foods(scenario, [food for group, food in _USUAL_BASKET.items() if group not in held])
        settings = scenario.settings
        return scenario.with_settings(max_foods=settings.max_foods or 7, step_g=settings.step_g or 5)
    if name in scenario["ration_limits"]["ration"].tolist():
        return scenario
    limits = reference("rations").query("ration == @name")
    groups = set(limits["name"][limits["kind"] == "food_group"]) - set(scenario["commodities"]["group"])
    foods = [*limits["name"][limits["kind"] == "commodity"], *(_USUAL_BASKET[group] for group in groups)]
    scenario = with_foods(scenario, foods)
    return scenario.replace(ration_limits=pd.concat([scenario["ration_limits"], _in_own_terms(scenario, limits)]))


def _own_nutrient(scenario: Scenario, nutrient: str) -> tuple[str, float | None]:
    """The scenario's name for a built-in nutrient, and the factor to its unit, if there is one."""
    own = {nutrient_key(name): (name, unit) for name, unit in scenario["nutrients"][["name", "unit"]].to_numpy()}
    usual = str(reference("nutrients").set_index("name")["unit"][nutrient])
    name, unit = own.get(nutrient_key(nutrient), (nutrient, usual))
    return name, unit_factor(usual, unit)


def limits_left_out(scenario: Scenario, ration: str) -> list[str]:
    """The nutrients whose limits a ready ration cannot bring, since the scenario's unit for them does not convert."""
    limits = reference("rations").query("ration == @ration and kind == 'nutrient'")
    return [name for name, factor in (_own_nutrient(scenario, each) for each in limits["name"]) if not factor]


def _in_own_terms(scenario: Scenario, limits: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for row in limits.to_dict("records"):
        name, factor = _own_nutrient(scenario, row["name"]) if row["kind"] == "nutrient" else (row["name"], 1.0)
        if factor:
            rows.append(row | {"name": name, "min": scaled(row["min"], factor), "max": scaled(row["max"], factor)})
    return pd.DataFrame(rows)


def likeliest_food(name: str) -> str:
    """The built-in food that a name plainly stands for, or blank. `Maize (white)` does, and `Maize bran` does not."""
    foods = reference("foods")["commodity"].tolist()
    by_words = {
        frozenset(squash([word]) for word in tokens(each)): food
        for food in foods
        for each in (food, *_ALSO_CALLED.get(food, ()))
    }
    name = name.replace("++", " plus")
    readings = (name, name.partition("(")[0], name.partition(",")[0])
    return next(
        filter(None, (by_words.get(frozenset(squash([word]) for word in tokens(each))) for each in readings)), ""
    )


def with_nutrition_of(scenario: Scenario, built_in: Mapping[str, str]) -> Scenario:
    """Give each of the scenario's foods the values, and if it has none the group, of the built-in one named for it."""
    foods = reference("foods").set_index("commodity").loc[list(built_in.values())]
    commodities = scenario["commodities"]
    nutrients = [name for name in scenario["nutrients"]["name"].unique() if name not in ("", "commodity")]
    values = _values(scenario, foods.index.tolist(), nutrients).assign(
        commodity=list(built_in), source=foods["source"].to_numpy()
    )
    groups = commodities["name"].map(dict(zip(built_in, foods["group"], strict=True))).fillna("")
    commodities["group"] = commodities["group"].mask(commodities["group"] == "", groups)
    return scenario.replace(commodities=commodities, nutrition=pd.concat([scenario["nutrition"], values]))
