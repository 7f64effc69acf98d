"""The ways to fit too little money: a smaller ration, fewer people, fewer months, or by priority."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from wfp_core.analysis.what_if import scale_people, with_goal
from wfp_core.scenario.caseloads import caseloads_of
from wfp_core.scenario.checks import require_valid
from wfp_core.scenario.ending_early import ending_after
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import most_money
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.priorities import priorities_of
from wfp_core.solver.compiling import compile_scenario, fastest_equivalent
from wfp_core.solver.control import Control, Stopped, Watch
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.goals import WITHIN_THE_TOTAL
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, find_plan, usual_effort
from wfp_core.solver.warm_start import WarmStart, formulation_for

Way = Literal["smaller ration", "fewer people", "fewer months", "by priority"]
# Caseloads are cut in steps of a thousandth.
PEOPLE_STEPS = 1000
MOST_INTERPOLATIONS = 5


@dataclass(frozen=True)
class Choice:
    """`result.scenario` has the tables to keep. It is None if no number of people or days was found to fit."""

    way: Way
    result: Result | None


def orders_protection(scenario: Scenario) -> bool:
    """Whether floors or priorities would share a shortage any differently."""
    priorities = priorities_of(scenario, caseloads_of(scenario))
    return bool(priorities.floor.any() or len(np.unique(priorities.rank)) > 1)


def find_choices(
    scenario: Scenario, formulation: FormulationName, watch: Watch, start: WarmStart | None = None
) -> tuple[Choice, ...]:
    """Each is an audited plan within the scenario's budget and funding. There are none if every target fits.

    All keep the targets. Fewer people is the same share of every caseload, and fewer months is the first days of the
    plan; those who are fed then get their target. Raises `Stopped` if cancelled.
    """
    require_valid(scenario)
    if scenario.settings.goal == "least-cost":
        scenario = with_goal(scenario, "fair-shares")
    options = Options(fastest_equivalent(scenario, formulation), scenario.settings.goal)
    excess_of = partial(_excess, formulation=options.formulation, watch=watch, start=start)
    if (excess := excess_of(scenario)) <= 0:
        return ()
    unfed = -(most_money(scenario) or 0.0)

    def cut_to_fit(cut: Callable[[int], Scenario], steps: int) -> Scenario | None:
        most = _most_that_fits(lambda step: excess_of(cut(step)), steps, unfed, excess)
        return cut(most) if most else None

    ways: dict[Way, Callable[[], Scenario | None]] = {
        "smaller ration": partial(_without_protection, scenario),
        "fewer people": partial(cut_to_fit, lambda step: scale_people(scenario, step / PEOPLE_STEPS), PEOPLE_STEPS),
        "fewer months": partial(
            cut_to_fit, partial(ending_after, scenario), math.ceil(periods_of(scenario).days.sum())
        ),
    }
    if orders_protection(scenario):
        ways["by priority"] = lambda: scenario
    choices = []
    for way, tables in ways.items():
        changed = tables()
        result = find_plan(changed, options, Watch(interrupter=watch.interrupter), start) if changed else None
        if watch.cancelled:
            raise Stopped
        choices.append(Choice(way, result))
        watch.share_done = len(choices) / len(ways)
    return tuple(choices)


def _without_protection(scenario: Scenario) -> Scenario:
    if not orders_protection(scenario):
        return scenario
    return scenario.replace(ration_shares=scenario["ration_shares"].assign(floor=np.nan, priority=1.0))


def _excess(scenario: Scenario, formulation: FormulationName, watch: Watch, start: WarmStart | None) -> float:
    """What meeting every target costs beyond the money, with no reserve. It is infinite if no way was found."""
    compiled = compile_scenario(scenario, formulation, "best-coverage")
    if (total := most_money(scenario)) is None:
        return 0.0
    if not compiled.is_served.any():
        return -total
    control = Control(Watch(interrupter=watch.interrupter), effort=usual_effort(compiled))
    stage = Stage(funds=compiled.funds.without_total, counts_only_money=True)
    try:
        cheapest = formulation_for(compiled, control, start).optimise(stage)
    except Stopped:
        cheapest = None
    if watch.cancelled:
        raise Stopped
    return cheapest.cost - total * (1 + WITHIN_THE_TOTAL) if cheapest else math.inf


def _most_that_fits(excess_at: Callable[[int], float], steps: int, at_none: float, at_all: float) -> int:
    """The step, short of `steps`, after which the excess passes 0.

    Cost is nearly in proportion to size, so a few interpolations (regula falsi) mostly end it. Bisection does the rest.
    """
    low, at_low = 0, at_none
    high, at_high = steps, at_all
    tries = 0
    while high - low > 1:
        step = (low + high) // 2
        if tries < MOST_INTERPOLATIONS and math.isfinite(at_high):
            step = int(np.clip(low + (high - low) * at_low / (at_low - at_high), low + 1, high - 1))
        tries += 1
        if (excess := excess_at(step)) <= 0:
            low, at_low = step, excess
        else:
            high, at_high = step, excess
    return low
