"""`solve`, as the command line and Python programs call it."""

from dataclasses import replace
from functools import partial

from wfp_core.analysis.diagnosis import diagnose
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import Goal
from wfp_core.solver.control import interruptibly
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, find_plan


def solve(
    scenario: Scenario,
    formulation: FormulationName = "auto",
    *,
    goal: Goal | None = None,
    budget: float | None = None,
    time_limit: float | None = None,
    gap: float = 0.0,
) -> Result:
    """Find and audit a plan. Raises `ScenarioError` if the scenario is not valid; having no plan is a result.

    `goal` and `budget` replace the scenario's own. With `time_limit` (seconds) or `gap` (a fraction), the solve may
    stop early and return its best plan as `feasible`.
    """
    options = Options(formulation, scenario.settings.goal if goal is None else goal, time_limit, gap)
    scenario = scenario if budget is None else scenario.with_settings(budget=budget)
    result = interruptibly(partial(find_plan, scenario, options))
    if result.status != "infeasible":
        return result
    diagnosis = diagnose(result)
    return replace(result, explanation=diagnosis.causes + diagnosis.mends)
