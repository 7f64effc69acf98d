"""A solve that starts from an earlier plan gives what one from nothing does, whatever has changed in between."""

import random
from unittest.mock import patch

import pytest
from hypothesis import given

from benchmarks.scenarios import generate
from tests.support import oracle
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import random_scenario, seeds
from tests.support.rations import with_portions
from wfp_core import analysis
from wfp_core.analysis import stress
from wfp_core.solver.formulations.generated_paths.master import Master
from wfp_core.solver.run import Options, find_plan


def with_paths(make, seed, goal="best-coverage"):
    """The first scenario from this seed on whose plan needs generated paths, and what that solve leaves behind."""
    while True:
        scenario = make(seed, tightness=0.4)
        if start := find_plan(scenario, Options(goal=goal)).start:
            return scenario, start
        seed += 1


def changed(scenario, seed):
    draw = random.Random(seed)

    def one(table):
        return draw.sample(scenario[table]["name"].tolist(), min(len(scenario[table]), 1))

    def shuffled(*tables):
        return scenario.replace(**{name: scenario[name].sample(frac=1, random_state=seed) for name in tables})

    routes = list(scenario["routes"][["from", "to"]].itertuples(index=False, name=None))
    changes = [
        lambda: analysis.scale_people(scenario, draw.choice([0, 0.5, 3]), one("camps")),
        lambda: analysis.scale_prices(scenario, draw.choice([0.1, 5]), one("commodities")),
        lambda: analysis.close(scenario, one("hubs")),
        lambda: analysis.close(scenario, one("suppliers")),
        lambda: analysis.close(scenario, routes=draw.sample(routes, min(len(routes), 2))),
        lambda: analysis.ban(scenario, one("commodities")),
        lambda: scenario.replace(routes=scenario["routes"].assign(open=True, capacity_mt=None)),
        lambda: shuffled("suppliers", "hubs", "camps", "routes", "commodities"),
        # The same names, and nothing else in common.
        lambda: draw.choice([random_scenario, random_months])(seed, tightness=0.4),
    ]
    return draw.choice(changes)()


@pytest.mark.parametrize("make", [random_scenario, random_months])
@tries(30)
@given(seed=seeds)
def test_least_cost(make, seed):
    scenario, start = with_paths(make, seed)
    scenario = changed(scenario, seed)
    expected, result = oracle.least_cost(scenario), find_plan(scenario, Options(), start=start)
    assert result.status == ("infeasible" if expected is None else "optimal"), result.explanation
    assert (result.total_cost or 0) == pytest.approx(expected or 0, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("goal", ["best-coverage", "fair-shares"])
@tries(20)
@given(seed=seeds)
def test_shortage(goal, seed):
    scenario, start = with_paths([random_scenario, random_months][seed % 2], seed, goal)
    scenario = changed(scenario, seed)
    if seed % 6 == 0:
        scenario = with_portions(scenario, seed)
    cold, warm = (find_plan(scenario, Options(goal=goal), start=each) for each in (None, start))
    assert warm.status == cold.status, warm.explanation
    if cold.plan:
        assert warm.plan.coverage == pytest.approx(cold.plan.coverage, abs=1e-6)
        assert warm.total_cost == pytest.approx(cold.total_cost, rel=1e-6, abs=1e-5)


def solved_and_rounds(scenario, start=None):
    with patch.object(Master, "solve", autospec=True, side_effect=Master.solve) as rounds:
        return find_plan(scenario, Options(), start=start), rounds.call_count


def test_paths_and_prices_are_recognised_by_name():
    scenario = generate("town", 1, capacitated=True, periods=3)
    cold, cold_rounds = solved_and_rounds(scenario)
    backwards = scenario.replace(**{name: scenario[name][::-1] for name in ("hubs", "camps", "routes", "commodities")})
    warm, warm_rounds = solved_and_rounds(backwards, cold.start)
    assert warm.total_cost == pytest.approx(cold.total_cost, rel=1e-9)
    assert "from an earlier plan" in warm.method
    assert warm_rounds <= 2 < cold_rounds


def test_each_loss_of_a_stress_test_starts_from_the_plan():
    result = find_plan(generate("town", 1, capacitated=True), Options())
    with patch.object(stress, "solve_valid", wraps=stress.solve_valid) as solves:
        table = analysis.stress_test(result, ["suppliers"])
    assert len(solves.call_args_list) == 1 + len(table)
    assert all(call.kwargs["start"] for call in solves.call_args_list)
    for row in table.dropna(subset="extra_cost").itertuples():
        cold = find_plan(analysis.close(result.scenario, [row.site]), Options())
        assert row.extra_cost == pytest.approx(cold.total_cost - result.total_cost, abs=0.01)
    assert table["extra_cost"].notna().any()
