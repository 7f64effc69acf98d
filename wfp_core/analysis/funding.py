"""The funding curve: what share of a full ration each budget buys."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.what_if import without_money_limits
from wfp_core.scenario.checks import require_valid
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import compile_scenario, fastest_equivalent
from wfp_core.solver.control import Control, SolverFailure, Stopped, Watch
from wfp_core.solver.finishing import audited
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.goals import keeping
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage
from wfp_core.wording import listing, months

STEPS = 10


def funding_curve(scenario: Scenario, formulation: FormulationName = "auto") -> pd.DataFrame:
    """budget, coverage, is_today, left_out: audited points from nothing to the most that the network can deliver.

    `coverage` is the share that every ration gets in every period, if the money is there from the start. `left_out`
    names the camps and nutrients that no budget reaches. The table is empty if no camp can be reached.

    The row with `is_today` is the scenario's own budget or funding, if it has any. Funding counts as it arrives, so
    that row may lie under the curve.
    """
    return trace_curve(scenario, formulation, Watch())


def trace_curve(scenario: Scenario, formulation: FormulationName, watch: Watch) -> pd.DataFrame:
    """Each point is the least cost of a share, which is the same curve as the best share for a budget, and quicker."""
    require_valid(scenario)
    funded = compile_scenario(scenario, fastest_equivalent(scenario, formulation), "best-coverage")
    unlimited = replace(funded, scenario=without_money_limits(scenario))
    if not funded.is_served.any():
        return pd.DataFrame({"budget": [], "coverage": [], "is_today": np.zeros(0, bool), "left_out": []})
    method = funded.formulation(Control(Watch(interrupter=watch.interrupter)))
    points = [(0.0, 0.0, False)]

    def proven(solution: Solution | None) -> Solution:
        if solution is None or solution.gap:
            raise Stopped if watch.cancelled else SolverFailure("a point of the funding curve could not be proved.")
        return solution

    most = proven(method.optimise(Stage()) or method.optimise(Stage("share"))).lowest_share
    for step in range(STEPS, 0, -1) if most > 1e-9 else ():
        plan = audited(unlimited, "best-coverage", proven(keeping(method, Stage("cost", most * step / STEPS))))
        points.append((plan.total_cost, plan.coverage, False))
        watch.share_done = len(points) / (STEPS + 2)
    if funded.funds.total is not None:
        today = proven(method.optimise(Stage("share", funds=funded.funds)))
        points.append((funded.funds.total, audited(funded, "best-coverage", today).coverage, True))
    camps = listing(scenario["camps"]["name"].iloc[np.unique(funded.caseloads.camp[~funded.is_served])])
    if camps and scenario.has_periods:
        periods = scenario["periods"]["name"]
        camps += f" in {months(periods.iloc[funded.caseloads.period[~funded.is_served]], periods.tolist())}"
    left_out = listing(filter(None, (camps, *funded.nutrients_left_out)))
    return pd.DataFrame(sorted(points), columns=["budget", "coverage", "is_today"]).assign(left_out=left_out)


def is_late(curve: pd.DataFrame) -> bool:
    """Whether today's money buys less than the same sum would if it were all there from the start."""
    today, on_time = curve[curve["is_today"]], curve[~curve["is_today"]]
    return bool((today["coverage"] < np.interp(today["budget"], on_time["budget"], on_time["coverage"]) - 1e-5).any())
