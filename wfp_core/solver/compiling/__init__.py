"""Compile the tables once into a problem: periods, stock and stores become more network, and groups more rations."""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Ints
from wfp_core.scenario.caseloads import Caseloads, caseloads_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import Goal
from wfp_core.solver.compiling.funds import compile_funds
from wfp_core.solver.compiling.labels import Labels
from wfp_core.solver.compiling.name_order import caseload_order
from wfp_core.solver.compiling.network import compile_network
from wfp_core.solver.compiling.rated_paths import compile_rated_paths
from wfp_core.solver.compiling.rations import compile_rations
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.funds import Funds
from wfp_core.solver.problem.reach import on_sale, reaches


@dataclass(frozen=True, eq=False)
class Compiled:
    """The rations' entries are the `caseloads` that are served, in order. `rated_texts` names the rated paths.

    Caseloads and foods are in the order of their names. `caseload_of_entry` leads back to `caseloads_of(scenario)`.
    """

    scenario: Scenario
    choice: FormulationName
    problem: FlowProblem
    labels: Labels
    funds: Funds
    caseloads: Caseloads
    is_served: Flags
    caseload_of_entry: Ints
    rated_texts: tuple[str, ...] = ()
    nutrients_left_out: tuple[str, ...] = ()


def fastest_equivalent(scenario: Scenario, formulation: FormulationName) -> FormulationName:
    """`auto`, unless the paths table would make it a different problem."""
    return "arc" if formulation == "arc" and scenario.has("paths") else "auto"


def unobtainable_nutrients(problem: FlowProblem) -> tuple[str, ...]:
    """The required nutrients that nothing on sale or in stock contains."""
    sold = on_sale(problem.network)
    missing = (
        spec.requirements[row].name
        for spec in dict.fromkeys(problem.rations.specs)
        for row in np.flatnonzero(spec.is_nutrient_minimum & ~spec.amounts[:, sold].any(axis=1))
    )
    return tuple(dict.fromkeys(missing))


def compile_scenario(scenario: Scenario, choice: FormulationName, goal: Goal = "least-cost") -> Compiled:
    """For any goal but least cost, what nothing can reach or provide is left out."""
    caseloads = caseloads_of(scenario)
    rows = caseload_order(scenario, caseloads)
    caseloads = caseloads[rows]
    network, labels = compile_network(scenario, caseloads)
    uses_paths = choice != "arc" and scenario.has("paths")
    rated, texts = compile_rated_paths(scenario, network, labels) if uses_paths else (None, ())
    problem = FlowProblem(network, compile_rations(scenario, caseloads, labels), rated)
    is_served = np.ones(len(caseloads), bool)
    missing: tuple[str, ...] = ()
    if goal != "least-cost":
        is_served = reaches(problem)[:, problem.rations.point].sum(axis=0) > 0
        missing = unobtainable_nutrients(problem)
    if missing or not is_served.all():
        problem = FlowProblem(network, compile_rations(scenario, caseloads[is_served], labels, missing), rated)
    funds = compile_funds(scenario, labels, scenario.settings.budget)
    return Compiled(scenario, choice, problem, labels, funds, caseloads, is_served, rows[is_served], texts, missing)
