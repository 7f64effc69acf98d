"""A camp of one person beside one of a million."""

import pytest
from hypothesis import example, given

from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.shortages import random_shortage
from wfp_core.solver.run import Options, find_plan


@pytest.mark.parametrize("goal", ["best-coverage", "fair-shares"])
@tries(30)
@given(seed=seeds)
@example(seed=9)
@example(seed=12)
@example(seed=20)
@example(seed=30)
@example(seed=48)
@example(seed=452583)
def test_every_formulation_has_a_plan_and_the_same_shares(goal, seed):
    scenario = random_shortage(seed, (1, 1_000_000), with_money=seed % 3 == 0)
    first, *others = (find_plan(scenario, Options(formulation, goal)) for formulation in ("arc", "path", "auto"))
    assert first.status in ("optimal", "infeasible"), first.explanation
    for other in others:
        assert other.status == first.status, other.explanation
        if first.plan:
            given_by = [
                each.plan.camp_shares["energy" if goal == "fair-shares" else "share"].clip(upper=1)
                for each in (other, first)
            ]
            # GLOP keeps each limit to about a billionth. Of all the food, that is up to 1% of a lone person's.
            people = first.plan.camp_shares["people"]
            assert ((given_by[0] - given_by[1]).abs() <= 1e-6 + 1e-9 * people.sum() / people).all()
