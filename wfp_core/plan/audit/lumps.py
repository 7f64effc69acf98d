"""Rents and minimum orders."""

import numpy as np

from wfp_core.arrays import Flags, Floats
from wfp_core.plan.audit.balances import by_site
from wfp_core.plan.ledger import Terms
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import at_most
from wfp_core.scenario.lumps import minimum_orders
from wfp_core.scenario.periods import fixed_costs


def are_rented(proposal: Proposal) -> Flags:
    """For each hub, whether it has a rent, and receives food or gives up stock."""
    scenario = proposal.scenario
    sites = scenario.size("suppliers") + np.arange(scenario.size("hubs"))
    is_used = np.isin(sites, np.append(proposal.shipped.destination, proposal.taken.site))
    return is_used & (scenario.figures("hubs", "fixed_cost") > 0)


def fixed_costs_due(proposal: Proposal) -> Floats:
    """For each period, its own and the rents of the hubs that are open in it, before support costs."""
    scenario = proposal.scenario
    rents = scenario.figures("hubs", "fixed_cost")
    if not rents.any():
        return fixed_costs(scenario)
    period, hub = np.nonzero(np.tile(are_rented(proposal), (len(proposal.periods), 1)))
    is_open = Terms(scenario).of_site("open", scenario.size("suppliers") + hub, period)
    return fixed_costs(scenario) + np.bincount(period, rents[hub] * is_open, len(proposal.periods))


def orders_are_large_enough(proposal: Proposal) -> bool:
    shipped = proposal.shipped
    least = minimum_orders(proposal.scenario)
    ordered = by_site(proposal, shipped.origin, shipped.commodity, shipped.ordered, shipped.mt)[: len(least)]
    return at_most(least[:, None, :] * (ordered > 0), ordered)
