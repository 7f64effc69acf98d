"""Fair shares: best coverage, after the camps that the network holds down have been given rations of their own.

Money is set aside to find those camps, so a short budget alone splits nothing. Camps that the money then keeps below
what the network allows them are put back together.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each
from wfp_core.solver.control import Control, Stopped
from wfp_core.solver.formulations import by_the_gram
from wfp_core.solver.goals.stages import (
    FULL_WITHIN,
    best_coverage,
    best_so_far,
    holds_down,
    keeping,
    raise_shares,
    within_funds,
)
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.rations import Rations, Rules
from wfp_core.solver.problem.reach import tolled_costs
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage, ration_program

A_LITTLE_MORE, ROUNDING = 1e-4, 1e-6
MOST_CAPACITIES_NAMED = 3
# What a caseload would do with a ration of its own, at the tolls.
_RISE, _STAY, _DIFFER = range(3)


@dataclass(frozen=True, eq=False)
class Reached:
    """`formulation` has the rations that `solution` is for.

    `held_by` gives, for each entry that the network holds down, the capacities that do. There are none if foods cannot
    get there at all, or the ration's own limits stand in the way.
    """

    formulation: Formulation
    solution: Solution | None
    held_by: dict[int, tuple[int, ...]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class _Split:
    """By entry, its `group` and the `level` that the network allows it."""

    group: Ints
    level: Floats
    reached: Reached


def fair_shares(formulation: Formulation, funds: Funds) -> Reached:
    flows, rations = by_the_gram(formulation), formulation.problem.rations
    is_by_the_gram = flows is formulation
    found: list[Reached] = []
    try:
        split = _split_by_network(flows, found, essentials_only=True)
        if split is None:
            return Reached(formulation, None)
        group, is_full = split.group, split.level > 1 - ROUNDING
        if rations.is_important.any() and is_full.any():
            further = _split_by_network(flows, [], essentials_only=False)
            group = _grouped(group, np.where(is_full, further.group, 0)) if further else group
        is_as_split = (group == split.group).all() and is_by_the_gram
        method = split.reached.formulation if is_as_split else formulation.regrouped(group)
        raised, held_by = split.reached.solution if is_as_split else None, split.reached.held_by
        if len(funds):
            *_, raised = raise_shares(by_the_gram(method), funds)
            lacks_money = raised.shares[method.problem.rations.ration] < split.level - ROUNDING
            merged = _grouped(rations.ration, np.where(lacks_money, -1, group))
            held_by = {entry: own for entry, own in held_by.items() if not lacks_money[entry]}
            if merged.max(initial=0) < group.max(initial=0):
                method, raised = method.regrouped(merged), None
        return Reached(method, best_coverage(method, funds, raised if is_by_the_gram else None), held_by)
    except Stopped:
        if not (found and is_by_the_gram and (last := found[-1].solution)):
            return Reached(formulation, best_so_far(formulation, funds))
        return replace(found[-1], solution=within_funds(found[-1].formulation.problem, last, funds), held_by={})


def _grouped(*keys: Ints) -> Ints:
    """Number the entries' distinct keys."""
    return np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1].ravel()


def _split_by_network(flows: Formulation, found: list[Reached], *, essentials_only: bool) -> _Split | None:
    """Raise the shares as best coverage does, but hold only the caseloads that could not rise on their own.

    Each plan on the way is added to `found`.
    """
    entries = len(flows.problem.rations.ration)
    level, is_rising, held_by = np.zeros(entries), np.ones(entries, bool), dict[int, tuple[int, ...]]()
    while True:
        problem = flows.problem
        group, first = problem.rations.ration, first_of_each(problem.rations.ration)
        shares = np.where(is_rising, 0.0, level)[first]
        stage = Stage("share", shares, is_rising[first], essentials_only=essentials_only)
        solution = flows.optimise(stage) if is_rising.all() else keeping(flows, stage)
        if solution is None:
            return None
        found.append(Reached(flows, solution, held_by))
        level = solution.shares[group]
        if solution.gap:
            raise Stopped
        if level[is_rising].min(initial=1.0) > 1 - FULL_WITHIN:
            return _Split(group, level, found[-1])
        is_holding = holds_down(problem, solution, is_rising[first])
        wish, kind = _wishes(problem, solution, is_holding, stage)
        regrouped = _grouped(group, wish, np.where(wish == _DIFFER, kind, 0))
        is_split = regrouped.max() > group.max()
        # A caseload that would choose other foods may raise the level for all, so none is held until it has.
        is_held = (wish == _STAY) & ~(wish == _DIFFER).any() if is_split else is_holding[group]
        held_by |= dict.fromkeys(np.flatnonzero(is_held).tolist(), _dearest(problem, solution))
        is_rising &= ~is_held
        if is_split:
            flows = flows.regrouped(regrouped)
        elif not is_rising.any():
            return _Split(group, level, found[-1])


def _dearest(problem: Problem, solution: Solution) -> tuple[int, ...]:
    borne = solution.duals.tolls * np.maximum(problem.network.capacities.mt, ROUNDING)
    order = np.argsort(-borne, kind="stable")[:MOST_CAPACITIES_NAMED]
    return tuple(order[borne[order] > 1e-3 * borne.sum()].tolist())


def _wishes(problem: Problem, solution: Solution, is_holding: Flags, stage: Stage) -> tuple[Ints, Ints]:
    """For each entry, its wish and its kind. Entries whose tolls are in proportion are of one kind, and wish alike."""
    rations = problem.rations
    tolls = tolled_costs(problem, np.zeros(problem.network.accounts.count), solution.duals.tolls).T[rations.point]
    largest = np.where(np.isfinite(tolls), tolls, 0.0).max(axis=1, keepdims=True, initial=0.0)
    # Tolls below this are left by breaking ties.
    is_tolled = largest > ROUNDING * problem.network.typical_cost
    relative = np.where(np.isfinite(tolls), tolls / np.where(is_tolled, largest, np.inf).clip(max=1e300), np.inf)
    kind = _grouped(rations.ration, *relative.round(6).T)
    wish = np.full(kind.max() + 1, _RISE)
    for entry in first_of_each(kind):
        if is_holding[ration := rations.ration[entry]]:
            own = solution.grams[ration], float(solution.shares[ration])
            wish[kind[entry]] = _wish(rations.rules[ration], relative[entry], *own, stage.essentials_only)
    return wish[kind], kind


def _wish(rules: Rules, tolls: Floats, grams: Floats, share: float, essentials_only: bool) -> int:
    def least_toll(level: float) -> float:
        program = ration_program(Rations.alone(rules), Stage("cost", level, essentials_only=essentials_only))
        diet = best_diet(program, tolls, Control())
        return diet.objective if diet else np.inf

    now = least_toll(share * (1 - ROUNDING**1.5))
    if least_toll(share + A_LITTLE_MORE) <= now + ROUNDING:
        return _RISE
    is_given = (grams > 0) & np.isfinite(tolls)
    return _DIFFER if grams[is_given] @ tolls[is_given] > now * (1 + A_LITTLE_MORE) + ROUNDING else _STAY
