"""Recognise the parts of one compiled scenario in another, by the names that they stand for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Ints, first_of_each, pick, positions
from wfp_core.solver.compiling.labels import Labels, Step
from wfp_core.solver.problem import Problem
from wfp_core.solver.problem.network import Capacities
from wfp_core.solver.problem.renumbering import Renumbering


@dataclass(frozen=True, eq=False)
class Layout:
    """A problem without its costs, small enough to keep with every result. The last two are by entry of the rations."""

    labels: Labels
    tail: Ints
    head: Ints
    sources: Ints
    is_point: Flags
    capacities: Capacities
    entry_node: Ints
    entry_ration: Ints

    @classmethod
    def of(cls, problem: Problem, labels: Labels) -> "Layout":
        network = problem.network
        rations = problem.rations
        is_point = np.arange(network.nodes) >= network.depots
        ends = network.tail, network.head, network.sources
        return cls(labels, *ends, is_point, network.capacities, network.depots + rations.point, rations.ration)

    def renumbered_as(self, new: "Layout") -> Renumbering:
        foods = positions(self.labels.foods, new.labels.foods)
        nodes = self._nodes_in(new)
        shape = len(new.is_point), len(new.is_point), len(Step)
        earlier_arcs = nodes[self.tail], nodes[self.head], self.labels.step
        arcs = _find(earlier_arcs, (new.tail, new.head, new.labels.step), shape)
        entries = _find((new.entry_node,), (nodes[self.entry_node],), shape[:1])
        return Renumbering(
            foods, nodes, arcs, self._capacities_in(new, foods, arcs), pick(self.entry_ration, entries, -1)
        )

    def _nodes_in(self, new: "Layout") -> Ints:
        """The origin has no site or period, so it is matched apart."""
        own = self.labels
        other = new.labels
        site = positions(own.sites, other.sites)[own.site[1:]]
        period = other.periods.position_of(pd.Series(own.periods.names))[own.period[1:]]
        places = other.site[1:], other.period[1:], new.is_point[1:]
        found = _find((site, period, self.is_point[1:]), places, (len(other.sites), len(other.periods), 2))
        return np.append(0, np.where(found >= 0, found + 1, -1))

    def _capacities_in(self, new: "Layout", foods: Ints, arcs: Ints) -> Ints:
        """A capacity is known by the arcs and foods that draw on it."""
        numbers = np.full(len(self.capacities) + 1, -1)  # the last takes what is written for "no capacity"
        numbers[self.capacities.of_arc[:, arcs >= 0]] = new.capacities.of_arc[:, arcs[arcs >= 0]]
        sources = positions(arcs[self.sources], new.sources)
        kept = np.ix_(foods >= 0, sources >= 0)
        now = np.ix_(foods[foods >= 0], sources[sources >= 0])
        numbers[self.capacities.of_source[kept]] = new.capacities.of_source[now]
        return numbers[:-1]


def _find(wanted: tuple[np.ndarray, ...], among: tuple[np.ndarray, ...], shape: tuple[int, ...]) -> Ints:
    """Where each key first stands in `among`, or -1. A key's parts lie within `shape`, or are -1 to match nothing."""

    def keys(parts: tuple[np.ndarray, ...], missing: int) -> Ints:
        return np.where(np.min(parts, axis=0) >= 0, np.ravel_multi_index(parts, shape, mode="clip"), missing)

    known = keys(among, -2)
    first = first_of_each(known)
    return pick(first, positions(keys(wanted, -1), known[first]), -1)
