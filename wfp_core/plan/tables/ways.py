"""The ways that a further tonne of one food could go, and which of them the plan has filled.

A node is a site in a period: site * periods + period.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from wfp_core.arrays import Flags, Floats, Ints, totals
from wfp_core.plan.audit.balances import by_site
from wfp_core.plan.ledger import Ledger, Terms, look_up, look_up_stock
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import TOLERANCE


@dataclass(frozen=True, eq=False)
class Steps:
    """Shipments and waits. `first_paid` is the period in which a step that has a cost begins to be paid for."""

    tail: Ints
    head: Ints
    cost: Floats
    is_open: Flags
    has_room: Flags
    waits_at: Ints
    first_paid: Ints

    def __add__(self, other: "Steps") -> "Steps":
        return Steps(**{name: np.concatenate([own, vars(other)[name]]) for name, own in vars(self).items()})

    def costs_from(self, start: int | Ints, usable: Flags, nodes: int) -> Floats:
        """To each node, from the nearest start."""
        graph = sparse.csr_array((self.cost[usable], (self.tail[usable], self.head[usable])), shape=(nodes, nodes))
        return dijkstra(graph, indices=start, min_only=True)


def onward_steps(proposal: Proposal, food: str) -> Steps:
    """For food that is in a hub or camp."""
    return _shipments(proposal, _legs(proposal, food, "hubs")) + _waits(proposal, food)


def orders(proposal: Proposal, food: str) -> Steps:
    """Each starts at its supplier, in the period in which it leaves."""
    legs = _legs(proposal, food, "suppliers")
    steps = _shipments(proposal, legs)
    shipped = proposal.shipped
    terms = Terms(proposal.scenario)
    placed = legs.ordered.clip(0)
    sold = by_site(proposal, shipped.origin, shipped.commodity, shipped.ordered, shipped.mt)[legs.origin, placed]
    is_sold_out = _is_full(sold.sum(axis=1), terms.of_site("capacity_mt", legs.origin, placed))
    on_offer = terms.of_offer("capacity_mt", legs.supplier, legs.commodity, placed)
    is_sold_out |= _is_full(sold[np.arange(len(sold)), legs.commodity], on_offer)
    return replace(
        steps,
        cost=steps.cost + legs.procurement,
        is_open=steps.is_open & (legs.ordered >= 0) & np.isfinite(legs.procurement),
        has_room=steps.has_room & ~is_sold_out,
        first_paid=placed,
    )


def has_room_in_store(proposal: Proposal, node: Ints, room: Floats) -> Flags:
    kept = proposal.kept
    held = totals(kept.site * len(proposal.periods) + kept.period, kept.mt, node_count(proposal))
    return ~_is_full(held[node], room)


def node_count(proposal: Proposal) -> int:
    return len(proposal.scenario.index()) * len(proposal.periods)


def _legs(proposal: Proposal, food: str, senders: str) -> Ledger:
    """Each priced route from the sites of that table, in each period from which it arrives within the plan."""
    scenario = proposal.scenario
    routes = scenario["routes"]
    is_onward = routes["from"].isin(scenario[senders]["name"]) & ~routes["to"].isin(scenario["suppliers"]["name"])
    # Door-to-door paths run from a supplier to a camp, so they move no stock and fill no store.
    onward = routes.loc[is_onward & (routes["from"] != routes["to"]) & (proposal.rated_paths is None), ["from", "to"]]
    every = onward.merge(pd.DataFrame({"period": range(len(proposal.periods))}), "cross")
    legs = look_up(scenario, every.assign(commodity=food, mt=0.0))
    return legs[(legs.arrives < len(proposal.periods)) & np.isfinite(legs.transport)]


def _shipments(proposal: Proposal, legs: Ledger) -> Steps:
    periods = len(proposal.periods)
    shipped = proposal.shipped
    terms = Terms(proposal.scenario)
    head = legs.destination * periods + legs.arrives
    carried = totals(shipped.route * periods + shipped.leaves, shipped.mt, proposal.scenario.size("routes") * periods)
    received = totals(shipped.destination * periods + shipped.arrives, shipped.mt, node_count(proposal))
    road_capacity = terms.of_route("capacity_mt", legs.route, legs.leaves)
    is_road_full = _is_full(carried[legs.route * periods + legs.leaves], road_capacity)
    is_hub_full = _is_full(received[head], terms.of_site("capacity_mt", legs.destination, legs.arrives))
    return Steps(
        tail=legs.origin * periods + legs.leaves,
        head=head,
        cost=legs.transport + legs.handling,
        is_open=legs.is_open,
        has_room=~(is_road_full | is_hub_full),
        waits_at=np.full(len(head), -1),
        first_paid=np.where(legs.transport > 0, legs.leaves, legs.arrives),
    )


def _waits(proposal: Proposal, food: str) -> Steps:
    """At every hub and camp, but open only where there is a store."""
    scenario = proposal.scenario
    sites = pd.DataFrame({"site": scenario.names(("hubs", "camps"))})
    every = sites.merge(pd.DataFrame({"period": range(len(proposal.periods) - 1)}), "cross")
    store = look_up_stock(scenario, every.assign(commodity=food, mt=0.0))
    node = store.site * len(proposal.periods) + store.period
    has_room = has_room_in_store(proposal, node, store.room)
    return Steps(node, node + 1, store.storage, store.room > 0, has_room, store.site, store.period)


def _is_full(mt: Floats, capacity: Floats) -> Flags:
    """A NaN capacity is no limit."""
    return mt >= capacity * (1 - TOLERANCE)
