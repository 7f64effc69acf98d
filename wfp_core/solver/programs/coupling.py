"""The rows that couple the paths of one stage: the network's limits, and then the funds.

Money is counted in the cost of a typical tonne, so that every row is in tonnes and every dual price is for one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.solver.problem.flows import Flows
from wfp_core.solver.problem.network import Network
from wfp_core.solver.programs.stage import Stage


@dataclass(frozen=True, eq=False)
class Coupling:
    network: Network
    stage: Stage

    def __len__(self) -> int:
        return len(self.network.limits) + len(self.stage.funds)

    @cached_property
    def money_left(self) -> Floats:
        """In each fund, once the fixed costs are paid."""
        funds = self.stage.funds
        return funds.most - funds.drawn(self.network.accounts.fixed)

    @cached_property
    def most(self) -> Floats:
        return np.concatenate([self.network.limits.most, self.money_left / self.network.typical_cost])

    @cached_property
    def penalty(self) -> Floats:
        """What missing each row by a tonne adds to the objective, and so its highest dual price.

        It is infinite for a hard row. A soft limit counts only in a stage that weighs misses.
        """
        limits = self.network.limits
        own = limits.penalty if self.stage.weighs_misses else np.where(limits.is_soft, 0.0, np.inf)
        return np.concatenate([own, np.full(len(self.stage.funds), np.inf)])

    def used(self, flows: Flows) -> Floats:
        network = self.network
        funds = self.stage.funds
        money = funds.drawn(network.cost_by_account(flows)) / network.typical_cost if len(funds) else np.zeros(0)
        return np.concatenate([network.limits.used(flows), money])

    def missed(self, flows: Flows) -> float:
        """The penalties for the soft limits that these flows miss."""
        limits = self.network.limits
        if not (self.stage.weighs_misses and limits.is_soft.any()):
            return 0.0
        over = np.maximum(limits.used(flows) - limits.most, 0.0)
        return float(limits.penalty[limits.is_soft] @ over[limits.is_soft])
