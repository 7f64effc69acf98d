"""Portions, steps and a most number of foods that leave no ration."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from wfp_core.analysis.diagnosis.change import Cell, Change
from wfp_core.analysis.diagnosis.diets import Diet
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.scenario.model import Scenario
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.integer.choosing import Cut, RationChoice
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.programs.stage import Stage, ration_program
from wfp_core.wording import count, number

FEW_MORE_FOODS = 5
MOST_WORK = 3.0


class Obstacle(NamedTuple):
    cause: str
    change: Change


def portion_obstacle(scenario: Scenario, diets: list[Diet], inquiry: Inquiry) -> Obstacle | None:
    """For `diets` that exist by the gram. The first change that works: a few more foods, no step, nothing whole."""
    control = inquiry.control(0.0, MOST_WORK)

    def all_exist(**portions: Any) -> bool:
        return all(_exists_whole(diet, control, portions) for diet in diets)

    try:
        if all_exist():
            return None
        most = int(scenario.settings.max_foods or 0)
        for more in range(most + 1, most + 1 + FEW_MORE_FOODS) if most else ():
            if all_exist(most_foods=more):
                cause = f"No ration of at most {count(more - 1, 'food')} meets all the limits."
                return Obstacle(cause, Change(f"Allow {more} foods.", settings={"max_foods": more}))
        if (step := scenario.settings.step_g) and all_exist(step=0.0):
            cause = f"No ration in steps of {number(step)} g meets all the limits."
            return Obstacle(cause, Change("Clear the step.", settings={"step_g": None}))
    except UNDECIDED:
        return None
    foods = range(scenario.size("commodities"))
    cells = tuple(Cell.at(scenario, "commodities", row, "portion_g", math.nan) for row in foods)
    settings = {"max_foods": None, "step_g": None}
    change = Change("Clear the portions, the step and the most foods.", cells, settings=settings)
    return Obstacle("No ration in these portions meets all the limits.", change)


def _exists_whole(diet: Diet, control: Control, changed: dict[str, Any]) -> bool:
    if diet.spec.portions is None:
        return True
    alone = Rations.alone(replace(diet.needs, portions=replace(diet.spec.portions, **changed)))
    choice = RationChoice(alone, ration_program(alone, Stage()), 1.0, [Cut(diet.barred[None, :], 0.0)])
    return choice.best(control, work=0.0) is not None
