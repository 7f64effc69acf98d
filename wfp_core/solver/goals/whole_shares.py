"""Fair shares in whole rations, once the groups and their levels by the gram are known."""

from dataclasses import replace

import numpy as np

from wfp_core.arrays import Flags, Floats, first_of_each
from wfp_core.solver.control import Stopped
from wfp_core.solver.formulations import by_the_gram
from wfp_core.solver.formulations.whole_rations import WholeRations
from wfp_core.solver.formulations.whole_rations.benders import Benders, Known
from wfp_core.solver.formulations.whole_rations.choosing import bounds_of
from wfp_core.solver.formulations.whole_rations.one_at_a_time import OneAtATime
from wfp_core.solver.goals.levelling import Levelling
from wfp_core.solver.goals.stages import FULL_WITHIN, SAME_SHARE, best_coverage, keeping, short_of_full, unproved
from wfp_core.solver.goals.standing import Standing
from wfp_core.solver.problem.rations import Portions, Rations
from wfp_core.solver.programs.solution import Formulation, Solution
from wfp_core.solver.programs.stage import Stage

# Up to this many rations are chosen together, and so can be proved the best.
FEW_RATIONS = 4
# Among more, the lowest are chosen again together if they fall this far below their level by the gram.
NEAR_ENOUGH = 0.005
SAME_LEVEL = 0.01
MOST_LEVELS_CHOSEN_AGAIN = 3
PATIENCE_AMONG_MANY = 2.0


def whole_shares(
    original: Formulation, levelling: Levelling, levelled: Standing, model: Solution
) -> tuple[Formulation, Solution]:
    """`levelled` is the standing in which shares or energy were levelled, and `model` the final plan by the gram."""
    own = original.problem.rations
    standing = Standing.at_nothing(own, levelling.standing.group)
    standing.rules = np.where(levelled.lacks_foods, levelled.rules, standing.rules)
    first = first_of_each(standing.group)
    flows = levelling.formulation().with_rations(standing.rations(own))
    terms = short_of_full(levelling.funds)
    if len(first) <= FEW_RATIONS:
        method = WholeRations(flows, original.control)
        floors = (levelled.floor * levelled.lacks_foods)[first]
        if floors.any():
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
    kept = terms.keeping("cost", shares, coverage=rations.mean_coverage(grams), bounds=bounds_of(rations, grams))
    solution = keeping(flows, kept)
    return flows, unproved(solution, _first_gap(shares, targets))


def briefly(formulation: Formulation) -> Formulation:
    """For a stage that only guides the plan."""
    is_whole = formulation.problem.rations.are_whole
    return WholeRations(by_the_gram(formulation), formulation.control, PATIENCE_AMONG_MANY) if is_whole else formulation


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
        grams = _chosen_together(flows, replace(terms, aim="share", rising=rising), grams)
    return grams


def _chosen_together(flows: Formulation, stage: Stage, grams: Floats) -> Floats:
    """SCIP is far quicker in two steps: which foods each rising ration holds, and then how many steps of each."""
    rations = flows.problem.rations
    is_rising = stage.is_rising(rations)[:, None]

    def best(method: Formulation, may_hold: Flags | bool, start: Floats | None) -> Floats | None:
        low = np.where(is_rising, 0.0, grams * (1 - FULL_WITHIN))
        within = replace(stage, bounds=(low, np.where(is_rising, np.where(may_hold, np.inf, 0.0), grams)))
        search = Benders(method, flows.control, within, Known(start), PATIENCE_AMONG_MANY, PATIENCE_AMONG_MANY)
        try:
            found = (relaxed := method.optimise(within)) and search.run(relaxed)
        except Stopped:
            if flows.control.must_stop:
                raise
            return None
        return found.grams if found else None

    found = best(flows.with_rations(_without_steps(rations)), True, grams)
    if found is not None and any(rules.portions and rules.portions.step for rules in rations.rules):
        found = best(flows, found > 0, None)
    tries = [grams] if found is None else [grams, found]
    return max(tries, key=lambda each: rations.shares_given(each)[is_rising[:, 0]].min())


def _without_steps(rations: Rations) -> Rations:
    """A food that is held at all still has at least one step."""

    def loosened(portions: Portions) -> Portions:
        step = portions.step
        return replace(portions, least=step * np.ceil(portions.least / step).clip(1), step=0.0) if step else portions

    rules = (replace(each, portions=each.portions and loosened(each.portions)) for each in rations.rules)
    return replace(rations, rules=tuple(rules))


def _first_gap(shares: Floats, targets: Floats) -> float:
    """No whole rations beat the levels by the gram. The gap is at the lowest level that these fall short of."""
    gaps = 1 - np.sort(shares) / np.maximum(np.sort(targets), SAME_SHARE)
    return float(next(iter(gaps[(gaps > SAME_SHARE) & (np.sort(targets) > SAME_SHARE)]), 0.0))
