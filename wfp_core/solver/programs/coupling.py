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

    @cached_property
    def account_weights(self) -> Floats:
        """What each account's money counts for in the objective."""
        weight = self.network.accounts.weight
        return weight if self.stage.weighs_misses else np.full(len(weight), self.stage.cost_weight)

    def best_decisions(self, prices: Floats) -> tuple[Floats, float]:
        """At these dual prices for the rows: the decisions that add least to the objective, and what they add."""
        network = self.network
        decisions = network.decisions
        if not len(decisions):
            return decisions.high, 0.0
        of_limits, of_funds = np.split(prices, [len(network.limits)])
        weights = (
            self.account_weights
            + self.stage.funds.account_prices(of_funds, network.accounts.count) / network.typical_cost
        )
        reduced_cost = weights @ decisions.spending + network.limits.of_decision @ of_limits
        low, high = decisions.bounds(self.stage.decided)
        best = np.where(reduced_cost < 0, high, low)
        return best, float(reduced_cost @ best)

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
