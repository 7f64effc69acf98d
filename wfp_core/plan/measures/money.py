"""What the plan spends, against the money that it may spend."""

from dataclasses import dataclass

import pandas as pd

from wfp_core.plan.tolerance import TOLERANCE


@dataclass(frozen=True)
class Money:
    """For the whole plan. None is no limit. `exhausted_in` names the periods that end with nothing left to spend."""

    spent: float
    budget: float | None
    funding: float | None
    exhausted_in: tuple[str, ...]

    @property
    def available(self) -> float | None:
        """The budget or the funding, whichever is less."""
        return min((limit for limit in (self.budget, self.funding) if limit is not None), default=None)


def money(spending: pd.DataFrame, budget: float | None) -> Money:
    """From the whole plan's `spending`."""
    funding = float(spending["funding_so_far"].to_numpy()[-1])
    is_exhausted = spending["spent_so_far"] >= spending["available_so_far"] * (1 - TOLERANCE)
    return Money(
        spent=float(spending["cost"].sum()),
        budget=budget,
        funding=None if pd.isna(funding) else funding,
        exhausted_in=tuple(spending["period"][is_exhausted]),
    )
