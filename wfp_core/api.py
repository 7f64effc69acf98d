"""`solve`, as the command line and Python programs call it."""

from dataclasses import replace
from functools import partial
from threading import TIMEOUT_MAX, Timer

from wfp_core.analysis.diagnosis import diagnoses
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import Goal
from wfp_core.solver.control import Stopped, Watch, interruptibly
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, find_plan
from wfp_core.wording import number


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
    stop early and return its best plan as `feasible`. The time limit also covers explaining why there is no plan.
    """
    options = Options(formulation, scenario.settings.goal if goal is None else goal, time_limit, gap)
    return explained(search(scenario, options, budget), time_limit)


def search(scenario: Scenario, options: Options, budget: float | None = None) -> Result:
    """The first half of `solve`. If there is no plan, the result does not yet say why."""
    scenario = scenario if budget is None else scenario.with_settings(budget=budget)
    return interruptibly(partial(find_plan, scenario, options))


def explained(result: Result, time_limit: float | None = None) -> Result:
    """The second half of `solve`: the causes and the mend of an infeasible result, in what is left of the time."""
    if result.status != "infeasible":
        return result
    return replace(result, explanation=interruptibly(partial(_explanation, result, time_limit)))


def _explanation(result: Result, time_limit: float | None, watch: Watch) -> tuple[str, ...]:
    """The limit only ever cancels the search, so whatever is found in time is what would be found without it."""
    limit = TIMEOUT_MAX if time_limit is None else min(time_limit, TIMEOUT_MAX)
    timer = Timer(limit - result.seconds, watch.cancel)
    timer.start()
    lines = result.explanation
    sought = "the cause"
    try:
        for diagnosis in diagnoses(result, watch):
            lines = diagnosis.causes + diagnosis.mends
            sought = "the cause" if lines == result.explanation else "a mend"
    except Stopped:
        return (*lines, f"The time limit of {number(limit)} s ran out before {sought} was found.")
    finally:
        timer.cancel()
    return lines
