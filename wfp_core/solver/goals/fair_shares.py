"""Fair shares: the order in which caseloads are levelled, and what becomes of the levels.

Money is set aside at first, to find the camps that the network holds down. So a short budget alone splits nothing.
"""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from wfp_core.arrays import Ints, grouped
from wfp_core.solver.control import Stopped
from wfp_core.solver.formulations import by_the_gram
from wfp_core.solver.goals.levelling import Levelling
from wfp_core.solver.goals.stages import (
    SAME_SHARE,
    best_so_far,
    cut_to_fit,
    keeping,
    raise_shares,
    short_of_full,
    unproved,
)
from wfp_core.solver.goals.tiers import FULL_WITHIN, tiers_of
from wfp_core.solver.goals.whole_shares import briefly, whole_shares
from wfp_core.solver.goals.wishes import ROUNDING, leftovers_within_reach
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Formulation, Solution

# Baskets that the network does not call for must add this much to some share, or save this much of the cost.
WORTH_MORE_BASKETS = 0.01
MOST_SPLITS_FOR_LEFTOVERS = 3


@dataclass(frozen=True, eq=False)
class Reached:
    """`formulation` has the rations that `solution` is for.

    `held_by` gives, for each entry that the network holds down, the limits that do. There are none if foods cannot
    get there at all, or the ration's own limits stand in the way. Money holds down those that `lack_money`.
    """

    formulation: Formulation
    solution: Solution | None
    held_by: dict[int, tuple[int, ...]] = field(default_factory=dict)
    lack_money: frozenset[int] = frozenset()
    is_cheapest_full: bool = False


def fair_shares(formulation: Formulation, funds: Funds) -> Reached:
    found: list[Reached] = []
    try:
        levelling = _levelled(formulation, funds, found)
        levelled = levelling.standing.copy()
        levelling.raise_the_rest()
        levelling.split_by_important()
        levelling, solution = _using_leftovers(levelling, len(formulation.problem.rations))
        method = levelling.formulation()
        if formulation.problem.is_integer:
            found.append(Reached(method, solution))
            method, solution = whole_shares(formulation, levelling, levelled, solution)
        reached = Reached(method, solution, levelled.held_by, frozenset(np.flatnonzero(levelled.lacks_money).tolist()))
    except Stopped:
        reached = _best_so_far(formulation, funds, found)
    return reached


def _levelled(formulation: Formulation, funds: Funds, found: list[Reached]) -> Levelling:
    """Those whom money holds below what the network allows share one basket again, unless that costs them much."""
    rations = formulation.problem.rations

    @cache
    def alike() -> Solution:
        """With one tier, the first plan already has the lowest share."""
        brief = briefly(formulation)
        terms = short_of_full(funds)
        if not rations.target.all():
            return keeping(brief, terms)
        plans = raise_shares(brief, terms)
        return next(plans) if len(list(tiers_of(rations))) == 1 else list(plans)[-1]

    def levelling(within: Funds, group: Ints) -> Levelling:
        made = Levelling(by_the_gram(formulation), within, group, alike, lambda *plan: found.append(Reached(*plan)))
        made.raise_shares()
        return made

    by_network = levelling(Funds(), rations.ration)
    if not len(funds) or by_network.is_funded_by(funds):
        return by_network
    network = by_network.standing
    finest = grouped(network.group, rations.distribution)
    apart = levelling(funds, finest)
    lacks_money = apart.standing.lacks_money & (apart.standing.level < network.level - ROUNDING)
    group = grouped(rations.ration, np.where(lacks_money, -1, network.group))
    is_as_fine = group.max() == finest.max() == grouped(group, finest).max()
    best = apart if is_as_fine else _simpler(levelling(funds, group), apart)
    # Stock that only some camps can get would spare money for all.
    leftovers = leftovers_within_reach(best.flows.problem, best.latest[1]) if best.latest else ()
    finer = grouped(best.standing.group, *leftovers)
    return _simpler(best, levelling(funds, finer)) if finer.max() > best.standing.group.max() else best


def _simpler(fewer_baskets: Levelling, more_baskets: Levelling) -> Levelling:
    gain = more_baskets.standing.level - fewer_baskets.standing.level
    return more_baskets if gain.max() > WORTH_MORE_BASKETS else fewer_baskets


def _using_leftovers(levelling: Levelling, usual_baskets: int) -> tuple[Levelling, Solution]:
    """Once baskets differ anyway, a camp that cannot get a food that is in stock does not keep it from the others."""
    solution = levelling.covered()
    for _ in range(MOST_SPLITS_FOR_LEFTOVERS if levelling.standing.groups > usual_baskets else 0):
        trial = levelling.trial()
        trial.standing.split(*leftovers_within_reach(levelling.flows.problem, solution))
        if solution.gap or trial.standing.groups == levelling.standing.groups:
            break
        cheaper = trial.covered()
        if cheaper.gap or cheaper.cost > solution.cost * (1 - WORTH_MORE_BASKETS):
            break
        levelling = trial
        solution = cheaper
    return levelling, solution


def with_shares_of_everything(reached: Reached, problem: FlowProblem) -> Reached:
    """A share that is reported is of all the essential minimums, whichever have given way."""
    if (solution := reached.solution) is None:
        return reached
    rations = reached.formulation.problem.rations
    plain = problem.rations.regrouped(rations.ration)
    is_plain = np.array([own is usual for own, usual in zip(rations.specs, plain.specs, strict=True)])
    given = plain.shares_given(solution.grams)
    shares = np.where(is_plain, solution.shares, np.where(given > FULL_WITHIN, given, 0.0))
    return replace(reached, solution=replace(solution, shares=shares))


def _best_so_far(formulation: Formulation, funds: Funds, found: list[Reached]) -> Reached:
    """The latest of the plans with the highest lowest level. Until the camps are split, no share is ruled out."""
    plans = [(each.formulation, each.solution) for each in found if each.solution]
    if formulation.problem.rations.are_whole:  # rounding takes time, and needs flows by arc
        plans = [(method, plan) for method, plan in plans[-1:] if plan.path_flows is None]
    funded = [(method, cut) for method, plan in plans if (cut := cut_to_fit(method.problem, plan, funds))]
    with suppress(Stopped):
        funded.insert(0, (formulation, best_so_far(formulation, funds)))
    if not funded:
        raise Stopped
    highest = max(plan.lowest_share for _, plan in funded)
    method, plan = next(pair for pair in reversed(funded) if pair[1].lowest_share > highest - SAME_SHARE)
    return Reached(method, unproved(plan, 1 - plan.lowest_share))
