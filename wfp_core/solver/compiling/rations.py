"""The rules of each named ration, and the list of rations to solve for: one for each name and period."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from operator import attrgetter

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.plan.nutrition import macronutrients
from wfp_core.plan.proposal import GRAMS_PER_TONNE
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.portions import has_whole_rations
from wfp_core.scenario.tables import LIMIT_KINDS
from wfp_core.solver.compiling.name_order import food_rows, ranks
from wfp_core.solver.problem.rations import Energy, Limit, Portions, Rations, Rules

# What a gram of each food counts towards each nutrient, commodity and food group, by (table, name).
Amounts = dict[tuple[str, str], Floats]


def compile_rations(
    scenario: Scenario, caseloads: Caseloads, point: Ints, nutrients_left_out: Collection[str] = ()
) -> Rations:
    """With a steady ration, each name is one ration for all periods."""
    amounts = _amounts(scenario)
    foods = food_rows(scenario)
    rules = [_in_name_order(_rules(scenario, name, amounts, nutrients_left_out), foods) for name in caseloads.rations]
    named = ranks(caseloads.rations)[caseloads.ration]
    distribution = named * (int(caseloads.period.max(initial=0)) + 1) + caseloads.period
    key = named if scenario.settings.steady_ration else distribution
    _, first, ration = np.unique(key, return_index=True, return_inverse=True)
    own_rules = tuple(rules[name] for name in caseloads.ration[first])
    mt_per_gram = caseloads.person_days / GRAMS_PER_TONNE
    return Rations(scenario.size("commodities"), own_rules, ration, point, mt_per_gram, distribution)


def _in_name_order(rules: Rules, foods: Ints) -> Rules:
    rows = sorted(range(len(rules.limits)), key=lambda row: attrgetter("about", "name", "column")(rules.limits[row]))
    return Rules(
        rules.name,
        tuple(rules.limits[row] for row in rows),
        rules.amounts[rows][:, foods],
        rules.may_hold[foods],
        rules.portions and replace(rules.portions, least=rules.portions.least[foods]),
        rules.energy and rules.energy._replace(amounts=rules.energy.amounts[foods]),
    )


def rules_of(scenario: Scenario, name: str, nutrients_left_out: Collection[str] = ()) -> Rules:
    """With the limits and the foods in the order of the tables."""
    return _rules(scenario, name, _amounts(scenario), nutrients_left_out)


def _amounts(scenario: Scenario) -> Amounts:
    foods = scenario.array("commodities", "name")
    row = np.argsort(scenario.rows_named("nutrition", "commodity"))
    amounts = {("commodities", name): own for name, own in zip(foods, np.eye(len(foods)), strict=True)}
    for name in scenario.array("nutrients", "name"):
        amounts["nutrients", name] = np.nan_to_num(scenario.array("nutrition", name)[row]) / 100
    for name in scenario.array("food_groups", "name"):
        amounts["food_groups", name] = (scenario.array("commodities", "group") == name).astype(float)
    return amounts


def _rules(scenario: Scenario, name: str, amounts: Amounts, nutrients_left_out: Collection[str]) -> Rules:
    foods = scenario.size("commodities")
    cells = _own_cells(scenario, name)
    may_hold = _named_foods(cells, amounts, foods) if cells else np.ones(foods, bool)
    priority = dict.fromkeys(nutrients_left_out, "reported")
    if scenario.version > 1:
        named = zip(scenario.array("nutrients", "name"), scenario.array("nutrients", "priority"), strict=True)
        priority = dict(named) | priority
    limits = tuple(_enforced(cells or _general_cells(scenario), priority))
    rows = np.array([amounts[limit.about, limit.name] for limit in limits], float).reshape(len(limits), foods)
    is_fixed = scenario.settings.fixed_ration and not cells
    return Rules(name, limits, rows, may_hold, None if is_fixed else _portions(scenario), _energy(scenario, amounts))


def _energy(scenario: Scenario, amounts: Amounts) -> Energy | None:
    if (row := macronutrients(scenario).get("energy")) is None:
        return None
    name = scenario.array("nutrients", "name")[row]
    return Energy(name, amounts["nutrients", name])


def _enforced(cells: Iterable[Limit], priority: dict[str, str]) -> Iterable[Limit]:
    for cell in cells:
        own = priority.get(cell.name) if cell.is_minimum and cell.about == "nutrients" else ""
        if own != "reported" and (cell.amount > 0 if cell.is_minimum else cell.amount >= 0):
            yield cell._replace(is_important=True) if own == "important" else cell


def _portions(scenario: Scenario) -> Portions | None:
    if not has_whole_rations(scenario):
        return None
    least = np.nan_to_num(scenario.array("commodities", "portion_g"))
    settings = scenario.settings
    return Portions(least, settings.max_foods or np.inf, settings.step_g or 0.0)


def _general_cells(scenario: Scenario) -> Iterable[Limit]:
    """Every cell that could hold a limit, blank or not. A fixed ration is left to the commodities' own."""
    suffixes = {"nutrients": "per_day", "commodities": "g", "food_groups": "g"}
    for table in ["commodities"] if scenario.settings.fixed_ration else suffixes:
        columns = f"min_{suffixes[table]}", f"max_{suffixes[table]}"
        cells = (scenario.array(table, column).tolist() for column in ("name", *columns))
        for row, (name, *figures) in enumerate(zip(*cells, strict=True)):
            for column, amount in zip(columns, figures, strict=True):
                yield Limit(table, row, column, table, name, amount)


def _own_cells(scenario: Scenario, name: str) -> list[Limit]:
    if not scenario.has("ration_limits"):
        return []
    return [
        Limit("ration_limits", row, column, LIMIT_KINDS[cells["kind"]], cells["name"], cells[column])
        for row, cells in enumerate(scenario["ration_limits"].to_dict("records"))
        for column in ("min", "max")
        if cells["ration"] == name
    ]


def _named_foods(cells: list[Limit], amounts: Amounts, foods: int) -> Flags:
    named = (amounts[cell.about, cell.name] for cell in cells if cell.about != "nutrients")
    return sum(named, np.zeros(foods)) > 0
