"""The ways to solve one stage of a problem. Each takes a `Stage` and gives a `Solution`."""

from typing import Literal

from wfp_core.solver.control import Control
from wfp_core.solver.formulations.arc import Arcs
from wfp_core.solver.formulations.generated_paths import GeneratedPaths
from wfp_core.solver.formulations.listed_paths import ListedPaths, all_paths
from wfp_core.solver.formulations.whole_rations import WholeRations
from wfp_core.solver.problem import Problem
from wfp_core.solver.programs.solution import Formulation

FormulationName = Literal["auto", "arc", "path"]


def formulate(
    problem: Problem, choice: FormulationName, control: Control, earlier: Formulation | None = None
) -> Formulation:
    """`earlier` has solved a problem with the same nodes, arcs and rations. Its paths are a good place to start."""
    flows = _flows(problem, choice, control, earlier and by_the_gram(earlier))
    return WholeRations(flows, control) if problem.rations.are_whole else flows


def by_the_gram(formulation: Formulation) -> Formulation:
    """The same with no portions, steps or most number of foods."""
    return formulation.flows if isinstance(formulation, WholeRations) else formulation


def _flows(problem: Problem, choice: FormulationName, control: Control, earlier: Formulation | None) -> Formulation:
    if choice == "arc":
        return Arcs(problem, control)
    paths = problem.rated or (all_paths(problem.network) if choice == "path" else None)
    if paths:
        return ListedPaths(problem, control, paths)
    master = earlier.master if isinstance(earlier, GeneratedPaths) else None
    return GeneratedPaths(problem, control, master and master.copy_for(problem))
