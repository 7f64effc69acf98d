"""The plan's tonnes, under the one name that each has on every page and in every report."""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.plan.tables.balance import Balance
from wfp_core.plan.tables.scope import Scope

LABELS = {
    "ordered": "Ordered",
    "from_stock": "Taken from stock",
    "arrived": "Arrived at camps",
    "handed_out": "Handed out",
    "lost": "Losses",
    "expired": "Expired",
    "by_cash": "Bought with cash",
    "eaten": "Food eaten",
    "in_store": "In store",
    "unused": "Unused stock",
    "closing_reserve": "Closing reserve",
}


@dataclass(frozen=True)
class Tonnage:
    """For a period or the whole plan. `in_store` is at its end, and includes `unused` but not `expired`.

    `closing_reserve` is what the plan keeps at the end of its last period.
    """

    ordered: float
    from_stock: float
    arrived: float
    handed_out: float
    by_cash: float
    in_store: float
    unused: float
    lost: float = 0.0
    expired: float = 0.0
    closing_reserve: float = 0.0

    @property
    def eaten(self) -> float:
        return self.handed_out + self.by_cash


def tonnage(scope: Scope, balance: Balance) -> Tonnage:
    proposal = scope.proposal
    shipped = proposal.shipped
    cash = proposal.bought_with_cash
    periods = np.flatnonzero(scope.covers(np.arange(len(proposal.periods))))
    first_camp = scope.scenario.size("suppliers", "hubs")

    def during(tonnes: Floats) -> float:
        return float(tonnes[:, periods].sum())

    def at_the_end(tonnes: Floats) -> float:
        return float(tonnes[:, periods[-1]].sum())

    return Tonnage(
        ordered=float(shipped.mt[(shipped.supplier >= 0) & scope.covers(shipped.ordered)].sum()),
        from_stock=float(proposal.taken.mt[scope.covers(proposal.taken.period)].sum()),
        arrived=during(balance.arrived[first_camp:]),
        handed_out=during(balance.handed_out),
        by_cash=float(cash.mt[scope.covers(cash.period)].sum()),
        in_store=at_the_end(balance.in_store),
        unused=at_the_end(balance.unused),
        lost=during(balance.lost),
        expired=during(balance.expired),
        closing_reserve=at_the_end(balance.kept) if periods[-1] == len(proposal.periods) - 1 else 0.0,
    )
