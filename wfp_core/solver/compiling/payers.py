"""Grants, as the arcs that each may pay for and an account of its own."""

from dataclasses import dataclass, replace

import numpy as np

from wfp_core.arrays import Flags, Ints, pick
from wfp_core.scenario.grants import Grants, grants_of
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling.labels import EATEN, IN_RESERVE, Labels, Step
from wfp_core.solver.compiling.name_order import food_rows, ranks
from wfp_core.solver.problem.network import ORIGIN, Accounts, Network

# Each grant's money counts this share less than the next one's in the order of spending, which settles the ties.
RATHER_FIRST = 1e-7


@dataclass(frozen=True, eq=False)
class Payers:
    """`rows` are those of the grants table, in the order of spending: earmarked money, then what ends soonest."""

    scenario: Scenario
    grants: Grants
    rows: Ints

    @classmethod
    def of(cls, scenario: Scenario) -> "Payers":
        grants = grants_of(scenario)
        by_name = ranks(scenario.array("grants", "name").tolist())
        return cls(scenario, grants, np.lexsort((by_name, grants.last, ~grants.is_earmarked)))

    @property
    def rations_apart(self) -> Flags:
        """By ration, whether an earmark names it."""
        rations = self.grants.rations
        return np.asarray(rations[~rations.all(axis=1)].any(axis=0))

    def may_pay(self, payer: int, network: Network, labels: Labels) -> Flags:
        """By food and arc."""
        grants = self.grants
        grant = int(self.rows[payer])
        site = labels.site[network.head]
        role = labels.node_stream[network.head]
        is_bought = labels.step == Step.BUY
        may_start = np.select(
            [is_bought, labels.step == Step.TAKE_STOCK],
            [pick(grants.suppliers[grant], np.where(is_bought, site, -1), False), grants.pays_for_stock[grant]],
            grants.pays_for_cash[grant],
        )
        may_start &= grants.are_in_force(grant, labels.arc_period)
        camp = np.where(role == EATEN, site - self.scenario.size("suppliers", "hubs"), -1)
        may_feed = pick(grants.rations[grant], labels.ration[network.head], grants.rations[grant].all())
        may_feed &= pick(grants.camps[grant], camp, False)
        may_end = np.select([role == EATEN, role == IN_RESERVE], [may_feed, grants.pays_for_reserve[grant]], True)
        may_carry = (may_start | (network.tail != ORIGIN)) & may_end
        return np.asarray(grants.foods[grant][food_rows(self.scenario), None] & may_carry)

    def with_accounts(self, network: Network, labels: Labels, payer_of_stream: Ints) -> tuple[Network, Labels]:
        """In place of those by period. Fixed costs are left to decisions, since any of several grants may pay them."""
        count = len(self.rows)
        account = payer_of_stream[labels.stream]
        weight = self.grants.weight[self.rows] * (1 - RATHER_FIRST * np.arange(count)[::-1])
        accounts = Accounts(account, network.accounts.fee, account, np.zeros(count), weight)
        return replace(network, accounts=accounts), replace(
            labels,
            grant=self.rows[payer_of_stream],
            account_period=np.full(count, len(labels.periods) - 1),
            account_grant=self.rows,
        )
