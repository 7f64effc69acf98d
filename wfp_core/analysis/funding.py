"""The funding curve: what share of a full ration each budget buys."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.scenario.checks import require_valid
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiled import FormulationName, compile_problem, fastest_equivalent
from wfp_core.solver.control import Control, SolverFailure, Stopped, Watch
from wfp_core.solver.goals import keeping
from wfp_core.solver.ration import Stage
from wfp_core.solver.run import audited
from wfp_core.solver.solution import Solution
from wfp_core.wording import listing

STEPS = 10


def funding_curve(scenario: Scenario, formulation: FormulationName = "auto") -> pd.DataFrame:
    """budget, coverage, is_today, left_out: audited points from nothing to the most that the network can deliver.

    `left_out` names the camps and nutrients that no budget reaches.
    The row with `is_today` is the scenario's own budget, if it has one. The table is empty if no camp can be reached.
    """
    return trace_curve(scenario, formulation, Watch())


def trace_curve(scenario: Scenario, formulation: FormulationName, watch: Watch) -> pd.DataFrame:
    """Each point is the least cost of a share, which is the same curve as the best share for a budget, and quicker."""
    require_valid(scenario)
    unlimited, budget = scenario.with_settings(budget=None), scenario.settings.budget
    problem = compile_problem(unlimited, fastest_equivalent(scenario, formulation), "best-coverage")
    if not len(problem.network.camps):
        return pd.DataFrame({"budget": [], "coverage": [], "is_today": np.zeros(0, bool), "left_out": []})
    control = Control(Watch(interrupter=watch.interrupter))
    method, points = problem.formulation(control), [(0.0, 0.0, False)]

    def proven(solution: Solution | None) -> Solution:
        if solution is None or solution.gap:
            raise Stopped if watch.cancelled else SolverFailure("a point of the funding curve could not be proved.")
        return solution

    most = proven(method.optimise(Stage()) or method.optimise(Stage("share"))).share
    for step in range(STEPS, 0, -1) if most > 1e-9 else ():
        plan = audited(problem, "best-coverage", proven(keeping(method, Stage("cost", most * step / STEPS))))
        points.append((plan.total_cost, plan.coverage, False))
        watch.share_done = len(points) / (STEPS + 2)
    if budget is not None:
        today = proven(method.optimise(Stage("share", budget=budget)))
        points.append((budget, audited(replace(problem, scenario=scenario), "best-coverage", today).coverage, True))
    left_out = listing((*problem.camps_left_out, *problem.nutrients_left_out))
    return pd.DataFrame(sorted(points), columns=["budget", "coverage", "is_today"]).assign(left_out=left_out)
