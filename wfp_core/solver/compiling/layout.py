"""Recognise the parts of one compiled scenario in another, by the names that they stand for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Ints, first_of_each, pick, positions
from wfp_core.solver.compiling.labels import IN_RESERVE, KINDS_OF_LIMIT, Labels
from wfp_core.solver.problem import FlowProblem
from wfp_core.solver.problem.renumbering import Renumbering


@dataclass(frozen=True, eq=False)
class Layout:
    """A problem without its costs, small enough to keep with every result. The last two are by entry of the rations."""

    labels: Labels
    tail: Ints
    head: Ints
    entry_node: Ints
    entry_ration: Ints

    @classmethod
    def of(cls, problem: FlowProblem, labels: Labels) -> "Layout":
        network = problem.network
        rations = problem.rations
        return cls(labels, network.tail, network.head, network.depots + rations.point, rations.ration)

    def renumbered_as(self, new: "Layout") -> Renumbering:
        own = self.labels
        other = new.labels
        foods = positions(own.foods, other.foods)
        # Sites, foods and periods count from 1 in the keys, so that 0 can stand for none. -1 is one that has gone.
        site, food, period = (
            np.append(np.where(found >= 0, found + 1, -1), 0)
            for found in (
                positions(own.sites, other.sites),
                foods,
                other.periods.position_of(pd.Series(own.periods.names)),
            )
        )
        nodes = _find(
            (site[own.site], period[own.period], own.node_stream - IN_RESERVE, own.ration + 1),
            (other.site + 1, other.period + 1, other.node_stream - IN_RESERVE, other.ration + 1),
        )
        arcs = _find(
            (nodes[self.tail], nodes[self.head], own.step, own.stream), (new.tail, new.head, other.step, other.stream)
        )
        kind, start, end, of_food, in_period = _limit_keys(own)
        is_rule = kind == KINDS_OF_LIMIT.index("rules")
        start = np.where(is_rule, start + 1, site[np.where(is_rule, -1, start)])
        new_kind, *others = _limit_keys(other)
        limits = _find(
            (kind, start, site[end], food[of_food], period[in_period]), (new_kind, *(part + 1 for part in others))
        )
        entries = _find((new.entry_node,), (nodes[self.entry_node],))
        return Renumbering(foods, nodes, arcs, limits, pick(self.entry_ration, entries, -1))


def _limit_keys(labels: Labels) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    """Kind, subject, second site, food and period. A route is known by its two ends."""
    kind, subject, food, period = labels.limits
    route = np.where(kind == KINDS_OF_LIMIT.index("routes"), subject, -1)
    start, end = (pick(ends, route, -1) for ends in labels.route_ends)
    return kind, np.where(route >= 0, start, subject), end, food, period


def _find(wanted: tuple[np.ndarray, ...], among: tuple[np.ndarray, ...]) -> Ints:
    """Where each key first stands in `among`, or -1. A key with a part of -1 matches nothing."""
    shape = [int(max(a.max(initial=0), b.max(initial=0))) + 1 for a, b in zip(wanted, among, strict=True)]

    def keys(parts: tuple[np.ndarray, ...], missing: int) -> Ints:
        return np.where(np.min(parts, axis=0) >= 0, np.ravel_multi_index(parts, shape, mode="clip"), missing)

    known = keys(among, -2)
    first = first_of_each(known)
    return pick(first, positions(keys(wanted, -1), known[first]), -1)
