"""Fair shares: best coverage, after the camps that the network holds down have been given rations of their own.

Money is set aside to find those camps, so a short budget alone splits nothing. Camps that the money then keeps below
what the network allows them are put back together.
"""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from wfp_core.arrays import Floats, Ints, first_of_each, grouped
from wfp_core.solver.control import Stopped
from wfp_core.solver.formulations import by_the_gram
from wfp_core.solver.goals.stages import (
    FULL_WITHIN,
    MANY_CASELOADS,
    SAME_SHARE,
    best_coverage,
    best_so_far,
    cut_to_fit,
    holds_down,
    keeping,
    raise_shares,
    unproved,
)
from wfp_core.solver.goals.wishes import ROUNDING, Wish, wishes_at
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage

MOST_CAPACITIES_NAMED = 3
# Among many caseloads, a basket for each would be of no use to hand out, and take minutes to find.
# Each ration then gains only a few for those who want other foods, and only once.
BASKETS_FOR_MANY = 3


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
    flows = by_the_gram(formulation)
    rations = formulation.problem.rations
    is_by_the_gram = flows is formulation
    found: list[Reached] = []
    try:
        split = _split_by_network(flows, found, essentials_only=True)
        if split is None:
            return Reached(formulation, None)
        group = split.group
        is_full = split.level > 1 - ROUNDING
        if rations.is_important.any() and is_full.any():
            further = _split_by_network(flows, [], essentials_only=False)
            group = grouped(group, np.where(is_full, further.group, 0)) if further else group
        is_as_split = (group == split.group).all() and is_by_the_gram
        method = split.reached.formulation if is_as_split else formulation.regrouped(group)
        raised = split.reached.solution if is_as_split else None
        held_by = split.reached.held_by
        if len(funds):
            *_, raised = raise_shares(by_the_gram(method), funds)
            found.append(Reached(method, raised))
            if raised.gap:
                raise Stopped
            lacks_money = raised.shares[method.problem.rations.ration] < split.level - ROUNDING
            merged = grouped(rations.ration, np.where(lacks_money, -1, group))
            held_by = {entry: own for entry, own in held_by.items() if not lacks_money[entry]}
            if merged.max(initial=0) < group.max(initial=0):
                method = method.regrouped(merged)
                raised = None
        return Reached(method, best_coverage(method, funds, raised if is_by_the_gram else None), held_by)
    except Stopped:
        return _best_so_far(formulation, funds, found)


def _best_so_far(formulation: Formulation, funds: Funds, found: list[Reached]) -> Reached:
    """The latest of the plans with the highest lowest share. Until the camps are split, no share is ruled out."""
    plans = [(each.formulation, each.solution) for each in found if each.solution]
    if formulation.problem.rations.are_whole:  # rounding takes time, and needs flows by arc
        plans = [(method, plan) for method, plan in plans[-1:] if plan.path_flows is None]
    funded = [(method, cut_to_fit(method.problem, plan, funds)) for method, plan in plans]
    with suppress(Stopped):
        funded.insert(0, (formulation, best_so_far(formulation, funds)))
    if not funded:
        raise Stopped
    highest = max(plan.lowest_share for _, plan in funded)
    method, plan = next(pair for pair in reversed(funded) if pair[1].lowest_share > highest - SAME_SHARE)
    return Reached(method, unproved(plan, 1 - plan.lowest_share))


def _split_by_network(flows: Formulation, found: list[Reached], *, essentials_only: bool) -> _Split | None:
    """Raise the shares as best coverage does, but hold only the caseloads that could not rise on their own.

    Each plan on the way is added to `found`.
    """
    entries = len(flows.problem.rations.ration)
    level = np.zeros(entries)
    is_rising = np.ones(entries, bool)
    held_by = dict[int, tuple[int, ...]]()
    most_baskets = BASKETS_FOR_MANY if entries > MANY_CASELOADS else None
    while True:
        problem = flows.problem
        group = problem.rations.ration
        first = first_of_each(problem.rations.ration)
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
        wish, basket = wishes_at(problem, solution, is_holding, essentials_only).granted(most_baskets)
        regrouped = grouped(group, wish, basket)
        if most_baskets and (basket >= 0).any():
            most_baskets = 0
        is_split = regrouped.max() > group.max()
        # A caseload that would choose other foods may raise the level for all, so none is held until it has.
        is_held = (wish == Wish.STAY) & (basket < 0).all() if is_split else is_holding[group]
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
