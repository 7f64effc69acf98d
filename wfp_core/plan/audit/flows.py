"""Checks on the shipments."""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.plan.ledger import Terms
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.rated_paths import legs_of
from wfp_core.plan.tolerance import at_most, equal


def are_within_the_plan(proposal: Proposal) -> bool:
    """Nothing is ordered before the first period or arrives after the last."""
    shipped = proposal.shipped
    stocks = (proposal.kept, proposal.taken, proposal.bought_with_cash)
    indexes = [shipped.origin, shipped.destination, shipped.commodity, shipped.ordered]
    indexes += [index for each in stocks for index in (each.site, each.commodity, each.period)]
    last = max(periods.max(initial=0) for periods in (shipped.arrives, *(each.period for each in stocks)))
    return all((index >= 0).all() for index in indexes) and bool(last < len(proposal.periods))


def are_allowed(proposal: Proposal) -> bool:
    shipped = proposal.shipped
    can_receive = (shipped.to_hub >= 0) | (shipped.camp >= 0)
    return bool((shipped.is_open & can_receive & (shipped.origin != shipped.destination) & (shipped.mt >= 0)).all())


def are_within_capacity(proposal: Proposal) -> bool:
    terms = Terms(proposal.scenario)
    shipped = proposal.shipped
    periods = len(proposal.periods)

    def fits(chosen: Flags | slice, subject: Ints, period: Ints, limit: Floats) -> bool:
        """`subject`, `period` and `limit` are given for the `chosen` flows."""
        is_limited = ~np.isnan(limit)
        group = (subject * periods + period)[is_limited]
        used = np.bincount(group - group.min(initial=0), shipped.mt[chosen][is_limited])
        return at_most(used[group - group.min(initial=0)], limit[is_limited], 1e-7)

    bought = shipped.supplier >= 0
    handled = shipped.to_hub >= 0
    supplier = shipped.supplier[bought]
    food = shipped.commodity[bought]
    ordered = shipped.ordered[bought]
    hub = shipped.destination[handled]
    arrives = shipped.arrives[handled]
    offer = supplier * len(terms.foods) + food
    return (
        fits(bought, supplier, ordered, terms.of_site("capacity_mt", supplier, ordered))
        and fits(bought, offer, ordered, terms.of_offer("capacity_mt", supplier, food, ordered))
        and fits(handled, hub, arrives, terms.of_site("capacity_mt", hub, arrives))
        and fits(
            slice(None), shipped.route, shipped.leaves, terms.of_route("capacity_mt", shipped.route, shipped.leaves)
        )
    )


def are_acyclic(proposal: Proposal) -> bool:
    """Within a period. Food may come back to a hub later, and food of another date or grant may pass it."""
    shipped = proposal.shipped
    between_hubs = (shipped.from_hub >= 0) & (shipped.to_hub >= 0) & (shipped.leaves == shipped.arrives)
    if not between_hubs.any():
        return True
    hubs = proposal.scenario.size("hubs")
    periods = len(proposal.periods)
    kind = (shipped.commodity * periods + shipped.leaves) * (periods + 1) + shipped.use_by
    kind = kind * (proposal.scenario.size("grants") + 1) + shipped.grant + 1
    offset = np.unique(kind[between_hubs], return_inverse=True)[1] * hubs
    size = int(offset.max()) + hubs
    ends = offset + shipped.from_hub[between_hubs], offset + shipped.to_hub[between_hubs]
    graph = sparse.csr_array((np.ones(len(offset)), ends), shape=(size, size))
    return bool(connected_components(graph, connection="strong")[0] == size)


def follow_paths(proposal: Proposal, paths: pd.DataFrame) -> bool:
    keys = ["from", "to", "commodity"]
    frames = legs_of(proposal.scenario, paths), proposal.flows
    implied, stated = (frame.astype(dict.fromkeys(keys, "str")).groupby(keys)["mt"].sum() for frame in frames)
    implied, stated = implied.align(stated, fill_value=0.0)
    return equal(stated.to_numpy(), implied.to_numpy())
