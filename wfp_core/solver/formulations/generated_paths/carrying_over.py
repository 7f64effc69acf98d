"""Take a master's paths, basis and prices over to a changed problem."""

import copy
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wfp_core.arrays import Flags, Floats, Ints, pick
from wfp_core.solver.formulations.generated_paths.master import Master
from wfp_core.solver.formulations.generated_paths.routing import Routing, Switches
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.renumbering import Renumbering
from wfp_core.solver.problem.shortest_paths import shortest_paths
from wfp_core.solver.programs.glop import AT_LOWER, BASIC, Basis


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A master without its problem. `foods` are those in any ration, and the rows of `usual` and `usual_status`."""

    foods: Ints
    usual: NDArray[np.int32]
    usual_status: NDArray[np.int8]
    switches: Switches
    is_active: Flags
    ration_basis: Basis | None
    limit_basis: Basis
    prices: dict[object, Floats]

    @classmethod
    def of(cls, master: Master) -> "Snapshot":
        routing = master.routing
        foods = master.active_foods
        kept = cls(
            foods=foods,
            usual=routing.usual[foods].astype(np.int32),
            usual_status=routing.usual_status[foods].astype(np.int8),
            switches=routing.switches,
            is_active=master.is_active,
            ration_basis=master.ration_basis,
            limit_basis=master.limit_basis,
            prices=master.prices,
        )
        return copy.deepcopy(kept)

    def master_for(self, problem: Problem, new: Renumbering) -> Master:
        network = problem.network
        rations = problem.rations
        master = Master(problem)

        def by_limit(values: np.ndarray, default: float) -> np.ndarray:
            """The capacities are renumbered, and the funds stay after them."""
            own, funds = np.split(values, [len(new.capacities)])
            moved = np.full(len(network.capacities), default, values.dtype)
            moved[new.capacities[new.capacities >= 0]] = own[new.capacities >= 0]
            return np.concatenate([moved, funds])

        master.prices = {kind: by_limit(prices, 0.0) for kind, prices in self.prices.items()}
        tolls = next(reversed(master.prices.values()), np.zeros(len(network.capacities)))[: len(network.capacities)]
        trees = shortest_paths(network, network.with_tolls(network.cost, tolls))

        was_given = np.zeros((len(self.is_active) + 1, network.foods), bool)  # the last row is for new entries
        was_given[:-1, new.foods[new.foods >= 0]] = self.is_active[:, new.foods >= 0]
        np.logical_or.at(master.is_active, rations.ration, was_given[new.earlier_ration])
        master.is_active &= rations.may_hold & np.isfinite(rations.per_gram(trees.landed))

        self._lay(master.routing, new)
        master.routing.mend(trees, master.active_foods)
        if self.ration_basis and master.is_active.shape == self.is_active.shape:
            master.ration_basis = self.ration_basis
            master.limit_basis = Basis(
                by_limit(self.limit_basis.columns, AT_LOWER), by_limit(self.limit_basis.rows, BASIC)
            )
        return master

    def _lay(self, routing: Routing, new: Renumbering) -> None:
        foods = new.foods[self.foods]
        kept = np.ix_(foods >= 0, new.nodes >= 0)
        now = np.ix_(foods[foods >= 0], new.nodes[new.nodes >= 0])
        routing.usual[now] = pick(new.arcs, self.usual[kept].astype(np.int64), -1)
        routing.usual_status[now] = self.usual_status[kept]
        own = self.switches
        moved = Switches(new.foods[own.food], new.arcs[own.arc], own.status, np.zeros_like(own.idle))
        routing.switches = moved[(moved.food >= 0) & (moved.arc >= 0)]
