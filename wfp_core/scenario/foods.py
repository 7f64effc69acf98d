"""Change one figure of one commodity."""

from wfp_core.scenario.model import Scenario


def with_food_value(scenario: Scenario, food: str, column: str, value: float | None) -> Scenario:
    """None empties the cell."""
    foods = scenario["commodities"]
    cells = foods[column].astype(object).mask(foods["name"] == food, value)
    return scenario.replace(commodities=foods.assign(**{column: cells}))
