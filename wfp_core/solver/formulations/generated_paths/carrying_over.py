"""Take a master's paths, basis and prices over to a changed problem."""

import copy
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wfp_core.arrays import Flags, Floats, Ints, pick
from wfp_core.solver.formulations.generated_paths.master import Master
from wfp_core.solver.formulations.generated_paths.routing import NonKeyArcs, Routing
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.renumbering import Renumbering
from wfp_core.solver.problem.shortest_paths import shortest_paths
from wfp_core.solver.programs.glop import AT_LOWER, BASIC, Basis


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A master without its problem. `foods` are those in any ration, and the rows of `key_arc` and `key_status`."""

    foods: Ints
    key_arc: NDArray[np.int32]
    key_status: NDArray[np.int8]
    non_key: NonKeyArcs
    is_active: Flags
    ration_basis: Basis | None
    coupling_basis: Basis
    prices: dict[object, Floats]

    @classmethod
    def of(cls, master: Master) -> "Snapshot":
        routing = master.routing
        foods = master.active_foods
        kept = cls(
            foods=foods,
            key_arc=routing.key_arc[foods].astype(np.int32),
            key_status=routing.key_status[foods].astype(np.int8),
            non_key=routing.non_key,
            is_active=master.is_active,
            ration_basis=master.ration_basis,
            coupling_basis=master.coupling_basis,
            prices=master.prices,
        )
        return copy.deepcopy(kept)

    def master_for(self, problem: FlowProblem, new: Renumbering) -> Master:
        network = problem.network
        rations = problem.rations
        master = Master(problem)

        def by_row(values: np.ndarray, default: float) -> np.ndarray:
            """The limits are renumbered, and the funds stay after them."""
            own, funds = np.split(values, [len(new.limits)])
            moved = np.full(len(network.limits), default, values.dtype)
            moved[new.limits[new.limits >= 0]] = own[new.limits >= 0]
            return np.concatenate([moved, funds])

        master.prices = {kind: by_row(prices, 0.0) for kind, prices in self.prices.items()}
        latest = next(reversed(master.prices.values()), np.zeros(len(network.limits)))[: len(network.limits)]
        trees = shortest_paths(network, network.limits.charged(network.cost, latest))

        was_given = np.zeros((len(self.is_active) + 1, network.foods), bool)  # the last row is for new entries
        was_given[:-1, new.foods[new.foods >= 0]] = self.is_active[:, new.foods >= 0]
        np.logical_or.at(master.is_active, rations.ration, was_given[new.earlier_ration])
        master.is_active &= rations.may_hold & np.isfinite(rations.per_gram(trees.landed))

        self._lay(master.routing, new)
        master.routing.mend(trees, master.active_foods)
        if self.ration_basis and master.is_active.shape == self.is_active.shape:
            master.ration_basis = self.ration_basis
            master.coupling_basis = Basis(
                by_row(self.coupling_basis.columns, AT_LOWER), by_row(self.coupling_basis.rows, BASIC)
            )
        return master

    def _lay(self, routing: Routing, new: Renumbering) -> None:
        foods = new.foods[self.foods]
        kept = np.ix_(foods >= 0, new.nodes >= 0)
        now = np.ix_(foods[foods >= 0], new.nodes[new.nodes >= 0])
        routing.key_arc[now] = pick(new.arcs, self.key_arc[kept].astype(np.int64), -1)
        routing.key_status[now] = self.key_status[kept]
        own = self.non_key
        moved = NonKeyArcs(new.foods[own.food], new.arcs[own.arc], own.status, np.zeros_like(own.idle))
        routing.non_key = moved[(moved.food >= 0) & (moved.arc >= 0)]
