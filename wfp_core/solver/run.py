"""One solve, from a scenario to a result. Every outcome short of bad input is a result, not an exception."""

import math
import time
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, get_args

from wfp_core.scenario.checks import require_valid, validate
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.priorities import has_reduced_targets, ration_aimed_at
from wfp_core.scenario.problems import Problem
from wfp_core.scenario.tables import Goal
from wfp_core.solver.compiling import Compiled, compile_scenario
from wfp_core.solver.compiling.preferences import tie_weights
from wfp_core.solver.control import Control, Effort, SolverFailure, Stopped, Watch
from wfp_core.solver.finishing import audited
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.goals import WITHIN_THE_TOTAL, pursue
from wfp_core.solver.programs.solution import Formulation
from wfp_core.solver.result import Result, Status
from wfp_core.solver.warm_start import WarmStart, formulation_for
from wfp_core.wording import listing, money, number, sentence

LEAST_EFFORT = 90.0
EFFORT_PER_FOOD_AND_ARC = 5e-3
_NO_PLAN = "No plan gives every camp the {} ration with these suppliers, routes and limits."
_NO_ROUTE_COSTS = (
    "The arc formulation needs a cost for each route, and this scenario has only door-to-door rates in its "
    "paths table. Choose the path formulation, or add route costs."
)
_AFTER_FAILURE = "No plan is shown. Look for extremely large or small figures, or try the other formulation."


@dataclass(frozen=True)
class Options:
    formulation: FormulationName = "auto"
    goal: Goal = "least-cost"
    time_limit: float | None = None
    gap: float = 0.0

    def __post_init__(self) -> None:
        for name, allowed in (("formulation", get_args(FormulationName)), ("goal", get_args(Goal))):
            if getattr(self, name) not in allowed:
                raise ValueError(f"The {name} must be {listing(allowed, joint='or')}, not {getattr(self, name)!r}.")
        if self.time_limit is not None and not self.time_limit >= 0:
            raise ValueError("The time limit must be 0 or more seconds.")
        if not 0 <= self.gap < 1:
            raise ValueError("The gap must be a fraction from 0 to below 1, such as 0.001 for 0.1%.")


def find_plan(
    scenario: Scenario, options: Options, watch: Watch | None = None, start: WarmStart | None = None
) -> Result:
    require_valid(scenario)
    return solve_valid(scenario, options, watch, validate(scenario), start)


def solve_valid(
    scenario: Scenario,
    options: Options,
    watch: Watch | None = None,
    warnings: tuple[Problem, ...] = (),
    start: WarmStart | None = None,
) -> Result:
    """For a scenario known to be valid, such as a valid one with something closed."""
    began = time.perf_counter()
    limit = math.inf if options.time_limit is None else options.time_limit
    compiled = compile_scenario(scenario, options.formulation, options.goal)
    effort = usual_effort(compiled) if options.time_limit is None else Effort()
    control = Control(watch or Watch(), began + limit, options.gap, effort=effort)
    # Which of two equally cheap whole rations is found depends on the cuts, and so on where the solve began.
    formulation = formulation_for(compiled, control, None if compiled.problem.is_integer else start)
    if options.formulation == "arc" and len(scenario["paths"]):
        message = "The arc formulation uses route costs, and ignores this table's paths and rates."
        warnings += (Problem("warning", "paths", None, "", message, "Choose the path formulation to use them."),)
    try:
        status, outcome = _outcome(compiled, options.goal, formulation)
        formulation = outcome.pop("formulation", formulation)
    except Stopped:
        why = "The solve was cancelled" if control.watch.cancelled else f"The time limit of {number(limit)} s ran out"
        if not control.watch.cancelled and options.time_limit is None:
            why = "The search reached its bound"
        total = compiled.funds.total
        bound = control.watch.progress.bound
        outlook = "One may still exist."
        if options.goal == "least-cost" and total is not None and control.watch.progress.is_money and bound > total:
            least = money(bound, scenario.settings.currency)
            outlook = f"None fits the budget: {ration_aimed_at(scenario)} costs at least {least}."
        status = "time_limit"
        outcome = {"explanation": (f"{why} before a plan was found. {outlook}",)}
    except SolverFailure as failure:
        status = "failed"
        outcome = {"explanation": (f"The solver failed: {failure} {_AFTER_FAILURE}",)}
    return Result(
        scenario=scenario,
        status=status,
        formulation="arc" if options.formulation == "arc" else "path",
        goal=options.goal,
        method=formulation.method,
        seconds=time.perf_counter() - began,
        variables=formulation.variables,
        constraints=formulation.constraints,
        warnings=warnings,
        **outcome,
    )


def usual_effort(compiled: Compiled) -> Effort:
    """Far more than any solve of this size has been seen to need. A time limit takes its place."""
    return Effort(stop_after=LEAST_EFFORT + EFFORT_PER_FOOD_AND_ARC * compiled.problem.network.cost.size)


def lacks_route_costs(scenario: Scenario, choice: FormulationName) -> bool:
    has_only_paths = len(scenario["paths"]) and scenario["route_costs"].empty
    return bool(choice == "arc" and has_only_paths and scenario["routes"]["cost_per_mt"].isna().all())


def _outcome(compiled: Compiled, goal: Goal, formulation: Formulation) -> tuple[Status, dict[str, Any]]:
    if lacks_route_costs(compiled.scenario, compiled.choice):
        return "infeasible", {"explanation": (_NO_ROUTE_COSTS,)}
    if len(compiled.caseloads) and not compiled.is_served.any():
        paid_for = " that a grant may pay for" * compiled.scenario.has("grants")
        return "infeasible", {"explanation": (f"No route brings food{paid_for} to any camp.",)}
    reached = pursue(goal, formulation, compiled.funds, partial(tie_weights, compiled.problem.network, compiled.labels))
    if (solution := reached.solution) is None:
        return "infeasible", {
            "explanation": (_NO_PLAN.format("planned" if has_reduced_targets(compiled.scenario) else "full"),)
        }
    total = compiled.funds.total
    if goal == "least-cost" and total is not None and solution.cost > total * (1 + WITHIN_THE_TOTAL):
        if solution.cost * (1 - solution.gap) <= total:
            raise Stopped
        return "infeasible", {
            "explanation": (sentence(f"{ration_aimed_at(compiled.scenario)} costs more than the budget."),),
            "needed": solution.cost,
            "gap": solution.gap or None,
        }
    caseload = compiled.caseload_of_entry
    named = {own: tuple(map(compiled.labels.limit, own)) for own in set(reached.held_by.values())}
    found = {
        "plan": audited(replace(compiled, problem=reached.formulation.problem), goal, solution),
        "gap": solution.gap,
        "formulation": reached.formulation,
        "start": WarmStart.after(reached.formulation, compiled),
        "duals": solution.duals if reached.is_cheapest_full else None,
        "lack_money": frozenset(int(caseload[entry]) for entry in reached.lack_money),
        "bounds": solution.bounds,
        "held_by": {int(caseload[entry]): named[own] for entry, own in reached.held_by.items()},
    }
    return "feasible" if solution.gap else "optimal", found
