"""The plan's cost as a donor's budget. Its lines add up to the total cost, by period and by ration alike."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from wfp_core.plan.cost_parts import FULL_COST_PARTS
from wfp_core.plan.measures.stock_value import StockValue


class Line(NamedTuple):
    """A line of the budget, and the parts of the cost that it adds up."""

    id: str
    label: str
    parts: tuple[str, ...]
    is_sum: bool = False


_TRANSFERS = ("procurement", "cash")
_OPERATIONAL = (*_TRANSFERS, "transport", "storage", "handling", "distribution", "other", "fixed")
_DIRECT = (*_OPERATIONAL, "direct_support")
LINES = (
    Line("food", "Food procurement", ("procurement",)),
    Line("cash", "Cash, with its fee", ("cash",)),
    Line("transfers", "Food and cash", _TRANSFERS, is_sum=True),
    Line("transport", "Transport", ("transport",)),
    Line("storage_and_handling", "Storage and handling", ("storage", "handling")),
    Line("distribution", "Distribution", ("distribution",)),
    Line("other", "Other costs", ("other",)),
    Line("fixed", "Fixed costs", ("fixed",)),
    Line("operational", "Operational costs", _OPERATIONAL, is_sum=True),
    Line("direct_support", "Direct support", ("direct_support",)),
    Line("direct", "Direct costs", _DIRECT, is_sum=True),
    Line("indirect_support", "Indirect support", ("indirect_support",)),
    Line("total", "Total cost", (*_DIRECT, "indirect_support"), is_sum=True),
)


@dataclass(frozen=True, eq=False)
class DonorBudget:
    """Each amount is indexed by the ids of `lines`.

    `by_period` is as paid. `by_ration`, `closing_reserve` and `unshared` add up to the total as well: the last is the
    fixed costs of a plan that feeds nobody. `person_days` is by ration. `stock` is no part of any of them.
    """

    lines: tuple[Line, ...]
    total: pd.Series
    by_period: pd.DataFrame
    by_ration: pd.DataFrame
    closing_reserve: pd.Series
    unshared: pd.Series
    person_days: pd.Series
    days: float
    stock: StockValue

    @property
    def is_full_cost(self) -> bool:
        """Whether it has more than food, cash and their delivery."""
        return any(line.id in FULL_COST_PARTS for line in self.lines)

    @property
    def share(self) -> pd.Series:
        return self.total / (self.total["total"] or np.nan)

    @property
    def mean_people(self) -> float:
        """Those fed on an average day."""
        return float(self.person_days.sum()) / self.days

    @property
    def mean_people_by_ration(self) -> pd.Series:
        return self.person_days / self.days

    @property
    def per_person(self) -> pd.Series:
        """For someone who is fed from the first day to the last."""
        return self.per_person_day * self.days

    @property
    def per_person_day(self) -> pd.Series:
        return self.total / (self.person_days.sum() or np.nan)

    @property
    def per_person_day_by_ration(self) -> pd.Series:
        """Without the closing reserve."""
        return self.by_ration.iloc[-1] / self.person_days

    @property
    def per_person_by_ration(self) -> pd.Series:
        return self.per_person_day_by_ration * self.days


def donor_budget(
    paid: pd.DataFrame, borne: pd.DataFrame, kept: pd.Series, person_days: pd.Series, days: float, stock: StockValue
) -> DonorBudget:
    """From the parts that arise: as `paid` in each period, as `borne` by each ration, and as `kept` in reserve."""
    lines = _lines_for(set(paid.columns))
    counts = pd.DataFrame({line.id: paid.columns.isin(line.parts) for line in lines}, paid.columns, dtype=float).T
    total = counts @ paid.sum()
    closing_reserve = counts @ kept[paid.columns]
    return DonorBudget(
        lines=lines,
        total=total,
        by_period=counts @ paid.T,
        by_ration=counts @ borne[paid.columns].T,
        closing_reserve=closing_reserve,
        unshared=(total - closing_reserve) * (not borne.to_numpy().any()),
        person_days=person_days,
        days=days,
        stock=stock,
    )


def _lines_for(parts: set[str]) -> tuple[Line, ...]:
    """A subtotal is left out if it would only repeat another line."""
    lines = [line._replace(parts=own) for line in LINES if (own := tuple(filter(parts.__contains__, line.parts)))]
    *above, total = lines
    seen = {total.parts}
    kept = []
    for line in above:
        if not (line.is_sum and line.parts in seen):
            kept.append(line)
        seen.add(line.parts)
    return (*kept, total)
