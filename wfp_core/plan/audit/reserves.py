"""Each reserve against its target."""

from typing import NamedTuple

import numpy as np

from wfp_core.arrays import Floats
from wfp_core.plan.audit.balances import by_site, issued
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import at_most
from wfp_core.scenario.reserves import camp_reserve_days, hub_reserve_days


class Reserves(NamedTuple):
    """By place (the hubs together, then each camp), period and commodity.

    `daily` is what the place must cover for each day, which is its issues in the next period, or in the last.
    """

    days: Floats
    daily: Floats
    kept: Floats

    @property
    def target(self) -> Floats:
        return self.days * self.daily


def reserves_of(proposal: Proposal) -> Reserves:
    scenario = proposal.scenario
    periods = proposal.periods
    first_camp = scenario.size("suppliers", "hubs")
    ahead = np.minimum(np.arange(len(periods)) + 1, len(periods) - 1)
    daily = (issued(proposal) / periods.days[:, None])[:, ahead]
    kept = by_site(proposal, proposal.kept.site, proposal.kept.commodity, proposal.kept.period, proposal.kept.mt)
    days = np.vstack([hub_reserve_days(scenario), np.tile(camp_reserve_days(scenario)[:, None], len(periods))])
    return Reserves(
        days[:, :, None],
        np.concatenate([daily.sum(axis=0, keepdims=True), daily]),
        np.concatenate([kept[:first_camp].sum(axis=0, keepdims=True), kept[first_camp:]]),
    )


def end_with_no_more(proposal: Proposal) -> bool:
    reserves = reserves_of(proposal)
    return at_most(reserves.kept[:, -1], reserves.target[:, -1], 1e-6)
