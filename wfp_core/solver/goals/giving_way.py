"""The same ration's rules, with another set of minimums counted in its share.

A minimum that is not counted has given way. It still counts towards coverage, and may keep a floor.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.control import Control
from wfp_core.solver.problem.rations import Limit, Rations, Rules
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.stage import Stage, ration_program


@lru_cache(64)
def by_energy(rules: Rules) -> Rules | None:
    """Only energy counts, and the other essential minimums keep the floor. None if no need of energy is known.

    A ration with no minimum for energy, such as a fixed basket, needs the least that a full one holds.
    """
    if rules.energy is None:
        return None
    is_energy = rules.is_nutrient_minimum & np.array([limit.name == rules.energy.name for limit in rules.limits], bool)
    if is_energy.any():
        return _counting(rules, is_energy, is_essential(rules))
    lightest = best_diet(ration_program(Rations.alone(rules), Stage()), rules.energy.amounts, Control())
    if lightest is None or lightest.objective <= 0:
        return None
    need = Limit("nutrients", -1, "min_per_day", "nutrients", rules.energy.name, lightest.objective)
    return by_energy(rules.with_limit(need, rules.energy.amounts))


def by_the_rest(rules: Rules, is_within_reach: Flags) -> Rules:
    """From rules `by_energy`: energy keeps the floor, and the essential minimums that these foods help with count."""
    return _counting(rules, rules.has_floor & rules.amounts[:, is_within_reach].any(axis=1), is_essential(rules))


def by_important(rules: Rules) -> Rules:
    """The important minimums count, and the essential ones keep the floor."""
    return _counting(rules, rules.is_important, is_essential(rules))


@lru_cache(64)
def with_foods_covered(rules: Rules) -> Rules:
    """With a second copy of each minimum of a food, which counts only towards coverage."""
    for row in np.flatnonzero(is_essential(rules) & ~rules.is_nutrient_minimum):
        rules = rules.with_limit(rules.limits[row]._replace(is_important=True), rules.amounts[row])
    return rules


def is_essential(rules: Rules) -> Flags:
    return rules.is_minimum & ~rules.is_important


def highest_share(rules: Rules, is_within_reach: Flags) -> float:
    """With any amount of these foods, and no others."""
    program = ration_program(Rations.alone(rules), Stage("share", essentials_only=True))
    barred: Floats = np.where(is_within_reach, 0.0, np.inf)
    diet = best_diet(program, barred, Control())
    return float(diet.values[len(barred)]) if diet else 0.0


def _counting(rules: Rules, is_counted: Flags, keeps_floor: Flags) -> Rules:
    gives_way = rules.is_minimum & ~is_counted
    flags = zip(rules.limits, gives_way.tolist(), (gives_way & keeps_floor).tolist(), strict=True)
    return replace(rules, limits=tuple(limit._replace(is_important=a, has_floor=b) for limit, a, b in flags))
