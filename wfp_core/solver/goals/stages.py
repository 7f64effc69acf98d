"""Least cost and best coverage, each as a sequence of stages."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, totals
from wfp_core.solver.control import LostPlan, SolverFailure, Stopped
from wfp_core.solver.formulations.integer.rounding_down import rounded_down
from wfp_core.solver.goals.tiers import FULL_WITHIN, Tier, tiers_of
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.coupling import Coupling
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage

# A later stage keeps an earlier one's optimum exactly or, if rounding makes that infeasible, to within one of these.
KEPT_WITHIN = (0.0, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7)
# Among many caseloads and several rations, the last ten-millionth of a share is worth more than GLOP can resolve.
MANY_CASELOADS = 200
LOOSELY_KEPT_WITHIN = (1e-7, 1e-6)
# A share this small is made of rounding. To keep it, every other would have to give up more.
ONLY_ROUNDING = 1e-7
# Shares this close differ only by what the stages gave up on the way, so the later plan is the better one.
SAME_SHARE = 1e-5
# A ration holds the level down if it bears this much of the level's dual. One that bears less is found a stage later.
HOLDS_DOWN = 1e-4
# A small ration bears little even when it pays the same prices. Left to rise, it would live on others' rounding.
HOLDS_DOWN_FOR_ITS_SIZE = 1e-5


def least_cost(formulation: Formulation, funds: Funds) -> Solution | None:
    """The cheapest full rations that the funding allows month by month. They pass its total only if all do."""
    network = formulation.problem.network
    if funds.total is None:
        return formulation.optimise(Stage(funds=funds))
    # Soft limits and weights give way to the total, and only then does it need a row.
    if (network.limits.is_soft.any() or network.accounts.are_weighted) and (
        within := formulation.optimise(Stage(funds=funds))
    ):
        return within
    ceiling = funds.total - network.fixed_cost
    return formulation.optimise(Stage(funds=funds.without_total, ceiling=ceiling, counts_only_money=True))


def has_any_plan(formulation: Formulation, funds: Funds) -> bool:
    """However small the rations. Only a lower bound or a fixed cost can rule that out."""
    stage = replace(short_of_full(funds), counts_only_money=True)
    return bool((Coupling(formulation.problem.network, stage).most >= 0).all() or formulation.optimise(stage))


def short_of_full(funds: Funds) -> Stage:
    return Stage(shares=0.0, funds=funds, essentials_only=True)


def best_coverage(formulation: Formulation, terms: Stage, raised: Solution | None = None) -> Solution:
    """The highest shares, tier by tier; then the best mean coverage of nutrients; then the least cost.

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
        best = best or keeping(formulation, terms)  # if every target is 0
        if len(rations.coverage.requirement):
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
        if partial and partial.lowest_share > to_beat:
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
        lost = np.where(
            is_loose & (shares > rations.target - loss), loss / 100, loss
        )  # so that a full ration stays full
        kept = replace(
            stage,
            shares=shares * (1 - lost),
            coverage=stage.coverage * (1 - loss),
            floors=stage.floors * (1 - loss),
            levels=(stage.levels[0] * (1 - loss), stage.levels[1]),
        )
        with suppress(SolverFailure):
            if found := formulation.optimise(kept):
                return found
    raise LostPlan


def raise_shares(formulation: Formulation, terms: Stage) -> Iterator[Solution]:
    """Leximin, tier by tier: raise the lowest shares together, hold those that can go no higher, and go on."""
    rations = formulation.problem.rations
    shares = np.zeros(len(rations))
    for caps in tiers_of(rations):
        tier = Tier(rations.highest(caps), shares)
        while tier.is_open.any():
            rising = tier.rising
            solution = keeping(
                formulation, replace(terms, aim="share", shares=shares, rising=rising, levels=tier.levels)
            )
            yield solution
            shares = solution.shares
            if not tier.reach(shares[rising][0]):
                tier.hold(holds_down(formulation.problem, solution, rising))


def holds_down(problem: FlowProblem, solution: Solution, rising: Flags) -> Flags:
    """A minimum with a dual binds in every optimum, so its ration cannot pass the level."""
    rations = problem.rations
    duals = np.where(rations.is_minimum, solution.duals.requirements, 0.0)
    borne = np.where(rising, totals(rations.ration_of_requirement, duals, len(rations)), -np.inf)
    for_its_size = borne / rations.size
    is_plain = borne >= min(HOLDS_DOWN * borne[rising].sum(), borne.max())
    return is_plain | (for_its_size > HOLDS_DOWN_FOR_ITS_SIZE * for_its_size[is_plain].max())


def cut_to_fit(problem: FlowProblem, solution: Solution, funds: Funds) -> Solution | None:
    """From a plan by the gram, one within the funds, and with whole rations if they must be.

    None if that breaks a limit, as it may where they do not allow less, and for a plan whose lumps are relaxed.
    """
    network = problem.network
    fixed = funds.drawn(network.spent_regardless(solution.flows))
    drawn = funds.drawn(solution.spent(problem)) - fixed
    left = funds.most - fixed
    if (left < 0).any() or problem.has_lumps:
        return None
    funded = solution.scaled(float((left[drawn > left] / drawn[drawn > left]).min(initial=1.0)), network)
    cut = rounded_down(problem, funded) if problem.rations.are_whole else funded
    return cut if network.limits.is_capacity.all() or cut.fits(problem, Funds()) else None
