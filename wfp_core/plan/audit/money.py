"""What a proposal costs and when that is paid, and the checks on it."""

import numpy as np

from wfp_core.arrays import Floats, totals
from wfp_core.plan.audit.balances import issued
from wfp_core.plan.audit.lumps import fixed_costs_due
from wfp_core.plan.cost_parts import CostSplit, by_part
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.rated_paths import rated_path_costs
from wfp_core.plan.tolerance import at_most


def payments(proposal: Proposal) -> Floats:
    """By part and period. Food is paid when ordered, transport on leaving and handling on arrival."""
    scenario = proposal.scenario
    shipped = proposal.shipped
    kept = proposal.kept
    cash = proposal.bought_with_cash
    due = {
        "procurement": (shipped.ordered, shipped.mt * shipped.procurement),
        "transport": (shipped.leaves, shipped.mt * shipped.transport),
        "handling": (shipped.arrives, shipped.mt * shipped.handling),
        "storage": (kept.period, kept.mt * kept.storage),
        "cash": (cash.period, cash.mt * cash.cost),
        "other": (shipped.ordered, shipped.mt * (shipped.supplier >= 0) * scenario.settings.other_cost_per_mt),
    }
    paid = {part: totals(period, amounts, len(proposal.periods)) for part, (period, amounts) in due.items()}
    if proposal.rated_paths is not None:
        paid["transport"] = np.array([rated_path_costs(scenario, proposal.rated_paths)["transport"].sum(skipna=False)])
    if (rates := scenario.figures("camps", "distribution_cost_per_mt")).any():
        paid["distribution"] = rates @ issued(proposal).sum(axis=2)
    return by_part(scenario, len(proposal.periods), fixed=fixed_costs_due(proposal), **paid).T


def cost_of(proposal: Proposal) -> CostSplit:
    return CostSplit(*payments(proposal).sum(axis=1).tolist())


def is_within_budget(proposal: Proposal, cost: CostSplit) -> bool:
    budget = proposal.scenario.settings.budget
    return budget is None or at_most(cost.total, budget)


def is_funded(proposal: Proposal, funding: Floats) -> bool:
    return at_most(np.cumsum(payments(proposal).sum(axis=0)), np.cumsum(funding), 1e-6)
