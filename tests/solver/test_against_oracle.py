"""Every solution method against HiGHS, on random networks: for one period, and with all that format 2 adds."""

from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import oracle
from tests.support.effort import how_many, tries
from tests.support.months import random_months
from tests.support.networks import random_scenario, seeds
from wfp_core.solver.run import Options, find_plan

FORMULATIONS = ("arc", "path", "auto")
MAKERS = pytest.mark.parametrize("make", [random_scenario, random_months])


def near(value):
    return pytest.approx(value, rel=1e-6, abs=1e-6)


def assert_consistent(plan):
    flows = plan.flows.query("period == arrives") if plan.periods else plan.flows.assign(period="")
    for _, own in flows.groupby(["commodity", "period"]):
        assert nx.is_directed_acyclic_graph(nx.DiGraph(list(zip(own["from"], own["to"], strict=True))))
    for part in (plan, *map(plan.during, plan.periods[-1:])):
        for table in (part.paths, part.camps, *map(part.cost_by, ("commodity", "supplier", "camp"))):
            assert table["cost"].sum() == near(part.total_cost)
            assert table["mt"].sum() == near(part.tonnes)
    assert plan.purchases["cost"].sum() == near(plan.cost.procurement)
    assert plan.spending["cost"].sum() == near(plan.total_cost)
    assert sum(plan.during(period).total_cost for period in plan.periods or [None]) == near(plan.total_cost)


def check_least_cost(scenario):
    expected = oracle.least_cost(scenario)
    for formulation in FORMULATIONS:
        result = find_plan(scenario, Options(formulation))
        assert result.status == ("infeasible" if expected is None else "optimal"), result.explanation
        if expected is not None:
            assert result.total_cost == near(expected)
    if expected is not None:
        assert_consistent(result.plan)


def check_best_coverage(scenario):
    expected = oracle.best_coverage(scenario)
    for formulation in FORMULATIONS:
        result = find_plan(scenario, Options(formulation, "best-coverage"))
        if expected.camps_left_out and not expected.shares:
            assert result.status == "infeasible"
            return
        assert result.status == "optimal", result.explanation
        plan = result.plan
        assert list(plan.camps_left_out) == expected.camps_left_out
        assert sorted(plan.nutrients_left_out) == expected.nutrients_left_out
        shares = plan.baskets.set_index(["ration", "period"])["share"].to_dict()
        assert shares == pytest.approx(expected.shares, abs=1e-5)
        if not expected.nutrients_left_out and not scenario.has("ration_limits") and expected.shares:
            assert plan.mean_coverage == pytest.approx(expected.mean, abs=1e-5)
        assert plan.total_cost == pytest.approx(expected.cost, rel=1e-4, abs=1e-5)
    assert_consistent(plan)


@MAKERS
@tries(80)
@given(seed=seeds)
def test_least_cost(make, seed):
    check_least_cost(make(seed))


@MAKERS
@tries(70)
@given(seed=seeds, funded=st.sampled_from([None, 0.0, 0.4, 0.9]))
def test_best_coverage(make, seed, funded):
    scenario = make(seed, tightness=0.5)
    if funded is not None:
        scenario = scenario.with_settings(budget=funded * (oracle.least_cost(scenario) or 1000))
    check_best_coverage(scenario)


def test_a_budget_of_nothing_still_keeps_stock_in_a_free_store():
    check_best_coverage(random_months(2031, tightness=0.5).with_settings(budget=0))


def test_a_month_that_costs_almost_nothing_is_held_with_the_others():
    """Its whole ration costs 0.55 of a budget of millions. That is still money that the other months lack."""
    scenario = random_months(2816, tightness=0.5)
    for funded in (None, 0.4, 0.9):
        budget = funded and funded * (oracle.least_cost(scenario) or 1000)
        check_best_coverage(scenario.with_settings(budget=budget))


def test_random_networks_exercise_every_method():
    seen = Counter()
    for result in (find_plan(random_scenario(seed), Options(each)) for seed in range(40) for each in FORMULATIONS):
        seen[result.method if result.plan else result.status] += 1
        if len(seen) == 5 and min(seen.values()) >= how_many(3) and seen["infeasible"] >= how_many(9):
            return
    pytest.fail(f"Four methods and shortages should each come up often: {seen}")


def test_random_months_exercise_every_feature():
    features = {
        "a store": lambda plan: len(plan.closing_stocks),
        "stock used": lambda plan: len(plan.stocks_used),
        "stock unused": lambda plan: len(plan.unused_stock),
        "a lead": lambda plan: plan.periods and (plan.purchases["period"] != plan.purchases["arrives"]).any(),
        "rations": lambda plan: len(plan.ration_names) > 1,
        "several shares": lambda plan: plan.baskets["share"].round(4).nunique() > 2,
        "funding spent": lambda plan: (plan.spending["spent_so_far"] > 0.999 * plan.spending["funding_so_far"]).any(),
        "a full plan": lambda plan: plan.is_full and len(plan.periods) > 1,
    }
    wanted = Counter(dict.fromkeys(features, how_many(3)))
    for seed in range(20, 80):
        if wanted and (plan := find_plan(random_months(seed), Options(goal="best-coverage")).plan):
            wanted -= Counter(name for name in wanted if features[name](plan))
    assert not wanted
