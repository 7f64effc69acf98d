"""The specification of each named ration, and the list of rations to solve for: one for each name and period."""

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
from wfp_core.scenario.priorities import priorities_of
from wfp_core.scenario.reserves import camp_reserve_days, has_reserve, hub_reserve_days
from wfp_core.scenario.tables import LIMIT_KINDS
from wfp_core.solver.compiling.labels import EATEN, IN_RESERVE, THE_HUBS, Labels
from wfp_core.solver.compiling.name_order import food_rows, ranks
from wfp_core.solver.problem.rations import Energy, Extras, Portions, Rations, Requirement, Specification

# What a gram of each food counts towards each nutrient, commodity and food group, by (table, name).
Amounts = dict[tuple[str, str], Floats]


def compile_rations(
    scenario: Scenario, caseloads: Caseloads, labels: Labels, nutrients_left_out: Collection[str] = ()
) -> Rations:
    """With a steady ration, each name is one ration for all periods."""
    amounts = _amounts(scenario)
    foods = food_rows(scenario)
    specs = [
        _in_name_order(_specification(scenario, name, amounts, nutrients_left_out), foods) for name in caseloads.rations
    ]
    named = ranks(caseloads.rations)[caseloads.ration]
    distribution = named * (int(caseloads.period.max(initial=0)) + 1) + caseloads.period
    key = named if scenario.settings.steady_ration else distribution
    _, first, ration = np.unique(key, return_index=True, return_inverse=True)
    own_specs = tuple(specs[name] for name in caseloads.ration[first])
    site = scenario.size("suppliers", "hubs") + caseloads.camp
    rations = Rations(
        specs=own_specs,
        ration=ration,
        point=labels.points_at(EATEN, site, caseloads.period, caseloads.ration),
        mt_per_gram=caseloads.person_days / GRAMS_PER_TONNE,
        distribution=distribution,
        priorities=priorities_of(scenario, caseloads),
        issued=1 / (1 - scenario.figures("commodities", "loss")[foods]),
    )
    return replace(rations, extras=_closing_reserves(scenario, caseloads, labels)) if has_reserve(scenario) else rations


def _closing_reserves(scenario: Scenario, caseloads: Caseloads, labels: Labels) -> Extras:
    """Each caseload of the last period adds to the hubs' closing reserve, and to its own camp's."""
    entry = np.flatnonzero(caseloads.period == len(labels.periods) - 1)
    camp = caseloads.camp[entry]
    site = np.append(np.full(len(entry), THE_HUBS), scenario.size("suppliers", "hubs") + camp)
    days = np.append(np.full(len(entry), hub_reserve_days(scenario)[-1]), camp_reserve_days(scenario)[camp])
    entry = np.tile(entry, 2)
    point = labels.points_at(IN_RESERVE, site, caseloads.period[entry])
    return Extras(entry[point >= 0], point[point >= 0], days[point >= 0] / labels.periods.days[-1])


def _in_name_order(spec: Specification, foods: Ints) -> Specification:
    rows = sorted(
        range(len(spec.requirements)), key=lambda row: attrgetter("about", "name", "column")(spec.requirements[row])
    )
    return Specification(
        spec.name,
        tuple(spec.requirements[row] for row in rows),
        spec.amounts[rows][:, foods],
        spec.may_hold[foods],
        spec.portions and replace(spec.portions, least=spec.portions.least[foods]),
        spec.energy and spec.energy._replace(amounts=spec.energy.amounts[foods]),
    )


def specification_of(scenario: Scenario, name: str, nutrients_left_out: Collection[str] = ()) -> Specification:
    """With the requirements and the foods in the order of the tables."""
    return _specification(scenario, name, _amounts(scenario), nutrients_left_out)


def _amounts(scenario: Scenario) -> Amounts:
    foods = scenario.array("commodities", "name")
    row = np.argsort(scenario.rows_named("nutrition", "commodity"))
    amounts = {("commodities", name): own for name, own in zip(foods, np.eye(len(foods)), strict=True)}
    for name in scenario.array("nutrients", "name"):
        amounts["nutrients", name] = np.nan_to_num(scenario.array("nutrition", name)[row]) / 100
    for name in scenario.array("food_groups", "name"):
        amounts["food_groups", name] = (scenario.array("commodities", "group") == name).astype(float)
    return amounts


def _specification(
    scenario: Scenario, name: str, amounts: Amounts, nutrients_left_out: Collection[str]
) -> Specification:
    foods = scenario.size("commodities")
    cells = _own_cells(scenario, name)
    may_hold = _named_foods(cells, amounts, foods) if cells else np.ones(foods, bool)
    named = zip(scenario.array("nutrients", "name"), scenario.array("nutrients", "priority"), strict=True)
    priority = dict(named) | dict.fromkeys(nutrients_left_out, "reported")
    requirements = tuple(_enforced(cells or _general_cells(scenario), priority))
    rows = np.array([amounts[requirement.about, requirement.name] for requirement in requirements], float).reshape(
        len(requirements), foods
    )
    is_fixed = scenario.settings.fixed_ration and not cells
    return Specification(
        name, requirements, rows, may_hold, None if is_fixed else _portions(scenario), _energy(scenario, amounts)
    )


def _energy(scenario: Scenario, amounts: Amounts) -> Energy | None:
    if (row := macronutrients(scenario).get("energy")) is None:
        return None
    name = scenario.array("nutrients", "name")[row]
    return Energy(name, amounts["nutrients", name])


def _enforced(cells: Iterable[Requirement], priority: dict[str, str]) -> Iterable[Requirement]:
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


def _general_cells(scenario: Scenario) -> Iterable[Requirement]:
    """Every cell that could hold a limit, blank or not. A fixed ration is left to the commodities' own."""
    suffixes = {"nutrients": "per_day", "commodities": "g", "food_groups": "g"}
    for table in ["commodities"] if scenario.settings.fixed_ration else suffixes:
        columns = f"min_{suffixes[table]}", f"max_{suffixes[table]}"
        cells = (scenario.array(table, column).tolist() for column in ("name", *columns))
        for row, (name, *figures) in enumerate(zip(*cells, strict=True)):
            for column, amount in zip(columns, figures, strict=True):
                yield Requirement(table, row, column, table, name, amount)


def _own_cells(scenario: Scenario, name: str) -> list[Requirement]:
    if not scenario.has("ration_limits"):
        return []
    return [
        Requirement("ration_limits", row, column, LIMIT_KINDS[cells["kind"]], cells["name"], cells[column])
        for row, cells in enumerate(scenario["ration_limits"].to_dict("records"))
        for column in ("min", "max")
        if cells["ration"] == name
    ]


def _named_foods(cells: list[Requirement], amounts: Amounts, foods: int) -> Flags:
    named = (amounts[cell.about, cell.name] for cell in cells if cell.about != "nutrients")
    return sum(named, np.zeros(foods)) > 0
