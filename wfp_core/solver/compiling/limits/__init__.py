"""Capacities, reserves and rules, each family as limits on the arcs of a network that is already laid out."""

from dataclasses import replace

from wfp_core.scenario.model import Scenario
from wfp_core.scenario.reserves import has_reserve
from wfp_core.solver.compiling.by_period import ByPeriod
from wfp_core.solver.compiling.labels import Labels
from wfp_core.solver.compiling.limits.capacities import add_capacities
from wfp_core.solver.compiling.limits.listing import LimitList
from wfp_core.solver.compiling.limits.reserves import add_reserves
from wfp_core.solver.compiling.limits.rules import add_rules
from wfp_core.solver.compiling.lots import Lots
from wfp_core.solver.problem.network import Network


def with_limits(
    scenario: Scenario, tables: ByPeriod, lots: Lots, network: Network, labels: Labels
) -> tuple[Network, Labels]:
    listed = LimitList(scenario, network, labels)
    add_capacities(listed, tables, lots)
    if has_reserve(scenario):
        add_reserves(listed)
    if scenario.has("rules"):
        add_rules(listed)
    limits, named = listed.finished()
    return replace(network, limits=limits), replace(labels, limits=named)
