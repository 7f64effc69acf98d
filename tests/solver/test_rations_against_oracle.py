"""Priorities, portions, cash and fair shares on random networks."""

import pytest
from hypothesis import given

from tests.support import oracle
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import random_scenario, seeds
from tests.support.rations import with_cash, with_portions, with_priorities
from wfp_core import analysis, solve
from wfp_core.scenario.portions import has_whole_rations

FORMULATIONS = ("arc", "path", "auto")


def check_least_cost(scenario):
    expected = oracle.least_cost(scenario)
    for formulation in FORMULATIONS:
        result = solve(scenario, formulation)
        assert result.status == ("infeasible" if expected is None else "optimal"), result.explanation
        assert (result.total_cost or 0) == pytest.approx(expected or 0, rel=2e-6, abs=1e-6)
    return result


def status_for(expected):
    """A shortage has a plan unless there are people and nothing reaches any of them."""
    return "infeasible" if expected.camps_left_out and not expected.shares else "optimal"


def check_best_coverage(scenario, formulation):
    result, expected = solve(scenario, formulation, goal="best-coverage"), oracle.best_coverage(scenario)
    assert result.status == status_for(expected), result.explanation
    if result.plan:
        assert result.plan.coverage == pytest.approx(expected.share, abs=1e-5)
        if not has_whole_rations(scenario):  # there, HiGHS's tolerance can buy a whole step
            assert result.total_cost == pytest.approx(expected.cost, rel=1e-4, abs=1e-4)


@tries(30)
@given(seeds)
def test_priorities_and_cash(seed):
    scenario = with_cash(with_priorities(random_months(seed), seed), seed)
    if plan := check_least_cost(scenario).plan:
        assert plan.cost_by("supplier")["cost"].sum() == pytest.approx(plan.total_cost)
        assert plan.paths["mt"].sum() == pytest.approx(plan.tonnes)
    check_best_coverage(scenario, FORMULATIONS[seed % 3])


@tries(30)
@given(seeds)
def test_portions(seed):
    scenario = with_portions(with_priorities(random_scenario(seed, 0.4), seed), seed)
    result = check_least_cost(scenario)
    check_best_coverage(scenario.with_settings(budget=0.7 * (result.total_cost or 1e4)), FORMULATIONS[seed % 3])


@tries(15)
@given(seeds)
def test_portions_over_months(seed):
    check_least_cost(with_portions(with_cash(random_months(seed), seed), seed))


@tries(40)
@given(seeds)
def test_fair_shares_are_the_best_that_each_camp_can_have_alone(seed):
    """With a ration for every camp, best coverage gives the shares that fair shares must reach."""
    scenario = with_priorities(random_scenario(seed, 0.6), seed)
    camps = scenario["camps"]
    result = solve(scenario, FORMULATIONS[seed % 3], goal="fair-shares")
    expected = oracle.best_coverage(scenario.replace(camps=camps.assign(ration=camps["name"])))
    assert result.status == status_for(expected), result.explanation
    if result.plan:
        shares = result.plan.camp_shares.query("~is_left_out").set_index("camp")["share"].to_dict()
        assert shares == pytest.approx({camp: share for (camp, _), share in expected.shares.items()}, abs=2e-4)


@tries(25)
@given(seeds)
def test_fair_shares_give_nobody_less_than_best_coverage(seed):
    scenario = with_priorities(random_months(seed, 0.5), seed)
    fair, alike = (solve(scenario, goal=goal) for goal in ("fair-shares", "best-coverage"))
    assert fair.status == alike.status == status_for(oracle.best_coverage(scenario)), fair.explanation
    if fair.plan:
        assert fair.plan.coverage >= alike.plan.coverage - 1e-6
        assert len(analysis.shortages(fair)) >= (fair.plan.coverage < 1)
