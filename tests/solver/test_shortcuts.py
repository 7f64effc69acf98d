"""Each way of steering the rounds, forced on random networks that would be too small to need it, against HiGHS."""

from contextlib import ExitStack
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given

from benchmarks import baseline
from benchmarks.scenarios import generate
from tests.support import oracle
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import random_scenario, seeds
from wfp_core.solver.compiling import compile_scenario
from wfp_core.solver.control import Control
from wfp_core.solver.formulations.generated_paths import GeneratedPaths, steering
from wfp_core.solver.formulations.generated_paths.relaxation import Relaxation
from wfp_core.solver.formulations.generated_paths.subgradient import THOROUGH, Pace, SubgradientSearch
from wfp_core.solver.goals import levelling, stages
from wfp_core.solver.problem.shortest_paths import shortest_paths
from wfp_core.solver.programs.stage import Stage, ration_program
from wfp_core.solver.run import Options, find_plan

SHORT_SEARCH = Pace(8, 0.2, 0.01)
WILD = Pace(4, 3.0, 3.0)
WAYS = {
    "subgradient search": {"MANY_COLUMNS": -1, "THOROUGH": SHORT_SEARCH, "HASTY": SHORT_SEARCH._replace(filled=0.8)},
    "useless search": {"MANY_COLUMNS": -1, "THOROUGH": WILD, "HASTY": WILD},
    "search, then hard limits": {"MANY_COLUMNS": -1, "MOST_WIDTH": 0.02, "THOROUGH": WILD, "FOLLOWING": WILD},
    "no trust region": {"MOST_WIDTH": 0.0},
    "narrow trust region": {"WIDE": 1e-4, "NARROW": 1e-4},
}


def steered(way, scenario, goal="least-cost", time_limit=None):
    with patch.multiple(steering, **WAYS[way]):
        return find_plan(scenario, Options("auto", goal, time_limit))


@pytest.mark.parametrize("make", [random_scenario, random_months])
@tries(25)
@given(seed=seeds)
def test_every_way_reaches_the_least_cost(make, seed):
    scenario = make(seed, tightness=0.4)
    expected = oracle.least_cost(scenario)
    for way in WAYS:
        # A time limit makes a search begin with an early plan.
        result = steered(way, scenario, time_limit=600 if seed % 2 else None)
        assert result.status == ("infeasible" if expected is None else "optimal"), (way, result.explanation)
        assert (result.total_cost or 0) == pytest.approx(expected or 0, rel=1e-6, abs=1e-6)


@tries(25)
@given(seed=seeds)
def test_every_way_reaches_the_best_coverage(seed):
    scenario = random_scenario(seed, tightness=0.5)
    if seed % 3 == 0:
        scenario = scenario.with_settings(budget=0.6 * (oracle.least_cost(scenario) or 1000))
    expected = oracle.best_coverage(scenario)
    for way in WAYS if expected.shares else ():
        result = steered(way, scenario, "best-coverage", 600 if seed % 2 else None)
        assert result.status == "optimal", (way, result.explanation)
        assert result.plan.coverage == pytest.approx(expected.share, abs=1e-6)
        assert result.total_cost == pytest.approx(expected.cost, rel=1e-4, abs=1e-5)


@tries(20)
@given(seed=seeds)
def test_fair_shares_for_many_caseloads_give_nobody_less_than_best_coverage(seed):
    scenario = random_months(seed, tightness=0.5)
    expected = oracle.best_coverage(scenario)
    with ExitStack() as patches:
        for module in (levelling, stages):
            patches.enter_context(patch.object(module, "MANY_CASELOADS", 0))
        patches.enter_context(patch.object(levelling, "BASKETS_FOR_MANY", 1))
        result = find_plan(scenario, Options(goal="fair-shares"))
    if expected.shares:
        assert result.status == "optimal", result.explanation
        assert result.plan.coverage >= expected.share - 1e-5


@tries(30)
@given(seed=seeds)
def test_flows_along_the_trees_balance_and_cost_what_the_distances_say(seed):
    network = compile_scenario(random_months(seed), "auto").problem.network
    trees = shortest_paths(network, network.cost)
    is_reached = np.isfinite(trees.landed)
    tonnes = np.random.default_rng(seed).integers(0, 4, is_reached.shape) * is_reached * 1.0
    flows = trees.carrying(tonnes)
    gained = np.zeros((network.foods, network.nodes))
    np.add.at(gained, (flows.foods, network.head[flows.arcs]), flows.mt)
    np.add.at(gained, (flows.foods, network.tail[flows.arcs]), -flows.mt)
    assert not gained[:, 1 : network.depots].any()
    assert (gained[:, network.depots :] == tonnes).all()
    assert network.spent(flows).sum() == pytest.approx(tonnes[is_reached] @ trees.landed[is_reached])


@pytest.mark.parametrize("periods", [0, 3])
def test_a_master_that_has_started_afresh_takes_a_plan_back(periods):
    scenario = generate("town", 2, capacitated=True, periods=periods)
    paths = GeneratedPaths(compile_scenario(scenario, "auto").problem, Control())
    plan = paths.optimise(Stage())
    master = paths.master
    arguments = ration_program(paths.problem.rations, Stage()), Stage(), None, Control()
    master.restart(paths.cheapest, np.zeros_like(master.is_active))
    assert master.solve(*arguments) is None
    master.admit(plan, paths.cheapest)
    assert master.solve(*arguments).cost == pytest.approx(baseline.optimum(scenario, "highs-ipm"), rel=1e-7)


def test_months_at_a_size_that_needs_the_search():
    scenario = generate("town", 1, capacitated=True, periods=4)
    best = baseline.optimum(scenario, "highs-ipm")
    with patch.object(steering, "SubgradientSearch", wraps=SubgradientSearch) as search:
        assert find_plan(scenario, Options()).total_cost == pytest.approx(best, rel=1e-7)
    assert search.call_count == 1

    relaxed = Relaxation(compile_scenario(scenario, "auto").problem, Stage(), Control())
    nothing = np.zeros(len(relaxed.coupling))
    found = SubgradientSearch(relaxed, nothing, THOROUGH).run().prices
    before, after = (relaxed.bound(prices, relaxed.trees(prices)).value for prices in (nothing, found))
    assert before < 0.9 * best
    assert 0.995 * best < after <= best
