"""A scenario compiled for one formulation and goal."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from wfp_core.plan.proposal import Goal
from wfp_core.scenario.model import Scenario
from wfp_core.solver.arc import Arcs
from wfp_core.solver.control import Control
from wfp_core.solver.generated import GeneratedPaths
from wfp_core.solver.listed import ListedPaths, PathSet, all_paths, rated_paths
from wfp_core.solver.network import Network, compile_network
from wfp_core.solver.ration import Ration, compile_ration
from wfp_core.solver.reach import on_sale, reaches
from wfp_core.solver.solution import Formulation

FormulationName = Literal["auto", "arc", "path"]


@dataclass(frozen=True, eq=False)
class Compiled:
    """`rated` is the paths table, when it applies."""

    scenario: Scenario
    choice: FormulationName
    network: Network
    ration: Ration
    rated: PathSet | None
    camps_left_out: tuple[str, ...] = ()
    nutrients_left_out: tuple[str, ...] = ()

    def formulation(self, control: Control) -> Formulation:
        if self.choice == "arc":
            return Arcs(self.network, self.ration, control)
        paths = self.rated or (all_paths(self.network) if self.choice == "path" else None)
        if paths:
            return ListedPaths(self.network, self.ration, control, paths)
        return GeneratedPaths(self.network, self.ration, control)


def fastest_equivalent(scenario: Scenario, formulation: FormulationName) -> FormulationName:
    """`auto`, unless the paths table would make it a different problem."""
    return "arc" if formulation == "arc" and len(scenario["paths"]) else "auto"


def unobtainable_nutrients(network: Network, ration: Ration) -> tuple[str, ...]:
    """The required nutrients that nothing on sale contains."""
    sold = on_sale(network)
    return tuple(ration.limits[row].name for row in ration.covered if not ration.amounts[row, sold].any())


def compile_problem(scenario: Scenario, choice: FormulationName, goal: Goal = "least-cost") -> Compiled:
    def rated(network: Network) -> PathSet | None:
        return rated_paths(scenario, network) if choice != "arc" and len(scenario["paths"]) else None

    network, ration = compile_network(scenario), compile_ration(scenario)
    if goal == "least-cost":
        return Compiled(scenario, choice, network, ration, rated(network))
    cut_off = network.camps[~reaches(network, rated(network)).any(axis=0)]
    if len(cut_off):
        network = compile_network(scenario, np.isin(np.arange(network.depots, len(network.sites)), cut_off))
    if missing := unobtainable_nutrients(network, ration):
        ration = compile_ration(scenario, missing)
    return Compiled(scenario, choice, network, ration, rated(network), tuple(network.sites[cut_off]), missing)
