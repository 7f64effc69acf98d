"""Portions, steps and a most number of foods that leave no ration."""

from wfp_core.analysis.diagnosis.finding import Cause, Finding
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.portions import has_whole_rations, without_portions
from wfp_core.solver.compiling import compile_scenario
from wfp_core.solver.control import Control
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.formulations.whole_rations.choosing import Cut, RationChoice
from wfp_core.solver.problem.reach import landed_costs
from wfp_core.solver.programs.stage import Stage, ration_program
from wfp_core.wording import count, number

FEW_MORE_FOODS = 5


def examine(scenario: Scenario, choice: FormulationName) -> Finding:
    """The first mend that works: a few more foods, then no step, then nothing whole at all."""
    if not has_whole_rations(scenario) or _has_whole_ration(scenario, choice):
        return Finding(scenario)
    most = scenario.settings.max_foods
    step = scenario.settings.step_g
    for more in range(int(most) + 1, int(most) + 1 + FEW_MORE_FOODS) if most else ():
        if _has_whole_ration(mended := scenario.with_settings(max_foods=more), choice):
            cause = Cause(f"No ration of at most {count(more - 1, 'food')} meets all the limits.")
            return Finding(mended, (cause,), (f"Allow {more} foods.",))
    if step and _has_whole_ration(mended := scenario.with_settings(step_g=None), choice):
        cause = Cause(f"No ration in steps of {number(step)} g meets all the limits.")
        return Finding(mended, (cause,), ("Clear the step, or try a smaller one.",))
    cause = Cause("No ration in these portions meets all the limits.")
    return Finding(without_portions(scenario), (cause,), ("Clear the portions, the step and the most foods.",))


def _has_whole_ration(scenario: Scenario, choice: FormulationName) -> bool:
    problem = compile_scenario(scenario, choice).problem
    if not problem.rations.are_whole:
        return True
    # All that matters of the costs is which foods cannot be delivered.
    delivered = problem.rations.per_gram(landed_costs(problem))
    delivered[delivered < float("inf")] = 0.0
    program = ration_program(problem.rations, Stage())
    return RationChoice(problem.rations, program, 1.0, [Cut(delivered, 0.0)]).best(Control()) is not None
