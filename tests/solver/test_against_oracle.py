"""Every solution method against HiGHS, on random networks."""

from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import oracle
from tests.support.networks import random_scenario, seeds
from wfp_core import solve

FORMULATIONS = ("arc", "path", "auto")


def near(value):
    return pytest.approx(value, rel=1e-6, abs=1e-6)


def assert_consistent(plan):
    for _, flows in plan.flows.groupby("commodity"):
        assert nx.is_directed_acyclic_graph(nx.DiGraph(list(zip(flows["from"], flows["to"], strict=True))))
    for table in (plan.paths, plan.camps, *map(plan.cost_by, ("commodity", "supplier", "camp"))):
        assert table["cost"].sum() == near(plan.total_cost)
        assert table["mt"].sum() == near(plan.tonnes)
    assert plan.purchases["cost"].sum() == near(plan.cost.procurement)


@settings(max_examples=150)
@given(seeds)
def test_least_cost(seed):
    scenario = random_scenario(seed)
    expected = oracle.least_cost(scenario)
    for formulation in FORMULATIONS:
        result = solve(scenario, formulation)
        assert result.status == ("infeasible" if expected is None else "optimal"), result.explanation
        if expected is not None:
            assert result.total_cost == near(expected)
            assert_consistent(result.plan)


@settings(max_examples=100)
@given(seeds, st.sampled_from([None, 0.0, 0.4, 0.9]))
def test_best_coverage(seed, funded):
    scenario = random_scenario(seed, tightness=0.5)
    if funded is not None:
        scenario = scenario.with_settings(budget=funded * (oracle.least_cost(scenario) or 1000))
    expected = oracle.best_coverage(scenario)
    for formulation in FORMULATIONS:
        result = solve(scenario, formulation, goal="best-coverage")
        if len(expected.camps_left_out) == (scenario["camps"]["people"] > 0).sum() > 0:
            assert result.status == "infeasible"
            continue
        assert result.status == "optimal", result.explanation
        plan = result.plan
        assert list(plan.camps_left_out) == expected.camps_left_out
        assert list(plan.nutrients_left_out) == expected.nutrients_left_out
        assert plan.coverage == near(expected.share)
        coverage = plan.nutrition.set_index("nutrient")["coverage"].drop(expected.nutrients_left_out)
        assert coverage.clip(upper=1).sum() == near(expected.mean * len(coverage))
        assert plan.total_cost == pytest.approx(expected.cost, rel=1e-5, abs=1e-5)
        assert_consistent(plan)


def test_random_networks_exercise_every_method():
    results = [solve(random_scenario(seed), formulation) for seed in range(40) for formulation in FORMULATIONS]
    methods = Counter(result.method for result in results if result.plan)
    assert len(methods) == 4
    assert min(methods.values()) >= 3
    assert sum(result.status == "infeasible" for result in results) >= 9
