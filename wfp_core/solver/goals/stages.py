"""Least cost and best coverage, each as a sequence of stages."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, totals
from wfp_core.solver.control import LostPlan, SolverFailure, Stopped
from wfp_core.solver.formulations.whole_rations.rounding_down import rounded_down
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage

# A later stage keeps an earlier one's optimum exactly or, if rounding makes that infeasible, to within one of these.
KEPT_WITHIN = (0.0, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7)
# Among many caseloads and several rations, the last ten-millionth of a share is worth more than GLOP can resolve.
MANY_CASELOADS = 200
LOOSELY_KEPT_WITHIN = (1e-7, 1e-6)
FULL_WITHIN = 1e-8
# A share this small is made of rounding. To keep it, every other would have to give up more.
ONLY_ROUNDING = 1e-7
# Shares this close differ only by what the stages gave up on the way, so the later plan is the better one.
SAME_SHARE = 1e-5
# A ration holds the level down if it bears this much of the level's dual. One that bears less is found a stage later.
HOLDS_DOWN = 1e-4
# A small ration bears little even when it pays the same tolls. Left to rise, it would live on the large ones' rounding.
HOLDS_DOWN_FOR_ITS_SIZE = 1e-5


def least_cost(formulation: Formulation, funds: Funds) -> Solution | None:
    """The cheapest full rations that the funding allows month by month. They may cost more than its total."""
    return formulation.optimise(Stage(funds=funds.without_total, ceiling=funds.total))


def short_of_full(funds: Funds) -> Stage:
    return Stage(shares=0.0, funds=funds, essentials_only=True)


def best_coverage(formulation: Formulation, terms: Stage, raised: Solution | None = None) -> Solution:
    """The highest shares, the lowest first; then the best mean coverage of nutrients; then the least cost.

    For when there is no full plan. `terms` has the funds, floors and bounds. `raised` has those shares already.
    """
    best = raised
    gap = 0.0
    rations = formulation.problem.rations
    room_left = 1.0  # what the step under way could still gain, at most, as a share of its optimum
    try:
        for best in () if raised else raise_shares(formulation, terms):
            gap = gap or best.gap
            room_left = 1 - best.lowest_share
        if best is None:
            raise LostPlan
        if len(rations.covered):
            room_left = 1 - rations.mean_coverage(best.grams)
            best = keeping(formulation, terms.keeping("coverage", best.shares))
            gap = gap or best.gap
        coverage = rations.mean_coverage(best.grams)
        room_left = 1.0
        best = keeping(formulation, terms.keeping("cost", best.shares, coverage=coverage))
        return replace(best, gap=min(gap or best.gap, 1.0))
    except Stopped:
        return best_so_far(formulation, terms.funds, best and replace(best, gap=gap or room_left))


def best_so_far(formulation: Formulation, funds: Funds, best: Solution | None = None) -> Solution:
    """For a solve that was stopped. The gap is that of the first step that is not proved."""
    to_beat = best.lowest_share + SAME_SHARE if best else 0.0
    if formulation.partial and formulation.partial.lowest_share > to_beat:
        partial = cut_to_fit(formulation.problem, formulation.partial, funds)
        if partial.lowest_share > to_beat:
            best = replace(partial, gap=1 - partial.lowest_share / (formulation.highest_share or 1.0))
    if best is None:
        raise Stopped
    return unproved(best, best.gap)


def unproved(solution: Solution, gap: float) -> Solution:
    """A step with nothing left to gain is done, and of the next one nothing is known."""
    return replace(solution, gap=gap if FULL_WITHIN < gap < 1 else 1.0)


def keeping(formulation: Formulation, stage: Stage) -> Solution:
    """The optimum of a stage that keeps what an earlier one reached, and so must have one."""
    rations = formulation.problem.rations
    shares = np.where(np.asarray(stage.shares) > ONLY_ROUNDING, stage.shares, 0.0)
    is_loose = len(rations) > 1 and len(rations.ration) > MANY_CASELOADS
    for loss in LOOSELY_KEPT_WITHIN if is_loose else KEPT_WITHIN:
        lost = np.where(is_loose & (shares > 1 - loss), loss / 100, loss)  # so that a full ration stays full
        kept = replace(
            stage, shares=shares * (1 - lost), coverage=stage.coverage * (1 - loss), floors=stage.floors * (1 - loss)
        )
        with suppress(SolverFailure):
            if found := formulation.optimise(kept):
                return found
    raise LostPlan


def raise_shares(formulation: Formulation, terms: Stage) -> Iterator[Solution]:
    """Raise all shares together, hold those that can go no higher, and raise the rest again."""
    rising = np.ones(len(formulation.problem.rations), bool)
    solution = keeping(formulation, replace(terms, aim="share", shares=0.0, rising=rising))
    while True:
        yield solution
        if solution.shares[rising].min(initial=1.0) > 1 - FULL_WITHIN:
            return
        rising = rising & ~holds_down(formulation.problem, solution, rising)
        if not rising.any():
            return
        solution = keeping(formulation, replace(terms, aim="share", shares=solution.shares, rising=rising))


def holds_down(problem: Problem, solution: Solution, rising: Flags) -> Flags:
    """A minimum with a dual binds in every optimum, so its ration cannot pass the level."""
    rations = problem.rations
    duals = np.where(rations.is_minimum, solution.duals.limits, 0.0)
    borne = np.where(rising, totals(rations.ration_of_limit, duals, len(rations)), -np.inf)
    for_its_size = borne / rations.size
    is_plain = borne >= min(HOLDS_DOWN * borne[rising].sum(), borne.max())
    return is_plain | (for_its_size > HOLDS_DOWN_FOR_ITS_SIZE * for_its_size[is_plain].max())


def cut_to_fit(problem: Problem, solution: Solution, funds: Funds) -> Solution:
    """From a plan by the gram, one within the funds, and with whole rations if they must be."""
    drawn = funds.drawn(problem.network.spent(solution.flows))
    is_over = drawn > funds.limits
    funded = solution.scaled(float((funds.limits[is_over] / drawn[is_over]).min(initial=1.0)))
    return rounded_down(problem, funded) if problem.rations.are_whole else funded
