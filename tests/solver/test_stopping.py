"""Column generation on a network large enough to need several rounds, and to be stopped part way."""

import itertools

import numpy as np
import pytest

from benchmarks import baseline
from benchmarks.scenarios import generate
from wfp_core import solve
from wfp_core.solver.compiling import compile_scenario
from wfp_core.solver.control import Control, Effort, Stopped, Watch
from wfp_core.solver.formulations import formulate
from wfp_core.solver.formulations import generated_paths as generated
from wfp_core.solver.formulations.generated_paths import pricing, steering
from wfp_core.solver.programs import glop
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.run import Options, find_plan


def town(seed, table="hubs", share=1.0):
    scenario = generate("town", seed, capacitated=True)
    return scenario.replace(**{table: scenario[table].assign(capacity_mt=scenario[table]["capacity_mt"] * share)})


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("table", "share"), [("hubs", 1), ("hubs", 0.5), ("suppliers", 0.4)])
def test_same_optimum_as_highs(seed, table, share, monkeypatch):
    monkeypatch.setattr(pricing, "MOST_LAST_LEGS", 60)
    scenario = town(seed, table, share)
    expected, result = baseline.optimum(scenario, "highs-ds"), solve(scenario)
    assert result.status == ("optimal" if expected else "infeasible")
    assert (result.total_cost or 0) == pytest.approx(expected or 0, rel=1e-7)


def test_gap_gives_a_feasible_plan_within_its_proven_gap():
    scenario = town(1)
    best, result = baseline.optimum(scenario, "highs-ds"), solve(scenario, gap=0.05)
    assert (result.status, result.plan.audit.passed) == ("feasible", True)
    assert 0 < result.gap <= 0.05
    assert result.total_cost * (1 - result.gap) <= best <= result.total_cost * (1 + 1e-9)


def test_gap_does_not_settle_for_a_plan_over_a_budget_that_can_be_met():
    scenario = town(1)
    assert solve(scenario, gap=0.05, budget=baseline.optimum(scenario, "highs-ds") * (1 + 1e-7)).plan


def test_stopping_returns_the_best_plan_so_far_and_never_calls_it_optimal():
    class CancelAtFirstPlan(Watch):
        def report(self, progress):
            super().report(progress)
            if np.isfinite(progress.cost):
                self.cancel()

    scenario, watch = town(1), CancelAtFirstPlan()
    result = find_plan(scenario, Options(), watch)
    assert (result.status, result.gap) == ("feasible", pytest.approx(watch.progress.gap))
    assert watch.progress.bound <= baseline.optimum(scenario, "highs-ds") <= result.total_cost * (1 + 1e-9)


@pytest.mark.parametrize("table", ["hubs", "suppliers"])
def test_plain_shortage_is_proved_without_any_round(table, monkeypatch):
    monkeypatch.setattr(generated, "Rounds", None)
    assert find_plan(town(1, table, 0.1), Options()).status == "infeasible"


def test_first_phase_decides_when_no_quick_proof_does(monkeypatch):
    for module in (generated, steering):
        monkeypatch.setattr(module, "proves_shortage", lambda *_: False)
    assert find_plan(town(1, "hubs", 0.1), Options()).status == "infeasible"


def test_glop_accepts_every_warm_start(monkeypatch):
    run, warm = glop._run, []

    def watched(model, control, attempt):
        result = run(model, control, attempt)
        if attempt.basis:
            warm.append(result is not None)
        return result

    monkeypatch.setattr(glop, "_run", watched)
    solve(town(1, "hubs", 0.2), goal="best-coverage")
    assert len(warm) > 10
    assert all(warm)


def stopped_after(programs, scenario, goal, monkeypatch):
    """Under a time limit that runs out when GLOP has solved this many programs."""
    watch, run, count = Watch(), glop._run, itertools.count(1)

    def counted(*arguments):
        result = run(*arguments)
        if next(count) >= programs:
            watch.cancel()
        return result

    with monkeypatch.context() as patches:
        patches.setattr(glop, "_run", counted)
        return find_plan(scenario, Options(goal=goal, time_limit=600), watch)


@pytest.mark.parametrize("goal", ["best-coverage", "fair-shares"])
@pytest.mark.parametrize("budget", [None, 100_000])
def test_a_stopped_shortage_has_a_plan_and_a_true_gap(goal, budget, monkeypatch):
    scenario = town(1, "hubs", 0.2).with_settings(budget=budget)
    best = find_plan(scenario, Options(goal=goal)).plan.coverage
    for programs in (2, 8, 14, 20, 30):
        result = stopped_after(programs, scenario, goal, monkeypatch)
        assert result.plan.audit.passed
        assert 0 < result.plan.coverage <= best + 1e-7
        assert result.plan.coverage >= best * (1 - result.gap) - 1e-7
        assert programs > 2 or (result.status == "feasible" and 0 < result.gap < 1)


@pytest.mark.parametrize("goal", ["best-coverage", "fair-shares"])
@pytest.mark.parametrize(("periods", "whole"), [(0, {"step_g": 5}), (3, {"max_foods": 4})])
def test_a_stopped_shortage_has_whole_rations(goal, periods, whole, monkeypatch):
    scenario = generate("town", 1, capacitated=True, periods=periods, hub_share=0.1).in_format_2()
    most = find_plan(scenario, Options(goal=goal)).plan.coverage
    for programs in (3, 12):
        result = stopped_after(programs, scenario.with_settings(**whole), goal, monkeypatch)
        assert result.status == "feasible", result.explanation
        assert 0 < result.plan.coverage <= most + 1e-7
        grams = result.plan.rations.query("grams > 0")
        assert periods or (grams["grams"] % 5 == 0).all()
        assert grams.groupby(["ration", "period"]).size().max() <= whole.get("max_foods", 12)


def test_a_time_limit_gets_a_plan_before_the_long_search(monkeypatch):
    scenario = generate("town", 1, capacitated=True, periods=4)
    result = stopped_after(50, scenario, "least-cost", monkeypatch)
    assert result.status == "feasible"
    assert result.total_cost * (1 - result.gap) <= solve(scenario).total_cost < result.total_cost
    assert result.gap < 0.5


def test_an_unproven_cost_is_given_as_a_range():
    assert "costs between" in solve(town(1), gap=0.05, budget=1000).explanation[0]


def test_the_cost_of_one_whole_ration_is_never_given_as_a_bound_on_all():
    class Recording(Watch):
        def report(self, progress):
            bounds.append(progress.bound)

    bounds = []
    result = find_plan(town(1, "hubs", 0.5).in_format_2().with_settings(step_g=25), Options(), Recording())
    assert len(bounds) > 3
    assert max(bounds) <= result.total_cost * (1 + 1e-9)


@pytest.mark.parametrize("whole", [{}, {"max_foods": 4}])
def test_a_bound_on_effort_stops_at_the_same_plan_every_time(whole):
    problem = compile_scenario(town(1, "hubs", 0.5).in_format_2().with_settings(**whole), "auto").problem

    def within(effort):
        return formulate(problem, "auto", Control(effort=effort)).optimise(Stage())

    best, first, second = within(Effort()), within(Effort(settle_after=0.02)), within(Effort(settle_after=0.02))
    assert first.gap > 0
    assert first.cost == second.cost > best.cost
    with pytest.raises(Stopped):
        within(Effort(stop_after=0.002))
