"""Checks on what each site has, period by period."""

import numpy as np
from scipy import sparse

from wfp_core.arrays import Floats, Ints, grouped, totals
from wfp_core.plan.ledger import StockLedger, stock_on_hand
from wfp_core.plan.proposal import GRAMS_PER_TONNE, Proposal
from wfp_core.plan.tolerance import at_most, equal
from wfp_core.scenario.tables import SITES


def by_site(proposal: Proposal, site: Ints, commodity: Ints, period: Ints, mt: Floats) -> Floats:
    """Tonnes by site, period and commodity."""
    shape = proposal.scenario.size(*SITES), len(proposal.periods), proposal.baskets.shape[1]
    return totals((site * shape[1] + period) * shape[2] + commodity, mt, int(np.prod(shape))).reshape(shape)


def eaten(proposal: Proposal, baskets: Floats, basket_of: Ints) -> Floats:
    """Tonnes by camp, period and commodity, if each caseload gets its row of `baskets`."""
    camps = proposal.scenario.size("camps")
    periods = len(proposal.periods)
    is_fed = basket_of >= 0
    fed = proposal.caseloads[is_fed]
    entries = fed.person_days / GRAMS_PER_TONNE, (fed.camp * periods + fed.period, basket_of[is_fed])
    needs = sparse.csr_array(entries, shape=(camps * periods, len(baskets)))
    return (needs @ baskets).reshape(camps, periods, baskets.shape[1])


def bought_with_cash(proposal: Proposal) -> Floats:
    cash = proposal.bought_with_cash
    return by_site(proposal, cash.site, cash.commodity, cash.period, cash.mt)


def in_kind(proposal: Proposal) -> Floats:
    """The tonnes handed out, by camp, period and commodity."""
    every = eaten(proposal, proposal.baskets, proposal.basket_of)
    if not len(proposal.cash):
        return every
    rest = every - bought_with_cash(proposal)[proposal.scenario.size("suppliers", "hubs") :]
    return np.where(rest > 1e-9 * every, rest, 0.0)


def lost(proposal: Proposal, handed_out: Floats) -> Floats:
    """What is issued on top of these tonnes, whose last axis is the commodity."""
    loss = proposal.scenario.figures("commodities", "loss")
    return handed_out * (loss / (1 - loss))


def issued(proposal: Proposal) -> Floats:
    """The tonnes that leave each camp's balance, by camp, period and commodity."""
    handed_out = in_kind(proposal)
    return handed_out + lost(proposal, handed_out)


def cash_buys_what_is_on_sale(proposal: Proposal) -> bool:
    """And no more than is eaten there and then."""
    cash = proposal.bought_with_cash
    bought = bought_with_cash(proposal)
    at_camps = bought[proposal.scenario.size("suppliers", "hubs") :]
    is_sold = bool((np.isfinite(cash.cost) & (cash.mt >= 0)).all())
    is_within = at_most(bought[cash.site, cash.period, cash.commodity], cash.on_sale, 1e-7)
    return is_sold and is_within and at_most(at_camps, eaten(proposal, proposal.baskets, proposal.basket_of))


def sites_balance(proposal: Proposal) -> tuple[bool, bool]:
    """For hubs, and camps:  last closing + arrivals + stocks used + cash == dispatches + eaten + lost + closing."""
    shipped = proposal.shipped
    kept = proposal.kept
    taken = proposal.taken
    has = by_site(proposal, shipped.destination, shipped.commodity, shipped.arrives, shipped.mt)
    uses = by_site(proposal, shipped.origin, shipped.commodity, shipped.leaves, shipped.mt)
    if len(kept.mt) or len(taken.mt):
        closing = by_site(proposal, kept.site, kept.commodity, kept.period, kept.mt)
        has += by_site(proposal, taken.site, taken.commodity, taken.period, taken.mt)
        has[:, 1:] += closing[:, :-1]
        uses += closing
    first_hub = proposal.scenario.size("suppliers")
    first_camp = first_hub + proposal.scenario.size("hubs")
    if len(proposal.cash):
        has += bought_with_cash(proposal)
    uses[first_camp:] += eaten(proposal, proposal.baskets, proposal.basket_of)
    if proposal.scenario.figures("commodities", "loss").any():
        uses[first_camp:] += lost(proposal, in_kind(proposal))
    return equal(uses[first_hub:first_camp], has[first_hub:first_camp]), equal(has[first_camp:], uses[first_camp:])


def stock_exists(proposal: Proposal) -> bool:
    taken = proposal.taken
    lot, held = lots(proposal, taken)
    return bool((taken.mt >= 0).all()) and at_most(totals(lot, taken.mt, lot.max(initial=0) + 1)[lot], held, 1e-7)


def lots(proposal: Proposal, taken: StockLedger) -> tuple[Ints, Floats]:
    """For each entry, a number for its site, period, commodity and date, and what the stocks table has of that."""
    there = stock_on_hand(proposal.scenario)
    keys = ("site", "period", "commodity", "use_by")
    lot = grouped(*(np.append(getattr(taken, key), getattr(there, key)) for key in keys))
    own, of_table = np.split(lot, [len(taken.mt)])
    return own, totals(of_table, there.mt, len(lot))[own]


def stores_have_room(proposal: Proposal) -> bool:
    kept = proposal.kept
    store = kept.site * len(proposal.periods) + kept.period
    return bool((kept.mt >= 0).all()) and at_most(np.bincount(store, kept.mt)[store], kept.room, 1e-7)
