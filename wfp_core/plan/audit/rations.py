"""Checks on the rations."""

from collections.abc import Iterator

import numpy as np

from wfp_core.arrays import Floats, Ints
from wfp_core.plan.nutrition import Range, Requirements, content_per_gram, priorities, requirements
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import at_most, equal


def feed_everyone(proposal: Proposal) -> bool:
    return proposal.goal != "least-cost" or bool((proposal.basket_of >= 0).all())


def nourish(proposal: Proposal) -> bool:
    """A fixed ration claims no share of the nutrients: its plan reports what it gives."""
    is_fed = proposal.basket_of >= 0
    lacking = proposal.targets[is_fed] - proposal.shares[proposal.basket_of[is_fed]]
    if (lacking < 0).any() or (proposal.goal == "least-cost" and (lacking.any() or proposal.nutrients_left_out)):
        return False
    names = proposal.scenario.array("nutrients", "name")
    priority = priorities(proposal.scenario)
    is_binding = priority != "reported" if proposal.goal == "least-cost" else priority == "essential"
    counts = is_binding & np.array([name not in proposal.nutrients_left_out for name in names])
    content = content_per_gram(proposal.scenario)
    return all(
        wanted.is_fixed or _between(grams @ content.T, wanted.nutrients, shares * counts)
        for wanted, grams, shares in _by_ration(proposal)
    )


def keep_to_food_limits(proposal: Proposal) -> bool:
    scenario = proposal.scenario
    is_member = scenario.array("commodities", "group")[:, None] == scenario.array("food_groups", "name")
    return all(
        _between(grams, wanted.commodities, shares)
        and not grams[:, ~wanted.may_hold].any()
        and (wanted.is_fixed or _between(grams @ is_member, wanted.food_groups, shares))
        for wanted, grams, shares in _by_ration(proposal)
    )


def are_whole(proposal: Proposal) -> bool:
    """A fixed ration is as it was given."""
    settings = proposal.scenario.settings
    portions = np.nan_to_num(proposal.scenario.array("commodities", "portion_g"))
    for wanted, grams, _ in _by_ration(proposal):
        in_steps = (grams / settings.step_g).round() * settings.step_g if settings.step_g else grams
        has_few_foods = ((grams > 0).sum(axis=1) <= (settings.max_foods or np.inf)).all()
        if not (
            wanted.is_fixed or (has_few_foods and equal(grams, in_steps) and at_most(portions * (grams > 0), grams))
        ):
            return False
    return True


def are_alike(proposal: Proposal) -> bool:
    caseloads = proposal.caseloads
    return _have_one_basket(proposal, caseloads.ration * len(proposal.periods) + caseloads.period)


def are_steady(proposal: Proposal) -> bool:
    return _have_one_basket(proposal, proposal.caseloads.ration)


def _have_one_basket(proposal: Proposal, group: Ints) -> bool:
    """Whether the caseloads of each group all get the same grams."""
    is_fed = proposal.basket_of >= 0
    pairs = np.unique(group[is_fed] * len(proposal.baskets) + proposal.basket_of[is_fed])
    groups, basket = np.divmod(pairs, len(proposal.baskets) or 1)
    first = basket[np.searchsorted(groups, groups)]
    return equal(proposal.baskets[basket], proposal.baskets[first])


def _by_ration(proposal: Proposal) -> Iterator[tuple[Requirements, Floats, Floats]]:
    """Each named ration's requirements, with the baskets given for it (rows) and their shares (a column)."""
    caseloads = proposal.caseloads
    for ration, name in enumerate(caseloads.rations):
        given = np.unique(proposal.basket_of[(caseloads.ration == ration) & (proposal.basket_of >= 0)])
        yield requirements(proposal.scenario, name), proposal.baskets[given], proposal.shares[given, None]


def _between(amounts: Floats, limits: Range, shares: Floats) -> bool:
    return at_most(np.nan_to_num(limits.least) * shares, amounts, 1e-12) and at_most(amounts, limits.most, 1e-7)
