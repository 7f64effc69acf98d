"""Everything that happens to the food, as one list of moves from where it enters the plan to where it is eaten.

Food of one stream that meets at a site is taken as mixed, so each tonne that leaves bears the average of what came in.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from wfp_core.arrays import Flags, Floats, Ints, pick, totals
from wfp_core.plan.audit.balances import issued
from wfp_core.plan.audit.lumps import fixed_costs_due
from wfp_core.plan.audit.streams import followed
from wfp_core.plan.cost_parts import by_part
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.scenario.tables import SITES

FROM_STOCK = "Stock on hand"
BY_CASH = "Bought with cash"
CLOSING_RESERVE = "Closing reserve"
# The origin of food bought with cash.
MARKET = -1


@dataclass(frozen=True, eq=False)
class Moves:
    """A move is a shipment, a stock taken or kept, a distribution from a camp's store, or a purchase with cash.

    `before` and `after` number the pools (a site's food in a period) that it leaves and enters. They are -1 where it
    enters the plan, and where it `is_eaten` or stays as the closing reserve. `period` is that in which it ends, and
    `costs` has a column for each part. Each period's fixed costs are shared among the tonnes eaten in it.
    """

    origin: Ints
    destination: Ints
    commodity: Ints
    period: Ints
    mt: Floats
    before: Ints
    after: Ints
    use_by: Ints
    grant: Ints
    is_eaten: Flags
    costs: Floats

    @property
    def stays(self) -> Flags:
        """Whether it is food kept in a store until the next period."""
        return (self.origin == self.destination) & (self.before >= 0) & ~self.is_eaten

    def part_eaten_in(self, period: int) -> "Moves":
        """Each move, cut down to the share of it that ends up eaten in that period."""
        is_eaten_then = self.is_eaten & (self.period == period)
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


def moves_of(proposal: Proposal) -> Moves:
    scenario = proposal.scenario
    shipped = proposal.shipped
    kept = proposal.kept
    taken = proposal.taken
    cash = proposal.bought_with_cash
    periods = len(proposal.periods)
    foods = proposal.baskets.shape[1]
    first_hub = scenario.size("suppliers")
    first_camp = first_hub + scenario.size("hubs")
    # Food that reaches a camp with nothing in store is eaten there and then, and needs no pool.
    has_pool = np.zeros(scenario.size(*SITES), bool)
    has_pool[first_hub:first_camp] = has_pool[kept.site] = True

    def moves(
        sites: tuple[Ints, Ints],
        times: tuple[Ints, Ints],
        food: Ints,
        stream: tuple[Ints, Ints],
        mt: Floats,
        **rates: Floats,
    ) -> Moves:
        """From one site and period to another. A period of -1 is outside the plan."""
        pool = (np.array(sites) * periods + times) * foods + food
        is_pooled = has_pool[np.array(sites)] & (np.array(times) >= 0) & (np.array(times) < periods)
        use_by, grant = stream
        before, after = np.where(
            is_pooled, (pool * (periods + 1) + use_by) * (scenario.size("grants") + 1) + grant + 1, -1
        )
        period = np.maximum(*times)
        costs = by_part(scenario, len(mt), **{part: rate * mt for part, rate in rates.items()})
        return Moves(*sites, food, period, mt, before, after, use_by, grant, (after < 0) & (period < periods), costs)

    def outside(mt: Floats) -> Ints:
        return np.full(len(mt), -1)

    site, period, food, use_by, grant, mt = _issues(proposal, has_pool)
    rates = {"procurement": shipped.procurement, "transport": shipped.transport, "handling": shipped.handling}
    rates["other"] = np.where(shipped.supplier >= 0, scenario.settings.other_cost_per_mt, 0.0)
    ends = shipped.origin, shipped.destination
    to_keep = (kept.site, kept.site), (kept.period, kept.period + 1)
    for_cash = (cash.site, cash.site), (outside(cash.mt), outside(cash.mt))
    parts = (
        moves(
            ends,
            (shipped.leaves, shipped.arrives),
            shipped.commodity,
            (shipped.use_by, shipped.grant),
            shipped.mt,
            **rates,
        ),
        moves(
            (taken.site, taken.site),
            (outside(taken.mt), taken.period),
            taken.commodity,
            (taken.use_by, taken.grant),
            taken.mt,
        ),
        moves(*to_keep, kept.commodity, (kept.use_by, kept.grant), kept.mt, storage=kept.storage),
        moves((site, site), (period, outside(mt)), food, (use_by, grant), mt),
        replace(
            moves(*for_cash, cash.commodity, (np.full(len(cash.mt), periods), cash.grant), cash.mt, cash=cash.cost),
            origin=np.full(len(cash.mt), MARKET),
            period=cash.period,
        ),
    )
    joined = Moves(**{name: np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0])})
    numbers = np.unique(np.concatenate([[-1], joined.before, joined.after]), return_inverse=True)[1]
    before, after = np.split(numbers[1:] - 1, 2)
    return replace(joined, before=before, after=after, costs=joined.costs + _borne_when_eaten(proposal, joined))


def _issues(proposal: Proposal, has_pool: Flags) -> tuple[Ints, Ints, Ints, Ints, Ints, Floats]:
    """Site, period, commodity, use-by period, grant and tonnes of what is issued from the camps that have a pool."""
    first_camp = proposal.scenario.size("suppliers", "hubs")
    every = issued(proposal) * has_pool[first_camp:, None, None]
    streams = followed(proposal)
    streams = streams[(streams.site >= first_camp) & has_pool[streams.site] & (streams.mt > streams.rounding)]
    rest = every.copy()
    np.subtract.at(rest, (streams.site - first_camp, streams.period, streams.commodity), streams.mt)
    camp, period, food = np.nonzero(rest > TOLERANCE * every)
    return (
        np.append(first_camp + camp, streams.site),
        np.append(period, streams.period),
        np.append(food, streams.commodity),
        np.append(np.full(len(camp), len(proposal.periods)), streams.use_by),
        np.append(np.full(len(camp), -1), streams.grant),
        np.append(rest[camp, period, food], streams.mt),
    )


def _borne_when_eaten(proposal: Proposal, moves: Moves) -> Floats:
    """Distribution and fixed costs. Those of a period in which nothing is eaten are shared among all the tonnes."""
    scenario = proposal.scenario
    camp = np.where(
        moves.is_eaten & (moves.origin != MARKET), moves.destination - scenario.size("suppliers", "hubs"), -1
    )
    distribution = moves.mt * pick(scenario.figures("camps", "distribution_cost_per_mt"), camp, 0.0)
    period = np.where(moves.is_eaten, moves.period, -1)
    eaten = totals(period, moves.mt, len(proposal.periods))
    fixed = fixed_costs_due(proposal)
    per_tonne = fixed / np.where(eaten > 0, eaten, np.inf) + fixed[eaten == 0].sum() / (eaten.sum() or np.inf)
    return by_part(scenario, len(moves.mt), distribution=distribution, fixed=moves.mt * pick(per_tonne, period, 0.0))
