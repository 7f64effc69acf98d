"""`Plan`: an audited answer and its result tables, the same whichever formulation found it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Literal

import numpy as np
import pandas as pd

from wfp_core.plan.audit import Audit
from wfp_core.plan.audit.lumps import are_rented
from wfp_core.plan.audit.rules import results
from wfp_core.plan.cost_parts import BASIC_PARTS, PARTS, CostSplit, parts_that_arise
from wfp_core.plan.measures.donor_budget import DonorBudget, donor_budget
from wfp_core.plan.measures.money import Money, money
from wfp_core.plan.measures.sources import with_origins
from wfp_core.plan.measures.stock_value import stock_value
from wfp_core.plan.measures.tonnage import Tonnage, tonnage
from wfp_core.plan.measures.verdict import Received, need_met, need_met_up_to_target, shortest_first, worst_first
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tables import costing, feeding, lots, reserve, shipping
from wfp_core.plan.tables.balance import Balance, balance_of, listed
from wfp_core.plan.tables.moves import Moves, moves_of
from wfp_core.plan.tables.scope import Scope, peak
from wfp_core.plan.tables.unused import Reasons, avoidable
from wfp_core.plan.tolerance import TOLERANCE, equal
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.priorities import priorities_of
from wfp_core.scenario.tables import Goal
from wfp_core.wording import listing


def _table(build: Callable[[Plan], pd.DataFrame]) -> Callable[[Plan], pd.DataFrame]:
    """Build a table on first use, and hand out copies."""

    @wraps(build)
    def copy(plan: Plan) -> pd.DataFrame:
        if build.__name__ not in plan._tables:
            plan._tables[build.__name__] = build(plan).reset_index(drop=True)
        return plan._tables[build.__name__].copy(deep=False)

    return copy


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Quantities are tonnes (`mt`); costs are in the scenario's currency. `during` gives the same for one period.

    Columns marked * are there only if the scenario has periods.
    """

    proposal: Proposal
    audit: Audit
    _period: int | None = None
    _ration: int | None = None
    _basket: int | None = None
    _views: dict[tuple[int | None, ...], Plan] = field(default_factory=dict)
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Plan for {self.scenario.settings.name!r}: {self.total_cost:,.2f} {self.scenario.settings.currency}>"

    @property
    def scenario(self) -> Scenario:
        return self.proposal.scenario

    @property
    def goal(self) -> Goal:
        return self.proposal.goal

    @property
    def periods(self) -> tuple[str, ...]:
        """The names of those that it covers; none if the scenario has no periods."""
        names = self.proposal.periods.names if self.scenario.has_periods else ()
        return names if self._period is None else (names[self._period],)

    @property
    def days(self) -> float:
        days = self.proposal.periods.days
        return float(days.sum() if self._period is None else days[self._period])

    @property
    def ration_names(self) -> tuple[str, ...]:
        """Those that someone is fed on."""
        return tuple(self.proposal.caseloads.rations[ration] for ration in np.unique(self._scope.fed.ration))

    def during(self, period: str | None) -> Plan:
        """The plan for one period, or for all again. Its costs are those of the food eaten then, whenever paid."""
        names = self.whole.periods
        if period is not None and period not in names:
            raise ValueError(f"There is no period {period!r}. The plan has {listing(names) or 'none'}.")
        return self._view(None if period is None else names.index(period), self._ration, self._basket)

    def on_ration(self, name: str) -> Plan:
        """The plan with its people, shares, `ration` and nutrition narrowed to one ration. Its costs are not."""
        return self._view(self._period, self.proposal.caseloads.rations.index(name))

    def on_basket(self, basket: int) -> Plan:
        """The same, for those who get one of `baskets`."""
        ration = self.proposal.caseloads.ration[self.proposal.basket_of == basket][0]
        return self._view(self._period, int(ration), basket)

    @property
    def whole(self) -> Plan:
        return self._view(None, None)

    def _view(self, period: int | None, ration: int | None, basket: int | None = None) -> Plan:
        self._views.setdefault((self._period, self._ration, self._basket), self)
        view = Plan(self.proposal, self.audit, period, ration, basket, self._views)
        return self._views.setdefault((period, ration, basket), view)

    @cached_property
    def _scope(self) -> Scope:
        return Scope(self.proposal, self._period, self._ration, self._basket)

    @cached_property
    def moves(self) -> Moves:
        return moves_of(self.proposal) if self._period is None else self.whole.moves.part_eaten_in(self._period)

    @cached_property
    def given(self) -> feeding.Given:
        return feeding.what_is_given(self.proposal) if self is self.whole else self.whole.given

    @cached_property
    def balance(self) -> Balance:
        return balance_of(self.proposal) if self is self.whole else self.whole.balance

    @cached_property
    def tonnage(self) -> Tonnage:
        """Ordered, arrived, handed out, in store and unused, on all rations."""
        return tonnage(self._scope, self.balance)

    @cached_property
    def money(self) -> Money:
        """Spent and available, over the whole plan."""
        return money(self.whole.spending, self.scenario.settings.budget)

    @cached_property
    def donor_budget(self) -> DonorBudget:
        """The whole plan's cost line by line: by period, by ration and for each person."""
        if self is not self.whole:
            return self.whole.donor_budget
        paid = self.spending.set_index("period")[list(self.cost_parts)]
        borne, kept = costing.borne_by_rations(self._scope, self.moves)
        person_days = pd.Series([self.on_ration(name).person_days for name in borne.index], borne.index, float)
        stock = stock_value(self.scenario, self.stocks_used, self.purchases)
        return donor_budget(paid, borne, kept, person_days, self.days, stock)

    @cached_property
    def origins(self) -> dict[str, float]:
        """The share of the food eaten, by weight, from each origin in `sources`."""
        return {str(origin): share for origin, share in self.sources.groupby("origin")["share_of_food"].sum().items()}

    @property
    def local_share_of_orders(self) -> float:
        """By weight. It is NaN if nothing is ordered."""
        orders = self.purchases
        return float(orders["mt"][orders["origin"] == "local"].sum() / (self.tonnage.ordered or math.nan))

    @cached_property
    def worst_off(self) -> Received | None:
        """What those who get least receive, even if they are left out. None if there is nobody to feed."""
        return next(map(Received.of, worst_first(self.camp_shares).head(1).to_dict("records")), None)

    @cached_property
    def coverage(self) -> float:
        """The lowest share of a full ration that anyone fed receives. A fixed ration is judged by its nutrients."""
        return float(self.given.share[self._scope.basket_of_fed].min(initial=self._share_of_nobody))

    @property
    def _share_of_nobody(self) -> float:
        return 0.0 if len(self._scope.left_out) and not len(self._scope.fed) else 1.0

    @cached_property
    def mean_coverage(self) -> float:
        """The mean over nutrients and person-days of the share of the minimum given, each capped at its target."""
        person_days = self._scope.person_days_by_basket()
        return float(np.average(self.given.mean, weights=person_days)) if person_days.any() else self._share_of_nobody

    @property
    def kcal(self) -> float:
        """The energy in `ration`; NaN if the scenario has no such nutrient."""
        person_days = self._scope.person_days_by_basket(self._scope.first_ration)
        return float(np.average(self.given.kcal, weights=person_days)) if person_days.any() else math.nan

    @property
    def ration_varies(self) -> bool:
        """Whether `ration` is a mean over baskets that differ."""
        baskets = self.proposal.baskets[self._scope.person_days_by_basket(self._scope.first_ration) > 0]
        return not equal(baskets, baskets[:1], margin=TOLERANCE)

    @property
    def camps_left_out(self) -> tuple[str, ...]:
        """In any period."""
        return tuple(self.scenario["camps"]["name"].iloc[np.unique(self._scope.left_out.camp)])

    @property
    def nutrients_left_out(self) -> tuple[str, ...]:
        return self.proposal.nutrients_left_out

    @property
    def is_full(self) -> bool:
        """Whether everyone receives every minimum, other than those that are only reported."""
        return self.meets_minimums and not len(self._scope.left_out) and not self.nutrients_left_out

    @property
    def meets_minimums(self) -> bool:
        """The same, but for the camps and nutrients that are left out."""
        return self.coverage == 1 and not self.given.lacks_important[self._scope.basket_of_fed].any()

    @property
    def meets_targets(self) -> bool:
        """Whether nobody is short of what was decided for them, which may be less than a full ration."""
        lack_food = priorities_of(self.scenario, self._scope.left_out).target.any()
        return self.fed_meet_targets and not lack_food and not self.nutrients_left_out

    @property
    def fed_meet_targets(self) -> bool:
        """The same, but for the camps and nutrients that are left out."""
        fed = self._scope.basket_of_fed
        is_short = (self.given.share < self.given.target) | self.given.lacks_important
        return not is_short[fed].any() if len(fed) else self._share_of_nobody == 1

    @property
    def target(self) -> float:
        """The share of its minimums at which `ration` is planned."""
        return feeding.mean_target(self._scope, self.given)

    @cached_property
    def cost(self) -> CostSplit:
        return self.audit.cost if self._period is None else CostSplit(*self.moves.costs.sum(axis=0).tolist())

    @property
    def cost_parts(self) -> dict[str, float]:
        """The parts of the cost that can arise in this scenario."""
        can_store = len(shipping.stores(self.scenario)) > 0
        return {part: getattr(self.cost, part) for part in parts_that_arise(self.scenario, can_store=can_store)}

    @property
    def total_cost(self) -> float:
        return self.cost.total

    @property
    def people(self) -> float:
        """How many people are fed, in the period with most."""
        return peak(self._scope.fed)

    @property
    def people_with_food(self) -> float:
        """`people`, less those whose ration is empty, as it can be when others come first."""
        return peak(self._scope.fed[self.proposal.baskets[self._scope.basket_of_fed].sum(axis=1) > 0])

    @property
    def camps_fed(self) -> int:
        return len(np.unique(self._scope.fed.camp))

    @property
    def people_left_out(self) -> float:
        return peak(self._scope.left_out)

    @property
    def person_days(self) -> float:
        return float(self._scope.fed.person_days.sum())

    @property
    def tonnes(self) -> float:
        """What is eaten."""
        return float(self.foods["mt"].sum())

    @property
    def cost_per_person_day(self) -> float:
        return self.total_cost / self.person_days if self.person_days else math.nan

    @property
    @_table
    def ration(self) -> pd.DataFrame:
        """commodity, group, grams (per person per day), mt; largest first. The first ration's mean over person-days."""
        return feeding.ration(self._scope)

    @property
    @_table
    def baskets(self) -> pd.DataFrame:
        """ration, period, basket, people, share, kcal, energy, grams (by commodity): each one handed out."""
        table = feeding.baskets(self._scope, self.given)
        foods = self.scenario["commodities"]["name"].tolist()
        given = self.proposal.baskets[table["basket"]].tolist()
        grams = [{food: amount for food, amount in zip(foods, basket, strict=True) if amount} for basket in given]
        return table.assign(grams=pd.Series(grams, dtype=object))

    @property
    @_table
    def rations(self) -> pd.DataFrame:
        """ration, period, people, share, commodity, grams."""
        return feeding.rations(self._scope, self.given)

    @property
    @_table
    def camp_shares(self) -> pd.DataFrame:
        """camp, ration, period, people, share, kcal, energy (as a share of need), person_days, basket, the flags
        is_left_out, has_food and is_short, and the target that it is short of.
        """
        return feeding.camp_shares(self._scope, self.given)

    @property
    @_table
    def leanest(self) -> pd.DataFrame:
        """Each camp's worst row of `camp_shares`, with its need_met; the worst first. Those short come first."""
        table = shortest_first(self.camp_shares).drop_duplicates("camp")
        return table.assign(need_met=need_met(table))

    @property
    @_table
    def food_shortfalls(self) -> pd.DataFrame:
        """name, minimum (at the target), grams: each food or group of which `ration` has too little, at its lowest."""
        return feeding.food_shortfalls(self._scope, self.given)

    @property
    @_table
    def nutrient_gaps(self) -> pd.DataFrame:
        """nutrient, priority, coverage: each one of which `ration` misses its target, at its lowest; worst first."""
        return feeding.nutrient_gaps(self._scope, self.given)

    @property
    @_table
    def foods(self) -> pd.DataFrame:
        """commodity, mt: what is eaten on all rations; largest first."""
        return feeding.foods(self._scope)

    @property
    @_table
    def nutrition(self) -> pd.DataFrame:
        """nutrient, unit, minimum, maximum, supplied, coverage, shortfall; for `ration`, per person per day.

        The shortfall is the largest in any period, and is against the `target`, which is a column if it is under 1.
        """
        return feeding.nutrients(self._scope, self.given)

    @property
    @_table
    def nutrient_sources(self) -> pd.DataFrame:
        """nutrient, commodity, supplied, coverage: what each food of `ration` gives of each nutrient."""
        return feeding.nutrient_sources(self._scope)

    @property
    @_table
    def flows(self) -> pd.DataFrame:
        """from, to, commodity, mt, period* (in which it leaves), arrives*."""
        return shipping.flows(self._scope)

    @property
    @_table
    def purchases(self) -> pd.DataFrame:
        """supplier, origin, commodity, mt, price_per_mt, cost, period* (of the order), arrives* (at the earliest)."""
        return shipping.purchases(self._scope)

    @property
    @_table
    def deliveries(self) -> pd.DataFrame:
        """camp, commodity, mt, period* (in which it arrives)."""
        return shipping.deliveries(self._scope)

    @property
    @_table
    def arrivals(self) -> pd.DataFrame:
        """camp, commodity, period, mt: the `deliveries`, and the stock that was already on its way to a camp."""
        table = listed(self._scope, self.balance.arrived).rename(columns={"site": "camp"})
        return table[table["camp"].isin(self.scenario["camps"]["name"])]

    @property
    @_table
    def sources(self) -> pd.DataFrame:
        """`cost_by("supplier")`, with origin (a supplier's, `stock` or `cash`) and share_of_food (as eaten)."""
        eaten = self._borne("supplier").set_index("supplier")["eaten_mt"]
        return with_origins(self.scenario, self.cost_by("supplier"), eaten)

    @property
    @_table
    def hubs(self) -> pd.DataFrame:
        """hub, mt, capacity_mt, use (a share of capacity), cost (handling)."""
        return shipping.hubs(self._scope)

    @property
    @_table
    def closing_stocks(self) -> pd.DataFrame:
        """site, commodity, period, mt: what the plan keeps to use later."""
        return shipping.stock_table(self._scope, self.proposal.closing_stocks)

    @property
    @_table
    def in_store(self) -> pd.DataFrame:
        """site, commodity, period, mt, unused_mt: all that is there at a period's end, and the part that is unused."""
        return listed(self._scope, self.balance.in_store, unused_mt=self.balance.unused)

    @property
    @_table
    def stores(self) -> pd.DataFrame:
        """site, storage_mt, period, mt, unused_mt, use: each store at its fullest."""
        return shipping.store_use(self._scope, self.in_store)

    @property
    @_table
    def stocks_used(self) -> pd.DataFrame:
        """site, commodity, period, mt: what the plan takes of the stocks table."""
        return shipping.stock_table(self._scope, self.proposal.stocks_used)

    @property
    @_table
    def cash(self) -> pd.DataFrame:
        """camp, commodity, period, mt, cost (with the fee): what people buy with cash or vouchers."""
        bought = self.proposal.bought_with_cash
        table = self.proposal.cash.assign(cost=bought.mt * bought.cost)
        return shipping.stock_table(self._scope, table).rename(columns={"site": "camp"})

    @property
    @_table
    def unused_stock(self) -> pd.DataFrame:
        """site, commodity, period, stock_mt, mt, why: what it leaves of the stocks table, in the row's own period.

        Where stock is dated there is a row for each use_by, which is blank for stock that outlasts the plan.
        """
        if self is not self.whole:
            every = self.whole.unused_stock
            return every[every["period"].isin(self.periods or [""])]
        table = lots.left_unused(self._scope)
        if table.empty:
            return table.assign(why="")
        is_hungry = (need_met_up_to_target(self.camp_shares) < self.camp_shares["target"]).to_numpy()
        paths = costing.paths(self._scope, avoidable(self.proposal, self.moves))
        why = Reasons(self.proposal, paths, is_hungry, self.money.exhausted_in).of(table)
        return table.assign(why=lots.with_expiry(table, why))

    @property
    @_table
    def reserves(self) -> pd.DataFrame:
        """site, commodity, period, target_mt, mt, gap_mt, target_days, days: each reserve at a period's end.

        The site is blank for the hubs together. `days` is how long `mt` would last at the next period's issues.
        """
        return reserve.reserves(self._scope)

    @property
    @_table
    def grants(self) -> pd.DataFrame:
        """name, first, last, amount, spent, left, lapses: for the whole plan, in full cost.

        What is left `lapses` if the grant ends before the plan does.
        """
        return costing.grants(self.proposal)

    @property
    def hubs_used(self) -> tuple[str, ...]:
        """Of those with a rent, the ones that the plan pays for."""
        return tuple(self.scenario.array("hubs", "name")[are_rented(self.proposal)])

    @property
    @_table
    def rules(self) -> pd.DataFrame:
        """row (of the rules table), name, period (blank for a sum), mt, whole_mt, amount (in the rule's own unit), min,
        max, holds, is_at_min, is_at_max. It is for the whole plan.
        """
        return results(self.proposal)

    @property
    @_table
    def spending(self) -> pd.DataFrame:
        """period, each part of the cost, cost, funding, spent_so_far, funding_so_far, available_so_far: as paid."""
        absent = [part for part in PARTS if part not in (*BASIC_PARTS, "storage", *self.cost_parts)]
        return shipping.spending(self._scope).drop(columns=absent)

    @property
    @_table
    def paths(self) -> pd.DataFrame:
        """path, supplier, last_hub, camp, commodity, mt, cost, period* (in which it is eaten).

        Where flows merge, this is one of several valid splits.
        """
        return costing.paths(self._scope, self.moves)

    @property
    @_table
    def camps(self) -> pd.DataFrame:
        """camp, people, mt, cost, cost_per_person_day; for every camp, fed or not."""
        return costing.camps(self._scope, self._borne("camp"))

    def cost_by(self, what: Literal["commodity", "supplier", "camp"]) -> pd.DataFrame:
        """`what`, mt, each part of the cost, cost; dearest first. Each adds up to the total cost.

        The tonnes include losses and the closing reserve, which by camp is a row of its own.
        """
        return self._borne(what).drop(columns="eaten_mt")

    def _borne(self, what: str) -> pd.DataFrame:
        if what not in self._tables:
            parts = list(self.cost_parts)
            table = costing.costs_borne(self._scope, self.moves, what).groupby(what)[["mt", "eaten_mt", *parts]].sum()
            table = table.assign(cost=table[parts].sum(axis=1)).reset_index()
            self._tables[what] = table.sort_values("cost", ascending=False, kind="stable", ignore_index=True)
        return self._tables[what].copy(deep=False)
