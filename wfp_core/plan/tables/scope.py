"""The part of a plan that is being looked at: every period or one, and every ration or one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, Ints, totals
from wfp_core.plan.proposal import Proposal
from wfp_core.scenario.caseloads import Caseloads
from wfp_core.scenario.model import Scenario


@dataclass(frozen=True, eq=False)
class Scope:
    """Each is a position. A ration or a basket narrows only who is fed and what they eat, not the flows."""

    proposal: Proposal
    period: int | None = None
    ration: int | None = None
    basket: int | None = None

    @property
    def scenario(self) -> Scenario:
        return self.proposal.scenario

    def covers(self, periods: Ints) -> Flags:
        return np.ones(len(periods), bool) if self.period is None else periods == self.period

    def names_of(self, periods: Ints) -> pd.Index:
        return pd.Index(self.proposal.periods.names, dtype="str")[periods]

    def dated(self, table: pd.DataFrame, **periods: Ints) -> pd.DataFrame:
        """`table` with these columns of periods by name, if the scenario has periods."""
        if not self.scenario.has_periods:
            return table
        return table.assign(**{column: self.names_of(each).to_numpy() for column, each in periods.items()})

    @cached_property
    def _is_included(self) -> Flags:
        caseloads = self.proposal.caseloads
        is_on_ration = self.ration is None or caseloads.ration == self.ration
        return (
            self.covers(caseloads.period)
            & is_on_ration
            & (self.basket is None or self.proposal.basket_of == self.basket)
        )

    @cached_property
    def fed(self) -> Caseloads:
        return self.proposal.caseloads[self._is_included & (self.proposal.basket_of >= 0)]

    @cached_property
    def left_out(self) -> Caseloads:
        return self.proposal.caseloads[self._is_included & (self.proposal.basket_of < 0)]

    @cached_property
    def basket_of_fed(self) -> Ints:
        return self.proposal.basket_of[self._is_included & (self.proposal.basket_of >= 0)]

    def person_days_by_basket(self, ration: int | None = None) -> Floats:
        basket = self.basket_of_fed if ration is None else np.where(self.fed.ration == ration, self.basket_of_fed, -1)
        return totals(basket, self.fed.person_days, len(self.proposal.baskets))

    @property
    def first_ration(self) -> int:
        """The ration that stands for the plan where only one can be shown."""
        return self.ration if self.ration is not None else int(self.fed.ration[0]) if len(self.fed) else 0


def peak(caseloads: Caseloads) -> float:
    """The most people in any one period."""
    return float(np.bincount(caseloads.period, caseloads.people).max(initial=0.0))
