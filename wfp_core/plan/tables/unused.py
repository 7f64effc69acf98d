"""Why the plan leaves each stock unused.

From the stock's site and period, the cheapest way to each camp and period is found three times: along roads and stores
that have room to spare, along all that are open, and as if the site had a store. Each is set against what the plan
pays there for the same food.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, Ints, pick, positions
from wfp_core.plan.audit.balances import eaten
from wfp_core.plan.cost_parts import PARTS
from wfp_core.plan.nutrition import requirements
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tables.moves import CLOSING_RESERVE, FROM_STOCK, MARKET, Moves
from wfp_core.plan.tables.ways import Steps, node_count, onward_steps
from wfp_core.plan.tolerance import TOLERANCE

Why = Literal[
    "not_allowed",
    "no_route",
    "no_store",
    "no_room",
    "no_money",
    "no_money_to_store",
    "expires",
    "dearer",
    "surplus",
    "not_chosen",
    "other",
]


def avoidable(proposal: Proposal, moves: Moves) -> Moves:
    """With only the costs that a tonne of stock in the camp would spare, before support costs.

    Fixed costs stay, and so does distribution. In place of cash, stock must be distributed, and part of it is lost.
    """
    scenario = proposal.scenario
    costs = moves.costs * np.isin(PARTS, ("procurement", "transport", "handling", "storage", "other", "cash"))
    cash = np.flatnonzero(moves.origin == MARKET)
    camp = moves.destination[cash] - scenario.size("suppliers", "hubs")
    distribution = moves.mt[cash] * scenario.figures("camps", "distribution_cost_per_mt")[camp]
    costs[cash] *= 1 - scenario.figures("commodities", "loss")[moves.commodity[cash], None]
    costs[cash, PARTS.index("cash")] -= distribution
    return replace(moves, costs=costs)


@dataclass(frozen=True, eq=False)
class _Demand:
    """For one food, by node. `price` is the most that the plan pays for a tonne eaten there; NaN if it buys none."""

    may_eat: Flags
    eats: Flags
    is_hungry: Flags
    price: Floats


@dataclass(frozen=True, eq=False)
class Reasons:
    """`paths` is the whole plan's at its `avoidable` costs, and `is_hungry` has an entry for each caseload."""

    proposal: Proposal
    paths: pd.DataFrame
    is_hungry: Flags
    money_exhausted_in: tuple[str, ...]

    def of(self, unused: pd.DataFrame) -> pd.Series:
        """A `Why` for each row of site, commodity and period."""
        found: dict[int, Why] = {}
        for food, rows in unused.groupby("commodity"):
            steps = onward_steps(self.proposal, str(food))
            demand = self._demand(str(food))
            nodes = self._nodes_named(rows["site"], rows["period"])
            found |= {row: self._why(node, steps, demand) for row, node in zip(rows.index, nodes, strict=True)}
        return pd.Series(found, dtype="str")

    def _why(self, node: int, steps: Steps, demand: _Demand) -> Why:
        if not demand.may_eat.any():
            return "not_allowed"
        own_store = steps.waits_at == node // self._periods
        with_room, when_open, with_store = (
            steps.costs_from(node, usable, self._size)
            for usable in (steps.is_open & steps.has_room, steps.is_open, steps.is_open | own_store)
        )

        def saves(cost: Floats) -> Flags:
            return cost < demand.price * (1 - TOLERANCE)

        def helps(cost: Floats) -> Flags:
            return saves(cost) | (np.isfinite(cost) & demand.is_hungry)

        is_reached = np.isfinite(when_open) & demand.may_eat
        store_reaches_more = (np.isfinite(with_store) & demand.may_eat & ~is_reached).any()
        if (helps(when_open) & ~helps(with_room)).any():
            return "no_room"
        if (helps(with_store) & ~helps(when_open)).any():
            return "no_store"
        if not is_reached.any():
            return "no_store" if store_reaches_more else "no_route"
        is_wanted = saves(with_room) if saves(with_room).any() else helps(with_room)
        if is_wanted.any() and self._money_bars(node, steps, is_wanted, saves(with_room)):
            is_wanted_here = (np.flatnonzero(is_wanted) // self._periods == node // self._periods).any()
            return "no_money_to_store" if is_wanted_here else "no_money"
        if saves(with_room).any():
            return "other"
        if (is_reached & ~np.isnan(demand.price)).any():
            return "dearer"
        if not (is_reached & demand.eats).any():
            return "not_chosen"
        return "no_store" if store_reaches_more else "surplus"

    def _money_bars(self, node: int, steps: Steps, is_wanted: Flags, saves: Flags) -> bool:
        """Whether every way to where the food is wanted must be paid for by a period that ends with nothing left.

        Food that replaces a purchase made by then pays for itself.
        """
        last = positions(pd.Series(self.money_exhausted_in, dtype="str"), self.proposal.periods.names).max(initial=-1)
        is_affordable = steps.is_open & steps.has_room & ((steps.cost == 0) | (steps.first_paid > last))
        is_within_reach = np.isfinite(steps.costs_from(node, is_affordable, self._size))
        pays_for_itself = saves & (np.arange(self._size) % self._periods <= last)
        return not (is_wanted & (is_within_reach | pays_for_itself)).any()

    @cached_property
    def _periods(self) -> int:
        return len(self.proposal.periods)

    @cached_property
    def _size(self) -> int:
        return node_count(self.proposal)

    def _nodes_named(self, sites: pd.Series, periods: pd.Series) -> Ints:
        period = positions(periods, self.proposal.periods.names)
        return positions(sites, self.proposal.scenario.index()) * self._periods + period

    def _demand(self, food: str) -> _Demand:
        proposal = self.proposal
        scenario = proposal.scenario
        caseloads = proposal.caseloads
        row = scenario.index(("commodities",)).get_indexer(pd.Index([food]))[0]
        first_camp = scenario.size("suppliers", "hubs")
        node = (first_camp + caseloads.camp) * self._periods + caseloads.period
        is_allowed = np.array([self._may_hold(ration)[row] for ration in caseloads.rations])[caseloads.ration]

        bought = self.paths[(self.paths["commodity"] == food) & (self.paths["supplier"] != FROM_STOCK)]
        bought = bought[bought["camp"] != CLOSING_RESERVE]
        when = bought.get("period", pd.Series("", bought.index))
        price = np.full(self._size, np.nan)
        np.fmax.at(price, self._nodes_named(bought["camp"], when), (bought["cost"] / bought["mt"]).to_numpy())
        eats = np.zeros(self._size, bool)
        eats[first_camp * self._periods :] = self._eaten[:, :, row].ravel() > 0
        every = np.arange(self._size)
        return _Demand(np.isin(every, node[is_allowed]), eats, np.isin(every, node[is_allowed & self.is_hungry]), price)

    @cached_property
    def _eaten(self) -> Floats:
        return eaten(self.proposal, self.proposal.baskets, self.proposal.basket_of)

    def _may_hold(self, ration: str) -> Flags:
        """For each commodity."""
        scenario = self.proposal.scenario
        wanted = requirements(scenario, ration)
        group = positions(scenario["commodities"]["group"], scenario["food_groups"]["name"])
        is_group_barred = (pick(wanted.food_groups.most, group, np.nan) == 0) & (not wanted.is_fixed)
        return wanted.may_hold & (wanted.commodities.most != 0) & ~is_group_barred
