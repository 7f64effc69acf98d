"""The money that may be spent."""

from dataclasses import dataclass, field, replace

import numpy as np

from wfp_core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Funds:
    """For each fund, the accounts that its row of `covers` marks may together spend at most its entry in `amounts`.

    `total` is one more, which covers them all. It is kept apart because a least-cost plan seldom needs a row for it.
    """

    total: float | None = None
    amounts: Floats = field(default_factory=lambda: np.zeros(0))
    covers: Floats = field(default_factory=lambda: np.zeros((0, 0)))

    def __len__(self) -> int:
        return len(self.amounts) + (self.total is not None)

    @property
    def most(self) -> Floats:
        return self.amounts if self.total is None else np.append(self.amounts, self.total)

    @property
    def without_total(self) -> "Funds":
        return replace(self, total=None)

    def rows(self, accounts: int) -> Floats:
        """By fund and account, whether the one covers the other."""
        of_total = np.ones((len(self) - len(self.amounts), accounts))
        return np.vstack([self.covers.reshape(len(self.amounts), accounts), of_total])

    def drawn(self, spending: Floats) -> Floats:
        """What counts against each fund (rows), from spending by account (rows)."""
        return self.rows(len(spending)) @ spending

    def account_prices(self, prices: Floats, accounts: int) -> Floats:
        """The dual price of a unit of money in each account, from that of each fund."""
        return prices @ self.rows(accounts)
