"""Limits on spending."""

from dataclasses import dataclass, field

import numpy as np

from wfp_core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Funds:
    """For each limit, the accounts up to `last_account` may together spend at most `amounts`.

    `total` limits all of them. It is kept apart because a least-cost plan needs no row for it.
    """

    total: float | None = None
    amounts: Floats = field(default_factory=lambda: np.zeros(0))
    last_account: Ints = field(default_factory=lambda: np.zeros(0, np.int64))

    def __len__(self) -> int:
        return len(self.amounts) + (self.total is not None)

    @property
    def limits(self) -> Floats:
        return self.amounts if self.total is None else np.append(self.amounts, self.total)

    @property
    def without_total(self) -> "Funds":
        return Funds(None, self.amounts, self.last_account)

    def drawn(self, spending: Floats) -> Floats:
        """What counts against each limit (rows), from spending by account (rows)."""
        so_far = np.cumsum(spending, axis=0)
        return so_far[self.last_account if self.total is None else np.append(self.last_account, -1)]

    def account_prices(self, prices: Floats, accounts: int) -> Floats:
        """The price of a unit of money in each account, from that of each limit."""
        return prices @ self.drawn(np.eye(accounts))
