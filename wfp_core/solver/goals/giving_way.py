"""The same ration's specification, with another set of minimums counted in its share.

A minimum that is not counted has given way. It still counts towards coverage, and may keep a floor.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.control import Control
from wfp_core.solver.problem.rations import Rations, Requirement, Specification
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.stage import Stage, ration_program


@lru_cache(64)
def by_energy(spec: Specification) -> Specification | None:
    """Only energy counts, and the other essential minimums keep the floor. None if no need of energy is known.

    A ration with no minimum for energy, such as a fixed basket, needs the least that a full one holds.
    """
    if spec.energy is None:
        return None
    is_energy = spec.is_nutrient_minimum & np.array(
        [requirement.name == spec.energy.name for requirement in spec.requirements], bool
    )
    if is_energy.any():
        return _counting(spec, is_energy, is_essential(spec))
    lightest = best_diet(ration_program(Rations.alone(spec), Stage()), spec.energy.amounts, Control())
    if lightest is None or lightest.objective <= 0:
        return None
    need = Requirement("nutrients", -1, "min_per_day", "nutrients", spec.energy.name, lightest.objective)
    return by_energy(spec.with_requirement(need, spec.energy.amounts))


def by_the_rest(spec: Specification, is_within_reach: Flags) -> Specification:
    """From one `by_energy`: energy keeps the floor, and the essential minimums that these foods help with count."""
    return _counting(spec, spec.has_floor & spec.amounts[:, is_within_reach].any(axis=1), is_essential(spec))


def by_important(spec: Specification) -> Specification:
    """The important minimums count, and the essential ones keep the floor."""
    return _counting(spec, spec.is_important, is_essential(spec))


@lru_cache(64)
def with_foods_covered(spec: Specification) -> Specification:
    """With a second copy of each minimum of a food, which counts only towards coverage."""
    for row in np.flatnonzero(is_essential(spec) & ~spec.is_nutrient_minimum):
        spec = spec.with_requirement(spec.requirements[row]._replace(is_important=True), spec.amounts[row])
    return spec


def is_essential(spec: Specification) -> Flags:
    return spec.is_minimum & ~spec.is_important


def highest_share(spec: Specification, is_within_reach: Flags) -> float:
    """With any amount of these foods, and no others."""
    program = ration_program(Rations.alone(spec), Stage("share", essentials_only=True))
    barred: Floats = np.where(is_within_reach, 0.0, np.inf)
    diet = best_diet(program, barred, Control())
    return float(diet.values[len(barred)]) if diet else 0.0


def _counting(spec: Specification, is_counted: Flags, keeps_floor: Flags) -> Specification:
    gives_way = spec.is_minimum & ~is_counted
    flags = zip(spec.requirements, gives_way.tolist(), (gives_way & keeps_floor).tolist(), strict=True)
    return replace(
        spec, requirements=tuple(requirement._replace(is_important=a, has_floor=b) for requirement, a, b in flags)
    )
