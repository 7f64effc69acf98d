"""The funding curve: what share of a full ration each budget buys."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wfp_core.analysis.intake import NOTICEABLE
from wfp_core.analysis.what_if import without_money_limits
from wfp_core.plan.model import Plan
from wfp_core.scenario.checks import require_valid
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import compile_scenario, fastest_equivalent
from wfp_core.solver.control import Control, SolverFailure, Stopped, Watch
from wfp_core.solver.finishing import audited
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.goals import pursue
from wfp_core.solver.goals.stages import keeping
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.programs.solution import Solution
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import WarmStart, formulation_for
from wfp_core.wording import listing, months

STEPS = 10
_COLUMNS = ["budget", "coverage", "kcal", "is_full", "is_today"]


def funding_curve(scenario: Scenario, formulation: FormulationName = "auto") -> pd.DataFrame:
    """budget, coverage, kcal, is_full, is_today, left_out: audited points from nothing to the most that can be given.

    `coverage` is the share of the essential minimums that every ration gets in every period, if the money is there from
    the start. `is_full` is whether the important ones are met too, and `kcal` the first ration's mean. `left_out` names
    the camps and nutrients that no budget reaches. The table is empty if no camp can be reached.

    The row with `is_today` is the scenario's own budget or funding, if it has any. Funding counts as it arrives, so
    that row may lie under the curve.
    """
    return trace_curve(scenario, formulation, Watch())


def trace_curve(
    scenario: Scenario, formulation: FormulationName, watch: Watch, start: WarmStart | None = None
) -> pd.DataFrame:
    """Each point is the least cost of a share, which is the same curve as the best share for a budget, and quicker."""
    require_valid(scenario)
    funded = compile_scenario(scenario, fastest_equivalent(scenario, formulation), "best-coverage")
    unlimited = replace(funded, scenario=without_money_limits(scenario))
    if not funded.is_served.any():
        return pd.DataFrame(columns=[*_COLUMNS, "left_out"]).astype({"is_full": bool, "is_today": bool})
    method = formulation_for(funded, Control(Watch(interrupter=watch.interrupter)), start)
    points = [(0.0, 0.0, 0.0, False, False)]

    def found(solution: Solution | None) -> Solution:
        """Whole rations may stop short of a proof. The point is still one that can be had."""
        if watch.cancelled:
            raise Stopped
        if solution is None or (solution.gap and not funded.problem.rations.are_whole):
            raise SolverFailure("a point of the funding curve could not be proved.")
        return solution

    def add(solution: Solution | None, budget: float | None = None) -> None:
        plan = audited(unlimited if budget is None else funded, "best-coverage", found(solution))
        cost = plan.total_cost if budget is None else budget
        points.append((cost, plan.coverage, plan.kcal, plan.meets_minimums, budget is not None))
        watch.share_done = len(points) / (STEPS + 3)

    full = method.optimise(Stage())
    most = found(full or method.optimise(Stage("share", essentials_only=True))).lowest_share
    if full:
        add(full)
    first = STEPS - 1 if full and not funded.problem.rations.is_important.any() else STEPS
    for step in range(first, 0, -1) if most > 1e-9 else ():
        add(keeping(method, Stage("cost", most * step / STEPS, essentials_only=True)))
    if funded.funds.total is not None:
        add(pursue("best-coverage", method, funded.funds).solution, funded.funds.total)
    curve = pd.DataFrame(points, columns=_COLUMNS)
    curve.attrs["has_months"] = scenario.size("periods") > 1
    if len(funded.funds.amounts):
        at_once = method.optimise(Stage("share", funds=Funds(funded.funds.total), essentials_only=True))
        curve.attrs["is_late"] = found(at_once).lowest_share > points[-1][1] + 1e-5
    camps = listing(scenario["camps"]["name"].iloc[np.unique(funded.caseloads.camp[~funded.is_served])])
    if camps and scenario.has_periods:
        periods = scenario["periods"]["name"]
        camps += f" in {months(periods.iloc[funded.caseloads.period[~funded.is_served]], periods.tolist())}"
    left_out = listing(filter(None, (camps, *funded.nutrients_left_out)))
    return curve.sort_values(["budget", "coverage", "is_full"], ignore_index=True).assign(left_out=left_out)


def lies_above(plan: Plan, curve: pd.DataFrame) -> bool:
    """Whether a plan gives noticeably more energy than the curve does for today's money, or for the most it can use."""
    if not curve["coverage"].any():
        return plan.tonnes > 0
    today = curve[curve["is_today"]] if curve["is_today"].any() else curve
    return bool(plan.kcal > today["kcal"].iat[-1] * (1 + NOTICEABLE))


def has_months(curve: pd.DataFrame) -> bool:
    """Whether its shares are those of the leanest of several periods."""
    return bool(curve.attrs.get("has_months"))


def is_late(curve: pd.DataFrame) -> bool:
    """Whether today's money buys less than the same sum would if it were all there from the start."""
    return bool(curve.attrs.get("is_late"))
