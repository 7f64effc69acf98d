"""What each site has, gets, sends and hands out, as its storekeeper would count it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, Ints
from wfp_core.plan.audit.balances import by_site, in_kind, lost
from wfp_core.plan.ledger import stock_on_hand
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tables.oldest_first import left_of_each_row
from wfp_core.plan.tables.scope import Scope
from wfp_core.plan.tolerance import TOLERANCE


@dataclass(frozen=True, eq=False)
class Balance:
    """Tonnes by site, period and commodity:

        last in_store + on_hand + arrived - dispatched - handed_out - lost - expired = in_store

    Of the stocks table, `on_hand` is there at the start and `stock_due` arrives later. `set_aside` is the part of
    either that the plan never takes, in its own period. Where that has a date, it is `expired` at the end of its last
    period. `kept` is what the plan stores to use later. `on_the_road` stands under the hub that sent it.
    """

    on_hand: Floats
    stock_due: Floats
    from_suppliers: Floats
    from_hubs: Floats
    dispatched: Floats
    handed_out: Floats
    lost: Floats
    kept: Floats
    set_aside: Floats
    expired: Floats
    on_the_road: Floats

    @cached_property
    def arrived(self) -> Floats:
        return self.stock_due + self.from_suppliers + self.from_hubs

    @cached_property
    def unused(self) -> Floats:
        """Stock that is set aside stays where it is, until it expires."""
        so_far = np.cumsum(self.set_aside, axis=1)
        left = so_far - np.cumsum(self.expired, axis=1)
        return np.where(left > TOLERANCE * so_far, left, 0.0)

    @cached_property
    def in_store(self) -> Floats:
        return self.kept + self.unused


def balance_of(proposal: Proposal) -> Balance:
    scenario = proposal.scenario
    shipped = proposal.shipped
    stock = stock_on_hand(scenario)
    is_due = (scenario["stocks"]["period"] != "").to_numpy() & scenario.has_periods
    on_hand, stock_due = (
        by_site(proposal, stock.site, stock.commodity, stock.period, stock.mt * rows) for rows in (~is_due, is_due)
    )
    taken, kept = (
        by_site(proposal, each.site, each.commodity, each.period, each.mt) for each in (proposal.taken, proposal.kept)
    )
    given = on_hand + stock_due

    def moved(site: Ints, period: Ints, mt: Floats) -> Floats:
        return by_site(proposal, site, shipped.commodity, period, mt)

    from_hub = np.where(shipped.supplier < 0, shipped.mt, 0.0)
    dispatched = moved(shipped.origin, shipped.leaves, from_hub)
    under_way = np.cumsum(dispatched - moved(shipped.origin, shipped.arrives, from_hub), axis=1)
    handed_out = np.zeros(given.shape)
    handed_out[scenario.size("suppliers", "hubs") :] = in_kind(proposal)
    expiring = left_of_each_row(proposal) * (stock.use_by < len(proposal.periods))
    expires_in = stock.use_by.clip(stock.period, len(proposal.periods) - 1)
    return Balance(
        on_hand=on_hand,
        stock_due=stock_due,
        from_suppliers=moved(shipped.destination, shipped.arrives, shipped.mt - from_hub),
        from_hubs=moved(shipped.destination, shipped.arrives, from_hub),
        dispatched=dispatched,
        handed_out=handed_out,
        lost=lost(proposal, handed_out),
        kept=kept,
        set_aside=np.where(given - taken > TOLERANCE * given, given - taken, 0.0),
        expired=by_site(proposal, stock.site, stock.commodity, expires_in, expiring),
        on_the_road=np.where(under_way > TOLERANCE * dispatched.max(axis=1, keepdims=True), under_way, 0.0),
    )


def listed(scope: Scope, mt: Floats, **others: Floats) -> pd.DataFrame:
    """site, commodity, period, mt and the `others`: a row for each cell of `mt` that has tonnes, in time order."""
    period, site, food = np.nonzero(mt.transpose(1, 0, 2))
    names = {
        "site": scope.scenario.names().to_numpy()[site],
        "commodity": scope.scenario.array("commodities", "name")[food],
        "period": scope.names_of(period).to_numpy(),
    }
    figures = {name: tonnes[site, period, food] for name, tonnes in {"mt": mt, **others}.items()}
    return pd.DataFrame(names, dtype="str").assign(**figures)[scope.covers(period)]
