"""Follow dated stock from its row of the stocks table to where it is issued."""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each, grouped, totals
from wfp_core.plan.audit.balances import by_site, issued
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import A_MILLIGRAM, TOLERANCE, at_most


@dataclass(frozen=True, eq=False)
class LeftOver:
    """For each site, period, commodity and date, what comes in less what is sent on or kept. A camp issues that."""

    site: Ints
    period: Ints
    commodity: Ints
    use_by: Ints
    mt: Floats
    rounding: Floats

    def __getitem__(self, kept: Flags) -> "LeftOver":
        return LeftOver(**{name: values[kept] for name, values in vars(self).items()})


def are_given(proposal: Proposal) -> bool:
    ledgers = proposal.shipped, proposal.kept, proposal.taken
    is_followed = any((each.use_by < len(proposal.periods)).any() for each in ledgers)
    return is_followed or any(proposal.scenario.array("stocks", "use_by"))


def dated_left_over(proposal: Proposal) -> LeftOver:
    shipped = proposal.shipped
    kept = proposal.kept
    taken = proposal.taken
    terms = []
    for ledger, site, period, sign in (
        (shipped, shipped.destination, shipped.arrives, 1),
        (shipped, shipped.origin, shipped.leaves, -1),
        (taken, taken.site, taken.period, 1),
        (kept, kept.site, kept.period + 1, 1),
        (kept, kept.site, kept.period, -1),
    ):
        is_dated = ledger.use_by < len(proposal.periods)
        terms.append([each[is_dated] for each in (site, period, ledger.commodity, ledger.use_by, sign * ledger.mt)])
    site, period, food, use_by, mt = map(np.concatenate, zip(*terms, strict=True))
    pool = grouped(site, period, food, use_by)
    first = first_of_each(pool)
    rounding = TOLERANCE * totals(pool, np.abs(mt), len(first)) + A_MILLIGRAM
    return LeftOver(site[first], period[first], food[first], use_by[first], totals(pool, mt, len(first)), rounding)


def are_kept(proposal: Proposal) -> bool:
    """Each date balances on its own, and is issued only in time. What has no date is then the rest of each balance."""
    first_camp = proposal.scenario.size("suppliers", "hubs")
    left = dated_left_over(proposal)
    left = left[np.abs(left.mt) > left.rounding]
    if not ((left.mt > 0) & (left.site >= first_camp) & (left.period <= left.use_by)).all():
        return False
    return at_most(by_site(proposal, left.site, left.commodity, left.period, left.mt)[first_camp:], issued(proposal))
