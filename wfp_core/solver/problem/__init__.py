"""What every formulation, goal and analysis works on: one network, the rations that it must feed, and the funds."""

from dataclasses import dataclass
from functools import cached_property

from wfp_core.solver.problem.network import Network
from wfp_core.solver.problem.path_set import PathSet
from wfp_core.solver.problem.rations import Rations
from wfp_core.solver.problem.shortest_paths import Trees, shortest_paths

TYPICAL_RATION_GRAMS = 500


@dataclass(frozen=True, eq=False)
class FlowProblem:
    """With `rated`, food may take only those paths, at their own rates."""

    network: Network
    rations: Rations
    rated: PathSet | None = None

    @cached_property
    def cheapest(self) -> Trees:
        """With each account's money at its weight."""
        return shortest_paths(self.network, self.network.weighted_cost(self.network.accounts.weight))

    @property
    def has_lumps(self) -> bool:
        return bool(self.network.decisions.is_lump.any())

    @property
    def is_integer(self) -> bool:
        return self.rations.are_whole or self.has_lumps

    @property
    def typical_tonnes(self) -> float:
        """The rough size of a whole plan, as a scale for rewards and tolerances."""
        return TYPICAL_RATION_GRAMS * (float(self.rations.mt_per_gram.sum()) or 1.0)
