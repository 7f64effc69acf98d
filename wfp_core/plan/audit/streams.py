"""Follow food that has a date or a grant, from where it enters the plan to where it is issued."""

from dataclasses import dataclass

import numpy as np

from wfp_core.arrays import Flags, Floats, Ints, first_of_each, grouped, totals
from wfp_core.plan.audit.balances import by_site, issued
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import A_MILLIGRAM, TOLERANCE, at_most


@dataclass(frozen=True, eq=False)
class LeftOver:
    """For each site, period, commodity and stream, what comes in less what is sent on or kept. A camp issues that."""

    site: Ints
    period: Ints
    commodity: Ints
    use_by: Ints
    grant: Ints
    mt: Floats
    rounding: Floats

    def __getitem__(self, kept: Flags) -> "LeftOver":
        return LeftOver(**{name: values[kept] for name, values in vars(self).items()})


def has_dates(proposal: Proposal) -> bool:
    ledgers = proposal.shipped, proposal.kept, proposal.taken
    is_followed = any((each.use_by < len(proposal.periods)).any() for each in ledgers)
    return is_followed or any(proposal.scenario.array("stocks", "use_by"))


def followed(proposal: Proposal) -> LeftOver:
    """An order has no date, and enters the plan at its supplier. A closing reserve leaves it."""
    shipped = proposal.shipped
    kept = proposal.kept
    taken = proposal.taken
    periods = len(proposal.periods)
    terms = []
    for ledger, site, period, sign, counts in (
        (shipped, shipped.destination, shipped.arrives, 1, True),
        (shipped, shipped.origin, shipped.leaves, -1, (shipped.supplier < 0) | (shipped.use_by < periods)),
        (taken, taken.site, taken.period, 1, True),
        (kept, kept.site, kept.period + 1, 1, (kept.period + 1 < periods) | (kept.use_by < periods)),
        (kept, kept.site, kept.period, -1, True),
    ):
        is_followed = ((ledger.use_by < periods) | (ledger.grant >= 0)) & counts
        fields = site, period, ledger.commodity, ledger.use_by, ledger.grant, sign * ledger.mt
        terms.append([each[is_followed] for each in fields])
    *keys, mt = map(np.concatenate, zip(*terms, strict=True))
    pool = grouped(*keys)
    first = first_of_each(pool)
    rounding = TOLERANCE * totals(pool, np.abs(mt), len(first)) + A_MILLIGRAM
    site, period, food, use_by, grant = (key[first] for key in keys)
    return LeftOver(site, period, food, use_by, grant, totals(pool, mt, len(first)), rounding)


def are_kept_apart(proposal: Proposal) -> bool:
    """Each stream balances on its own, and is issued only in time. Food in no stream is the rest of each balance."""
    first_camp = proposal.scenario.size("suppliers", "hubs")
    left = followed(proposal)
    left = left[np.abs(left.mt) > left.rounding]
    if not ((left.mt > 0) & (left.site >= first_camp) & (left.period <= left.use_by)).all():
        return False
    return at_most(by_site(proposal, left.site, left.commodity, left.period, left.mt)[first_camp:], issued(proposal))
