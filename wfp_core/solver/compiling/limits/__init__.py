"""Capacities, reserves, rules and lumps, each as limits on a network that is already laid out."""

from wfp_core.scenario.lumps import has_lumps
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.reserves import has_reserve
from wfp_core.solver.compiling.by_period import ByPeriod
from wfp_core.solver.compiling.labels import Labels
from wfp_core.solver.compiling.limits.capacities import add_capacities
from wfp_core.solver.compiling.limits.fixed_costs import add_fixed_costs
from wfp_core.solver.compiling.limits.listing import LimitList
from wfp_core.solver.compiling.limits.lumps import add_minimum_orders, add_rents
from wfp_core.solver.compiling.limits.reserves import add_reserves
from wfp_core.solver.compiling.limits.rules import add_rules
from wfp_core.solver.compiling.lots import Lots
from wfp_core.solver.compiling.payers import Payers
from wfp_core.solver.problem.network import Network


def with_limits(
    scenario: Scenario, tables: ByPeriod, lots: Lots, payers: Payers | None, network: Network, labels: Labels
) -> tuple[Network, Labels]:
    listed = LimitList(scenario, network, labels)
    add_capacities(listed, tables, lots)
    if has_reserve(scenario):
        add_reserves(listed)
    if scenario.has("rules"):
        add_rules(listed)
    if has_lumps(scenario) or payers:
        add_fixed_costs(listed, payers, *add_rents(listed, tables, lots))
        add_minimum_orders(listed, tables)
    return listed.finished()
