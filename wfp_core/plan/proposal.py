"""What a solver hands to the audit."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wfp_core.arrays import Floats, Ints
from wfp_core.plan.ledger import CashLedger, Ledger, StockLedger, look_up, look_up_cash, look_up_stock
from wfp_core.scenario.caseloads import Caseloads, caseloads_of
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import Periods, periods_of
from wfp_core.scenario.priorities import priorities_of
from wfp_core.scenario.tables import Goal

NO_STOCK = pd.DataFrame(columns=["site", "commodity", "period", "mt"]).astype({"period": int, "mt": float})
NO_MEALS = pd.DataFrame(columns=["site", "ration", "period", "commodity", "grant"], dtype=int).assign(mt=0.0)
GRAMS_PER_TONNE = 1e6


@dataclass(frozen=True, eq=False)
class Proposal:
    """An unchecked answer. A period is given by its position.

    Each row of `baskets` is a ration in grams, following the commodities table, and claims its entry in `shares`.
    `basket_of` says which one each of the scenario's caseloads gets, or -1 if it is left out.

    `flows` has from, to, commodity, period (of leaving) and mt. `closing_stocks`, `stocks_used` and `cash` have
    site, commodity, period and mt. Where stock is dated, they also have use_by, and a row for each date.
    `rated_paths` has path, commodity and mt, and is given only when transport is charged at the paths table's rates.

    With grants, those tables also have the row of the grant that pays, and `fixed_costs_paid` is by grant and period.
    `earmarked_meals` says which grant pays for the tonnes eaten in each ration that an earmark names: it has site,
    ration, period, commodity and grant, all as positions, and mt.
    """

    scenario: Scenario
    goal: Goal
    baskets: Floats
    shares: Floats
    basket_of: Ints
    flows: pd.DataFrame
    closing_stocks: pd.DataFrame
    stocks_used: pd.DataFrame
    claimed_cost: float
    rated_paths: pd.DataFrame | None = None
    nutrients_left_out: tuple[str, ...] = ()
    cash: pd.DataFrame = field(default_factory=NO_STOCK.copy)
    earmarked_meals: pd.DataFrame = field(default_factory=NO_MEALS.copy)
    fixed_costs_paid: Floats | None = None

    @cached_property
    def periods(self) -> Periods:
        return periods_of(self.scenario)

    @cached_property
    def caseloads(self) -> Caseloads:
        return caseloads_of(self.scenario)

    @cached_property
    def targets(self) -> Floats:
        """For each caseload, the share of its minimums that was decided on."""
        return priorities_of(self.scenario, self.caseloads).target

    @cached_property
    def shipped(self) -> Ledger:
        return look_up(self.scenario, self.flows)

    @cached_property
    def kept(self) -> StockLedger:
        return look_up_stock(self.scenario, self.closing_stocks)

    @cached_property
    def taken(self) -> StockLedger:
        return look_up_stock(self.scenario, self.stocks_used)

    @cached_property
    def bought_with_cash(self) -> CashLedger:
        return look_up_cash(self.scenario, self.cash)
