"""Fair shares in whole rations, once the groups and their levels by the gram are known."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Floats, first_of_each
from wfp_core.solver.control import SolverFailure, Stopped
from wfp_core.solver.formulations import by_the_gram
from wfp_core.solver.formulations.integer import IntegerChoices
from wfp_core.solver.formulations.integer.benders import Benders, Known
from wfp_core.solver.formulations.integer.choosing import bounds_of
from wfp_core.solver.formulations.integer.one_at_a_time import OneAtATime
from wfp_core.solver.goals.levelling import Levelling
from wfp_core.solver.goals.stages import SAME_SHARE, best_coverage, keeping, short_of_full, unproved
from wfp_core.solver.goals.standing import Standing
from wfp_core.solver.goals.tiers import FULL_WITHIN
from wfp_core.solver.problem.rations import Portions, Rations
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage

# Up to this many rations are chosen together, and so can be proved the best. So are any number under limits
# that do not allow less, since one ration alone cannot then be rounded down.
FEW_RATIONS = 4
# Among more, the lowest are chosen again together if they fall this far below their level by the gram.
NEAR_ENOUGH = 0.005
SAME_LEVEL = 0.01
MOST_LEVELS_CHOSEN_AGAIN = 3
PATIENCE_AMONG_MANY = 2.0
MOST_CHEAPENED = 8


def whole_shares(
    original: Formulation, levelling: Levelling, levelled: Standing, model: Solution
) -> tuple[Formulation, Solution]:
    """`levelled` is the standing in which shares or energy were levelled, and `model` the final plan by the gram."""
    own = original.problem.rations
    standing = Standing.at_nothing(own, levelling.standing.group)
    standing.specs = np.where(levelled.lacks_foods, levelled.specs, standing.specs)
    first = first_of_each(standing.group)
    flows = levelling.formulation().with_rations(standing.rations(own))
    terms = short_of_full(levelling.funds)
    if len(first) <= FEW_RATIONS or flows.problem.has_lumps or not flows.problem.network.limits.allow_less:
        method = IntegerChoices(flows, original.control)
        floors = (levelled.floor * levelled.lacks_foods)[first]
        if floors.any() or len(first) > FEW_RATIONS:
            method.known = Known(levelling.alike().grams[own.ration[first]])
        return method, best_coverage(method, replace(terms, floors=floors))

    alike = levelling.alike()
    targets = np.where(levelled.topped_up, levelled.floor, levelled.level)[first]
    terms = replace(terms, floors=alike.lowest_share)
    search = OneAtATime(flows, terms, replace(model, shares=targets))
    grams = search.from_the_model()
    if own.regrouped(standing.group).shares_given(grams).min() < alike.lowest_share - SAME_SHARE:
        grams = search.from_whole(alike.grams[own.ration[first]])
    grams = search.handing_out_the_rest(_lowest_raised(flows, terms, grams, targets))
    rations = flows.problem.rations
    shares = rations.shares_given(grams)
    solution = _cheapened(flows, terms.keeping("cost", shares, coverage=rations.mean_coverage(grams)), grams)
    return flows, unproved(solution, _first_gap(shares, targets))


def briefly(formulation: Formulation) -> Formulation:
    """For a stage that only guides the plan."""
    is_integer = formulation.problem.is_integer
    return (
        IntegerChoices(by_the_gram(formulation), formulation.control, PATIENCE_AMONG_MANY)
        if is_integer
        else formulation
    )


def _lowest_raised(flows: Formulation, terms: Stage, grams: Floats, targets: Floats) -> Floats:
    """Rations at one level draw on the same scarce things, so they are chosen together while the others stay."""
    rations = flows.problem.rations
    is_tried = np.zeros(len(rations), bool)
    for _ in range(MOST_LEVELS_CHOSEN_AGAIN):
        is_low = (rations.shares_given(grams) < targets - NEAR_ENOUGH) & ~is_tried
        if not is_low.any():
            break
        rising = ~is_tried & (abs(targets - targets[is_low].min()) < SAME_LEVEL)
        is_tried |= rising
        found = _chosen_again(flows, replace(terms, aim="share", rising=rising), grams, rising)
        if found is not None and rations.shares_given(found)[rising].min() > rations.shares_given(grams)[rising].min():
            grams = found
    return grams


def _cheapened(flows: Formulation, kept: Stage, grams: Floats) -> Solution:
    """Keeping the shares and the coverage, the largest rations in turn are chosen again for their cost alone."""
    rations = flows.problem.rations

    def delivered(choice: Floats) -> Solution:
        return keeping(flows, replace(kept, bounds=bounds_of(rations, choice)))

    best = delivered(grams)
    loosely = replace(kept, shares=kept.shares * (1 - FULL_WITHIN), coverage=kept.coverage * (1 - FULL_WITHIN))
    with suppress(Stopped):
        for ration in np.argsort(-rations.size, kind="stable")[:MOST_CHEAPENED]:
            is_free = np.arange(len(rations)) == ration
            if (found := _chosen_again(flows, loosely, best.grams, is_free)) is not None:
                with suppress(SolverFailure):
                    best = min(best, delivered(found), key=lambda each: each.objective(flows.problem, kept))
    return best


def _chosen_again(flows: Formulation, stage: Stage, grams: Floats, is_free: Flags) -> Floats | None:
    """SCIP is far quicker in two steps: which foods each free ration holds, and then how many steps of each."""
    rations = flows.problem.rations

    def best(method: Formulation, may_hold: Flags | bool, start: Floats | None) -> Floats | None:
        low = np.where(is_free[:, None], 0.0, grams * (1 - FULL_WITHIN))
        within = replace(stage, bounds=(low, np.where(is_free[:, None], np.where(may_hold, np.inf, 0.0), grams)))
        search = Benders(method, flows.control, within, Known(start), PATIENCE_AMONG_MANY, PATIENCE_AMONG_MANY)
        try:
            found = (relaxed := method.optimise(within)) and search.run(relaxed)
        except Stopped:
            if flows.control.must_stop:
                raise
            return None
        return found.grams if found else None

    if is_free.sum() == 1:
        return best(flows, True, grams)
    found = best(flows.with_rations(_without_steps(rations)), True, grams)
    if found is not None and any(spec.portions and spec.portions.step for spec in rations.specs):
        found = best(flows, found > 0, None)
    return found


def _without_steps(rations: Rations) -> Rations:
    """A food that is held at all still has at least one step."""

    def loosened(portions: Portions) -> Portions:
        step = portions.step
        return replace(portions, least=step * np.ceil(portions.least / step).clip(1), step=0.0) if step else portions

    spec = (replace(each, portions=each.portions and loosened(each.portions)) for each in rations.specs)
    return replace(rations, specs=tuple(spec))


def _first_gap(shares: Floats, targets: Floats) -> float:
    """No whole rations beat the levels by the gram. The gap is at the lowest level that these fall short of."""
    gaps = 1 - np.sort(shares) / np.maximum(np.sort(targets), SAME_SHARE)
    return float(next(iter(gaps[(gaps > SAME_SHARE) & (np.sort(targets) > SAME_SHARE)]), 0.0))
