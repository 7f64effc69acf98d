"""The ways to solve one stage of a problem. Each takes a `Stage` and gives a `Solution`."""

from collections.abc import Callable
from typing import Literal

from wfp_core.solver.control import Control
from wfp_core.solver.formulations.arc import Arcs
from wfp_core.solver.formulations.generated_paths import GeneratedPaths
from wfp_core.solver.formulations.generated_paths.master import Master
from wfp_core.solver.formulations.integer import IntegerChoices
from wfp_core.solver.formulations.listed_paths import ListedPaths, all_paths
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.programs.solution import Formulation

FormulationName = Literal["auto", "arc", "path"]


def formulate(
    problem: FlowProblem, choice: FormulationName, control: Control, start: Callable[[], Master | None] = lambda: None
) -> Formulation:
    """`start` gives a master to carry on from. It is called only if paths are to be generated."""
    flows: Formulation
    if choice == "arc":
        flows = Arcs(problem, control)
    elif paths := problem.rated or (all_paths(problem.network) if choice == "path" else None):
        flows = ListedPaths(problem, control, paths)
    else:
        flows = GeneratedPaths(problem, control, start())
    return IntegerChoices(flows, control) if problem.is_integer else flows


def by_the_gram(formulation: Formulation) -> Formulation:
    """The same with no portions, steps or most number of foods, and with any part of a lump."""
    return formulation.flows if isinstance(formulation, IntegerChoices) else formulation


def master_of(formulation: Formulation) -> Master | None:
    flows = by_the_gram(formulation)
    return flows.master if isinstance(flows, GeneratedPaths) else None


def forget_paths(formulation: Formulation) -> None:
    if isinstance(flows := by_the_gram(formulation), GeneratedPaths):
        flows.forget()
