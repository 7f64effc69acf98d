"""Grants and lumps, on top of random mixtures of the rest, against HiGHS."""

from unittest.mock import patch

import pytest
from hypothesis import given

from tests.solver.test_policies_against_oracle import FORMULATIONS, assert_least
from tests.solver.test_shortcuts import WAYS
from tests.support import oracle
from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import random_policies
from tests.support.rations import with_portions
from wfp_core.solver.formulations.generated_paths import steering
from wfp_core.solver.formulations.integer import benders
from wfp_core.solver.run import Options, find_plan

MIXTURES = pytest.mark.parametrize("always", [["grants"], ["lumps"], ["grants", "lumps"]], ids=" and ".join)


def with_a_plan(seed, always):
    while oracle.least_cost(scenario := random_policies(seed, always=always)) is None:
        seed += 1
    return scenario


@MIXTURES
@tries(12)
@given(seed=seeds)
def test_least_cost(always, seed):
    scenario = random_policies(seed, always=always)
    expected = oracle.least_objective(scenario)
    for formulation in FORMULATIONS:
        assert_least(result := find_plan(scenario, Options(formulation)), expected)
    if (plan := result.plan) and plan.tonnes:
        assert plan.cost_by("camp")["cost"].sum() == pytest.approx(plan.total_cost, rel=1e-6)
        assert plan.grants["spent"].sum() == pytest.approx(plan.total_cost * ("grants" in always), rel=1e-6)


@tries(4)
@given(seeds)
def test_every_way_of_steering(seed):
    scenario = with_a_plan(seed, ["grants"])
    expected = oracle.least_objective(scenario)
    for way in WAYS.values():
        with patch.multiple(steering, **way):
            assert_least(find_plan(scenario, Options()), expected)


@tries(6)
@given(seeds)
def test_lumps_on_a_network_taken_for_large_have_a_true_gap(seed):
    scenario = with_a_plan(seed, ["lumps"])
    with patch.object(benders, "MOST_FLOWS_WITH_LUMPS", 0):
        result = find_plan(scenario, Options())
    assert result.status in ("optimal", "feasible", "time_limit"), result.explanation
    if result.plan:
        found = oracle.objective_of(result.plan)
        assert found * (1 - result.gap - 1e-6) <= oracle.least_objective(scenario) <= found * (1 + 1e-6)


@tries(4)
@given(seeds)
def test_lumps_beside_whole_rations(seed):
    scenario = with_portions(with_a_plan(seed, ["lumps"]), seed).with_settings(steady_ration=True)
    assert_least(find_plan(scenario, Options(FORMULATIONS[seed % 3])), oracle.least_objective(scenario))


@MIXTURES
@tries(6)
@given(seed=seeds)
def test_a_shortage(always, seed):
    """With lumps, only the lowest share is exact, as with whole rations."""
    scenario = random_policies(seed, always=always, features=("reserve", "losses", "dates", "full_cost", "cash"))
    scenario = scenario.with_settings(budget=round(0.6 * (oracle.least_cost(scenario) or 1e5), 2))
    best, fair = (
        find_plan(scenario, Options(FORMULATIONS[seed % 3], goal)) for goal in ("best-coverage", "fair-shares")
    )
    expected = oracle.best_coverage(scenario)
    if expected is None or (expected.camps_left_out and not expected.shares):
        assert best.status == fair.status == "infeasible"
        return
    assert best.plan.coverage == pytest.approx(expected.share, abs=1e-5)
    assert fair.plan.coverage >= expected.share - 1e-5
    if "lumps" not in always:
        shares = best.plan.baskets.set_index(["ration", "period"])["share"].to_dict()
        assert shares == pytest.approx(expected.shares, abs=1e-5)
        assert oracle.objective_of(best.plan) == pytest.approx(expected.cost, rel=1e-4, abs=1e-5)
