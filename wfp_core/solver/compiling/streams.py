"""Give each stream of food its own copy of the depots and arcs that it may use.

A stream is one lot of stock dates, paid for by one grant. The copies share the origin, the points and every limit. So
no path passes from one stream to another, and no formulation needs to know of them.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from wfp_core.arrays import Flags, Ints
from wfp_core.solver.compiling.labels import IN_RESERVE, Labels, Step
from wfp_core.solver.compiling.payers import Payers
from wfp_core.solver.problem.network import ORIGIN, Network


def in_streams(network: Network, labels: Labels, payers: Payers | None) -> tuple[Network, Labels]:
    """From a network with one copy of each depot, whose streams are its lots. Only stock has any lot but 0."""
    lots = len(labels.use_by)
    if lots == 1 and payers is None:
        return network, labels
    payer, lot = np.divmod(np.arange(lots * (len(payers.rows) if payers else 1)), lots)
    costs = []
    arcs_by_stream = []
    for stream in range(len(lot)):
        may_use = _is_in_time(network, labels, lot[stream])
        if payers:
            may_use = may_use & payers.may_pay(payer[stream], network, labels)
        cost = np.where(np.where(labels.step == Step.GO_WITHOUT, stream == 0, may_use), network.cost, np.inf)
        arcs_by_stream.append(_within_reach(network, np.isfinite(cost.min(axis=0))))
        costs.append(cost[:, arcs_by_stream[-1]])
    arc = np.concatenate(arcs_by_stream)
    stream_of_arc = np.repeat(np.arange(len(lot)), list(map(len, arcs_by_stream)))

    ends = np.array([network.tail[arc], network.head[arc]])
    is_copied = (ends != ORIGIN) & (ends < network.depots)
    copies, number = np.unique((stream_of_arc * network.depots + ends)[is_copied], return_inverse=True)
    stream_of_copy, depot = np.divmod(copies, network.depots)
    depots = 1 + len(copies)
    ends[ends >= network.depots] += depots - network.depots
    ends[is_copied] = 1 + number
    node = np.concatenate([[ORIGIN], depot, np.arange(network.depots, network.nodes)])

    order = np.lexsort(ends)
    network, labels = with_copies(network, labels, node, depots, arc[order], ends[:, order])
    network = replace(network, cost=np.hstack(costs).take(order, axis=1))
    labels = replace(
        labels,
        node_stream=np.concatenate([[0], stream_of_copy, labels.node_stream[depots:]]),
        stream=stream_of_arc[order],
        lot=lot,
        use_by=labels.use_by[lot],
    )
    return payers.with_accounts(network, labels, payer) if payers else (network, labels)


def with_copies(
    network: Network, labels: Labels, node: Ints, depots: int, arc: Ints, ends: Ints
) -> tuple[Network, Labels]:
    """Each new node copies a `node`, and each new arc an `arc`, between new `ends`. The caller sets the costs."""
    accounts = network.accounts
    copied = replace(
        network,
        depots=depots,
        points=len(node) - depots,
        tail=ends[0],
        head=ends[1],
        level=network.level[node[:depots]],
        accounts=replace(
            accounts, account=accounts.account[arc], fee=accounts.fee[arc], fee_account=accounts.fee_account[arc]
        ),
    )
    by_node = {name: getattr(labels, name)[node] for name in ("site", "period", "node_stream", "ration")}
    by_arc = {name: getattr(labels, name)[arc] for name in ("step", "stream", "route", "arc_period")}
    return copied, replace(labels, **by_node, **by_arc)


def _is_in_time(network: Network, labels: Labels, lot: int) -> Flags:
    """By food and arc. Dated food must be eaten by its date, and a closing reserve is eaten after the last period."""
    ends = labels.period[network.head] + (labels.node_stream[network.head] == IN_RESERVE)
    is_own = (network.tail != ORIGIN) | (labels.stream == lot)
    return np.asarray(is_own & (ends <= labels.use_by[lot][:, None]))


def _within_reach(network: Network, is_open: Flags) -> Ints:
    """The open arcs that lie on some path from the origin to a point."""
    tail = network.tail[is_open]
    head = np.minimum(network.head[is_open], network.depots)  # all the points as one
    graph = sparse.csr_array((np.ones(len(tail)), (tail, head)), shape=(network.depots + 1,) * 2)
    is_reached, leads_on = np.zeros((2, network.depots + 1), bool)
    is_reached[breadth_first_order(graph, ORIGIN, return_predecessors=False)] = True
    leads_on[breadth_first_order(graph.T, network.depots, return_predecessors=False)] = True
    return np.flatnonzero(is_open)[is_reached[tail] & leads_on[head]]
