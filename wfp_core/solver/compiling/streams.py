"""Give each stream of food its own copy of the depots and arcs that it may use.

The copies share the origin, the points and every limit. So no path passes from one stream to another, and no
formulation needs to know of them.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from wfp_core.arrays import Flags, Ints
from wfp_core.solver.compiling.labels import IN_RESERVE, Labels
from wfp_core.solver.problem.network import ORIGIN, Network


def in_streams(network: Network, labels: Labels) -> tuple[Network, Labels]:
    """From a network with one copy of each depot, in which only the arcs from the origin are of any stream but 0."""
    streams = range(len(labels.use_by))
    if len(streams) == 1:
        return network, labels
    costs = []
    arcs_by_stream = []
    for stream in streams:
        cost = np.where(_may_use(network, labels, stream), network.cost, np.inf)
        arcs_by_stream.append(_within_reach(network, np.isfinite(cost.min(axis=0))))
        costs.append(cost[:, arcs_by_stream[-1]])
    arc = np.concatenate(arcs_by_stream)
    stream_of_arc = np.repeat(streams, list(map(len, arcs_by_stream)))

    ends = np.array([network.tail[arc], network.head[arc]])
    is_copied = (ends != ORIGIN) & (ends < network.depots)
    copies, number = np.unique((stream_of_arc * network.depots + ends)[is_copied], return_inverse=True)
    stream_of_copy, depot = np.divmod(copies, network.depots)
    depots = 1 + len(copies)
    ends[ends >= network.depots] += depots - network.depots
    ends[is_copied] = 1 + number
    node = np.concatenate([[ORIGIN], depot, np.arange(network.depots, network.nodes)])

    order = np.lexsort(ends)
    arc = arc[order]
    accounts = network.accounts
    copied = replace(
        network,
        depots=depots,
        tail=ends[0, order],
        head=ends[1, order],
        level=network.level[node[:depots]],
        cost=np.hstack(costs).take(order, axis=1),
        accounts=replace(
            accounts, account=accounts.account[arc], fee=accounts.fee[arc], fee_account=accounts.fee_account[arc]
        ),
    )
    return copied, replace(
        labels,
        site=labels.site[node],
        period=labels.period[node],
        node_stream=np.concatenate([[0], stream_of_copy, labels.node_stream[network.depots :]]),
        step=labels.step[arc],
        stream=stream_of_arc[order],
        route=labels.route[arc],
        arc_period=labels.arc_period[arc],
    )


def _may_use(network: Network, labels: Labels, stream: int) -> Flags:
    """By food and arc. Dated food must be eaten by its date, and a closing reserve is eaten after the last period."""
    ends = labels.period[network.head] + (labels.node_stream[network.head] == IN_RESERVE)
    is_own = (network.tail != ORIGIN) | (labels.stream == stream)
    return np.asarray(is_own & (ends <= labels.use_by[stream][:, None]))


def _within_reach(network: Network, is_open: Flags) -> Ints:
    """The open arcs that lie on some path from the origin to a point."""
    tail = network.tail[is_open]
    head = np.minimum(network.head[is_open], network.depots)  # all the points as one
    graph = sparse.csr_array((np.ones(len(tail)), (tail, head)), shape=(network.depots + 1,) * 2)
    is_reached, leads_on = np.zeros((2, network.depots + 1), bool)
    is_reached[breadth_first_order(graph, ORIGIN, return_predecessors=False)] = True
    leads_on[breadth_first_order(graph.T, network.depots, return_predecessors=False)] = True
    return np.flatnonzero(is_open)[is_reached[tail] & leads_on[head]]
