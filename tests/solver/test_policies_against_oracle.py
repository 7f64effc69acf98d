"""Random mixtures of reserves, losses, dates, full cost, rules and priorities, against HiGHS."""

from unittest.mock import patch

import pytest
from hypothesis import given

from tests.solver.test_shortcuts import WAYS
from tests.solver.test_ties import moved, shuffled
from tests.support import oracle
from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import random_policies
from tests.support.rations import with_portions
from wfp_core.solver.formulations.generated_paths import steering
from wfp_core.solver.run import Options, find_plan

FORMULATIONS = ("arc", "path", "auto")


def assert_least(result, expected):
    assert result.status == ("infeasible" if expected is None else "optimal"), result.explanation
    if expected is not None:
        assert oracle.objective_of(result.plan) == pytest.approx(expected, rel=2e-6, abs=1e-6)


def with_budget(scenario, share):
    cost = oracle.least_cost(scenario)
    return scenario.with_settings(budget=round(share * cost + 0.01, 2)) if cost else scenario


def with_a_plan(seed):
    while oracle.least_cost(scenario := random_policies(seed)) is None:
        seed += 1
    return scenario


@tries(80)
@given(seeds)
def test_least_cost(seed):
    scenario = with_budget(random_policies(seed), 1.05) if seed % 3 == 0 else random_policies(seed)
    expected = oracle.least_objective(scenario)
    for formulation in FORMULATIONS:
        assert_least(result := find_plan(scenario, Options(formulation)), expected)
    if (plan := result.plan) and plan.tonnes:
        for table in (plan.spending, *map(plan.cost_by, ("commodity", "supplier", "camp"))):
            assert table["cost"].sum() == pytest.approx(plan.total_cost, rel=1e-6)
        assert plan.paths["mt"].sum() == pytest.approx(plan.tonnes + plan.tonnage.lost, rel=1e-6)


@tries(20)
@given(seeds)
def test_every_way_of_steering_and_a_warm_start(seed):
    scenario = with_a_plan(seed)
    expected = oracle.least_objective(scenario)
    for way in WAYS.values():
        with patch.multiple(steering, **way):
            assert_least(find_plan(scenario, Options(time_limit=600 if seed % 2 else None)), expected)
    other = find_plan(random_policies(seed + 1), Options(goal="best-coverage"))
    assert_least(find_plan(scenario, Options(), start=other.start), expected)


@tries(50)
@given(seeds)
def test_best_coverage(seed):
    scenario = with_budget(random_policies(seed), 0.6) if seed % 2 else random_policies(seed)
    expected = oracle.best_coverage(scenario)
    for formulation in FORMULATIONS:
        result = find_plan(scenario, Options(formulation, "best-coverage"))
        if expected is None or (expected.camps_left_out and not expected.shares):
            assert result.status == "infeasible"
            continue
        assert result.status == "optimal", result.explanation
        shares = result.plan.baskets.set_index(["ration", "period"])["share"].to_dict()
        assert shares == pytest.approx(expected.shares, abs=1e-5)
        assert oracle.objective_of(result.plan) == pytest.approx(expected.cost, rel=1e-4, abs=1e-5)


@tries(40)
@given(seeds)
def test_fair_shares_have_a_plan_when_best_coverage_has_and_give_the_first_priority_no_less(seed):
    scenario = with_budget(random_policies(seed), 0.6) if seed % 2 else random_policies(seed)
    if scenario.has("ration_shares"):
        scenario = scenario.replace(ration_shares=scenario["ration_shares"].assign(floor=None))
    expected = oracle.best_coverage(scenario)
    result = find_plan(scenario, Options(FORMULATIONS[seed % 3], "fair-shares"))
    if expected is None or (expected.camps_left_out and not expected.shares):
        assert result.status == "infeasible"
        return
    assert result.status == "optimal", result.explanation
    book = oracle.Rulebook(scenario)
    fed = result.plan.camp_shares.query("~is_left_out")
    rank = [
        book.standing(ration, book.names.index(period))[2] for ration, period in fed[["ration", "period"]].to_numpy()
    ]
    first = [share for share, own in zip(fed["share"], rank, strict=True) if own == min(rank)]
    assert min(first, default=1) >= expected.share - 1e-5


@tries(15)
@given(seeds)
def test_whole_rations(seed):
    scenario = with_portions(with_a_plan(seed), seed).with_settings(steady_ration=True)
    assert_least(find_plan(scenario, Options(FORMULATIONS[seed % 3])), oracle.least_objective(scenario))


@tries(20)
@given(seeds)
def test_shuffled_rows_give_the_same_plan(seed):
    scenario = with_a_plan(seed)
    assert moved(*(find_plan(each, Options()).plan for each in (scenario, shuffled(scenario, seed)))) == 0
