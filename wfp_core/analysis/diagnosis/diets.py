"""The rations on their own: each one's specification, and the foods that can reach everyone on it."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from wfp_core.arrays import Flags, Floats, rows_where
from wfp_core.solver.compiling import Compiled
from wfp_core.solver.compiling.rations import compile_rations
from wfp_core.solver.control import Control
from wfp_core.solver.problem.rations import Rations, Specification
from wfp_core.solver.problem.reach import landed_costs
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.glop import Optimum
from wfp_core.solver.programs.stage import Stage, ration_program


@dataclass(frozen=True, eq=False)
class Diet:
    """`barred` is infinite for a food that it cannot have, and otherwise 0. `feeds` is by caseload.

    `spec` is as the tables have it, and must be met up to the `target`.
    """

    spec: Specification
    barred: Floats
    feeds: Flags
    target: float = 1.0

    @property
    def needs(self) -> Specification:
        return at_target(self.spec, self.target)

    def exists(self, control: Control) -> bool:
        return best_alone(self.needs, self.barred, control) is not None


def at_target(spec: Specification, target: float) -> Specification:
    """With this share of each minimum. Maximums stay."""
    if target == 1:
        return spec
    if target == 0:
        return spec.without(rows_where(spec.is_minimum))
    scaled = (each._replace(amount=each.amount * target) if each.is_minimum else each for each in spec.requirements)
    return replace(spec, requirements=tuple(scaled))


def best_alone(spec: Specification, per_gram: Floats, control: Control, stage: Stage | None = None) -> Optimum | None:
    return best_diet(ration_program(Rations.alone(spec), stage or Stage()), per_gram, control)


def reach_of(compiled: Compiled) -> Flags:
    """By food and caseload, whatever the capacities."""
    return np.isfinite(landed_costs(compiled.problem))[:, compiled.problem.rations.point]


def diets_of(compiled: Compiled) -> list[Diet]:
    """Periods in which a ration has the same foods and target share one. Caseloads that no food reaches have none."""
    rations = compiled.problem.rations
    reach = reach_of(compiled)
    is_reached = reach.any(axis=0)
    found: dict[tuple[str, bytes, float], Diet] = {}
    for ration, spec in enumerate(rations.specs):
        if (feeds := (rations.ration == ration) & is_reached).any():
            barred = np.where(reach[:, feeds].all(axis=1) & spec.may_hold, 0.0, np.inf)
            target = float(rations.target[ration])
            key = spec.name, barred.tobytes(), target
            found[key] = Diet(spec, barred, feeds | found[key].feeds if key in found else feeds, target)
    return list(found.values())


def each_has_a_diet(compiled: Compiled, is_chosen: Flags, control: Control) -> bool:
    """Whether each chosen caseload could have a ration of its own, from the foods that reach it."""
    rations = compiled.problem.rations
    kinds = np.unique(np.vstack([rations.ration, reach_of(compiled)])[:, is_chosen], axis=1)
    needs = [at_target(spec, target) for spec, target in zip(rations.specs, rations.target, strict=True)]
    return all(
        best_alone(needs[ration], np.where(reach, 0.0, np.inf), control) is not None
        for ration, *reach in kinds.T.tolist()
    )


def asking_less(compiled: Compiled, nutrients_left_out: Collection[str], kept: Flags | None = None) -> Compiled:
    """The same network, without the minimums of some nutrients and for only the `kept` caseloads."""
    kept = np.ones(len(compiled.caseloads), bool) if kept is None else kept
    if kept.all() and not nutrients_left_out:
        return compiled
    caseloads = compiled.caseloads[kept]
    problem = replace(
        compiled.problem, rations=compile_rations(compiled.scenario, caseloads, compiled.labels, nutrients_left_out)
    )
    return replace(compiled, problem=problem, caseloads=caseloads, is_served=compiled.is_served[kept])
