"""Everything that happens to the food, as one list of moves from where it enters the plan to where it is eaten.

Food that meets at a site is taken as mixed, so each tonne that leaves bears the average of all that came in.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from wfp_core.arrays import Flags, Floats, Ints, totals
from wfp_core.plan.audit.balances import bought_with_cash, eaten
from wfp_core.plan.ledger import PARTS
from wfp_core.plan.proposal import Proposal
from wfp_core.scenario.tables import SITES

FROM_STOCK = "Stock on hand"
BY_CASH = "Bought with cash"
# The origin of food bought with cash.
MARKET = -1


@dataclass(frozen=True, eq=False)
class Moves:
    """A move is a shipment, a stock taken or kept, a distribution from a camp's store, or a purchase with cash.

    `before` and `after` number the pools (a site's food in a period) that it leaves and enters. They are -1 where it
    enters the plan and where it is eaten. `period` is that in which it ends, and `costs` has a column for each part.
    """

    origin: Ints
    destination: Ints
    commodity: Ints
    period: Ints
    mt: Floats
    before: Ints
    after: Ints
    costs: Floats

    def part_eaten_in(self, period: int) -> "Moves":
        """Each move, cut down to the share of it that ends up eaten in that period."""
        is_eaten_then = (self.after < 0) & (self.period == period)
        share = self.carried(np.where(is_eaten_then, self.mt, 0.0)[:, None], forwards=False)[:, 0] / self.mt
        return replace(self, mt=self.mt * share, costs=self.costs * share[:, None])[share > 1e-12]

    def __getitem__(self, kept: Flags) -> "Moves":
        return Moves(**{name: values[kept] for name, values in vars(self).items()})

    def carried(self, amounts: Floats, *, forwards: bool) -> Floats:
        """Each move's `amounts`, plus its share of those of all the moves before it, or else after it.

        Carried forwards, the moves that are eaten end up bearing everything. Backwards, those that enter the plan do.
        """
        source, sink = (self.before, self.after) if forwards else (self.after, self.before)
        size = int(max(source.max(initial=-1), sink.max(initial=-1))) + 1
        if not size:
            return amounts
        drawn = np.flatnonzero(source >= 0)
        share = np.zeros(len(self.mt))
        share[drawn] = self.mt[drawn] / totals(source, self.mt, size)[source[drawn]]
        inner = drawn[sink[drawn] >= 0]
        passed_on = sparse.csc_array((share[inner], (sink[inner], source[inner])), shape=(size, size))
        arriving = np.column_stack([totals(sink, part, size) for part in amounts.T])
        pooled = splu(sparse.eye_array(size, format="csc") - passed_on).solve(arriving)
        return np.asarray(amounts + share[:, None] * pooled[source])


def in_kind(proposal: Proposal) -> Floats:
    """The tonnes handed out, by camp, period and commodity."""
    every = eaten(proposal, proposal.baskets, proposal.basket_of)
    rest = every - bought_with_cash(proposal)[proposal.scenario.size("suppliers", "hubs") :]
    return np.where(rest > 1e-9 * every, rest, 0.0)


def moves_of(proposal: Proposal) -> Moves:
    shipped = proposal.shipped
    kept = proposal.kept
    taken = proposal.taken
    cash = proposal.bought_with_cash
    periods = len(proposal.periods)
    foods = proposal.baskets.shape[1]
    first_hub = proposal.scenario.size("suppliers")
    first_camp = first_hub + proposal.scenario.size("hubs")
    # Food that reaches a camp with nothing in store is eaten there and then, and needs no pool.
    has_pool = np.zeros(proposal.scenario.size(*SITES), bool)
    has_pool[first_hub:first_camp] = has_pool[kept.site] = True

    def moves(
        origin: Ints, destination: Ints, food: Ints, starts: Ints, ends: Ints, mt: Floats, **costs: Floats
    ) -> Moves:
        before, after = (
            np.where(has_pool[site] & (period >= 0), (site * periods + period) * foods + food, -1)
            for site, period in ((origin, starts), (destination, ends))
        )
        by_part = np.column_stack([costs.get(part, 0.0) * mt for part in PARTS])
        return Moves(origin, destination, food, np.maximum(starts, ends), mt, before, after, by_part)

    handed_out = in_kind(proposal) * has_pool[first_camp:, None, None]
    camp, period, food = np.nonzero(handed_out)
    site = first_camp + camp
    nowhere = np.full(len(camp), -1)
    outside = np.full(len(cash.mt), -1)
    prices = {"procurement": shipped.procurement, "transport": shipped.transport, "handling": shipped.handling}
    parts = (
        moves(
            shipped.origin,
            shipped.destination,
            shipped.commodity,
            shipped.leaves,
            shipped.arrives,
            shipped.mt,
            **prices,
        ),
        moves(taken.site, taken.site, taken.commodity, np.full(len(taken.mt), -1), taken.period, taken.mt),
        moves(kept.site, kept.site, kept.commodity, kept.period, kept.period + 1, kept.mt, storage=kept.storage),
        moves(site, site, food, period, nowhere, handed_out[camp, period, food]),
        replace(
            moves(cash.site, cash.site, cash.commodity, outside, outside, cash.mt, cash=cash.cost),
            origin=np.full(len(cash.mt), MARKET),
            period=cash.period,
        ),
    )
    joined = Moves(**{name: np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0])})
    numbers = np.unique(np.concatenate([[-1], joined.before, joined.after]), return_inverse=True)[1]
    before, after = np.split(numbers[1:] - 1, 2)
    return replace(joined, before=before, after=after)
