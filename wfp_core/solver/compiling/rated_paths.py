"""The paths table, as paths through the network at their door-to-door rates."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from wfp_core.arrays import positions
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import split_path
from wfp_core.solver.compiling.labels import Labels, Step
from wfp_core.solver.problem.network import ORIGIN, Network
from wfp_core.solver.problem.path_set import PathSet


def compile_rated_paths(scenario: Scenario, network: Network, labels: Labels) -> tuple[PathSet, tuple[str, ...]]:
    """The open paths and their texts. A commodity's own row beats a row for all.

    After them comes a path with no text for each stock or market at a camp, which needs no transport.
    """
    table = scenario["paths"]
    names = np.append(labels.sites, "")[labels.site]
    is_usable = (labels.step != Step.TAKE_STOCK) & (labels.step != Step.BUY_WITH_CASH)
    ends = zip(names[network.tail[is_usable]], names[network.head[is_usable]], strict=True)
    arc_of = dict(zip(ends, np.flatnonzero(is_usable).tolist(), strict=True))
    sites = set(labels.sites)
    paths = {}
    for text in sorted(table["path"].unique().tolist()):
        legs = list(pairwise(["", *split_path(text, sites)]))
        if all(leg in arc_of for leg in legs):
            paths[text] = [arc_of[leg] for leg in legs]
    at_camps = np.flatnonzero(~is_usable & (network.head >= network.depots))[:, None].tolist()

    path = positions(table["path"], list(paths))
    food = positions(table["commodity"], labels.foods)
    rate = table["cost_per_mt"].to_numpy() * scenario.settings.markup
    rates = np.hstack([np.full((network.foods, len(paths)), np.inf), np.zeros((network.foods, len(at_camps)))])
    for_all = (path >= 0) & (food < 0)
    own = (path >= 0) & (food >= 0)
    rates[:, path[for_all]] = rate[for_all]
    rates[food[own], path[own]] = rate[own]
    without_transport = np.where(network.tail == ORIGIN, network.cost, network.accounts.fee)
    bare = PathSet.of(network, [*paths.values(), *at_camps], without_transport)
    return replace(bare, cost=bare.cost + rates), tuple(paths)
