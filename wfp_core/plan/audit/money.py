"""What a proposal costs and when that is paid, and the checks on it."""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Floats, totals
from wfp_core.plan.ledger import PARTS
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.rated_paths import rated_path_costs
from wfp_core.plan.tolerance import at_most


@dataclass(frozen=True)
class CostSplit:
    procurement: float
    transport: float
    handling: float
    storage: float = 0.0
    cash: float = 0.0

    @property
    def total(self) -> float:
        return self.procurement + self.transport + self.handling + self.storage + self.cash


def payments(proposal: Proposal) -> Floats:
    """By part and period. Food is paid when ordered, transport on leaving and handling on arrival."""
    cash = proposal.bought_with_cash
    if proposal.rated_paths is not None:
        costs = rated_path_costs(proposal.scenario, proposal.rated_paths)
        return np.array([*([costs[part].sum(skipna=False)] for part in PARTS[:-1]), [cash.mt @ cash.cost]], float)
    shipped = proposal.shipped
    kept = proposal.kept
    paid = (
        (shipped.ordered, shipped.mt * shipped.procurement),
        (shipped.leaves, shipped.mt * shipped.transport),
        (shipped.arrives, shipped.mt * shipped.handling),
        (kept.period, kept.mt * kept.storage),
        (cash.period, cash.mt * cash.cost),
    )
    return np.array([totals(period, amounts, len(proposal.periods)) for period, amounts in paid])


def cost_of(proposal: Proposal) -> CostSplit:
    return CostSplit(*payments(proposal).sum(axis=1).tolist())


def is_within_budget(proposal: Proposal, cost: CostSplit) -> bool:
    budget = proposal.scenario.settings.budget
    return budget is None or at_most(cost.total, budget)


def is_funded(proposal: Proposal, funding: Floats) -> bool:
    return at_most(np.cumsum(payments(proposal).sum(axis=0)), np.cumsum(funding), 1e-6)
