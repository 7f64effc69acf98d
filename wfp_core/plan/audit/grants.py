"""What each grant pays, and whether it may. Its tonnes are followed from order to hand-out, and not averaged."""

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, totals
from wfp_core.plan.audit.lumps import fixed_costs_due
from wfp_core.plan.audit.streams import LeftOver, followed
from wfp_core.plan.proposal import GRAMS_PER_TONNE, Proposal
from wfp_core.plan.tolerance import at_most, equal
from wfp_core.scenario.grants import Grants, grants_of
from wfp_core.scenario.tables import MOST_PERIODS

_PLACE = ["site", "period", "commodity"]
_A_GRAM = 1e-6


def pay_for_everything(proposal: Proposal) -> bool:
    ledgers = proposal.shipped, proposal.kept, proposal.taken, proposal.bought_with_cash
    are_known = all(np.isin(each.grant, range(proposal.scenario.size("grants"))).all() for each in ledgers)
    return are_known and proposal.fixed_costs_paid is not None


def checks(proposal: Proposal) -> list[tuple[str, bool]]:
    grants = grants_of(proposal.scenario)
    keeps_earmarks = _keep_to_sources(proposal, grants) and _keep_to_places(proposal, grants)
    return [
        ("No grant is overspent", at_most(spent_by_grant(proposal), grants.amount, 1e-6)),
        ("Each grant is in force when it is committed", _are_in_force(proposal, grants)),
        ("Each grant keeps to its earmarks", keeps_earmarks and _keep_to_rations(proposal, grants)),
        ("Fixed costs are paid by grants in force with no earmarks", _pay_fixed_costs(proposal, grants)),
    ]


def spent_by_grant(proposal: Proposal, up_to: int = MOST_PERIODS) -> Floats:
    """In full cost, on all that is ordered, sent, kept or handed out in the periods `up_to` this one."""
    scenario = proposal.scenario
    if proposal.fixed_costs_paid is None:
        return np.zeros(scenario.size("grants"))
    shipped = proposal.shipped
    cash = proposal.bought_with_cash
    issues = _issues(proposal)
    camp = issues.site - scenario.size("suppliers", "hubs")
    other = scenario.settings.other_cost_per_mt * (shipped.supplier >= 0)
    per_tonne = shipped.procurement + other + shipped.transport + shipped.handling
    paid = (
        (shipped.grant, shipped.ordered, shipped.mt * per_tonne),
        (proposal.kept.grant, proposal.kept.period, proposal.kept.mt * proposal.kept.storage),
        (cash.grant, cash.period, cash.mt * cash.cost),
        (issues.grant, issues.period, issues.mt * scenario.figures("camps", "distribution_cost_per_mt")[camp]),
    )
    by_grant = [totals(grant, amounts * (period <= up_to), scenario.size("grants")) for grant, period, amounts in paid]
    fixed = proposal.fixed_costs_paid[:, : up_to + 1].sum(axis=1)
    return np.asarray(np.sum(by_grant, axis=0) * scenario.settings.markup + fixed)


def _issues(proposal: Proposal) -> LeftOver:
    left = followed(proposal)
    return left[(left.site >= proposal.scenario.size("suppliers", "hubs")) & (left.mt > left.rounding)]


def _are_in_force(proposal: Proposal, grants: Grants) -> bool:
    shipped = proposal.shipped
    is_order = shipped.supplier >= 0
    starts = [(shipped.grant[is_order], shipped.ordered[is_order])]
    starts += [(each.grant, each.period) for each in (proposal.taken, proposal.bought_with_cash)]
    return all(grants.are_in_force(grant, period).all() for grant, period in starts)


def _keep_to_sources(proposal: Proposal, grants: Grants) -> bool:
    shipped = proposal.shipped
    taken = proposal.taken
    cash = proposal.bought_with_cash
    is_order = shipped.supplier >= 0
    return bool(
        all(grants.foods[each.grant, each.commodity].all() for each in (shipped, taken, cash))
        and grants.suppliers[shipped.grant[is_order], shipped.supplier[is_order]].all()
        and grants.pays_for_stock[taken.grant].all()
        and grants.pays_for_cash[cash.grant].all()
    )


def _keep_to_places(proposal: Proposal, grants: Grants) -> bool:
    first_camp = proposal.scenario.size("suppliers", "hubs")
    kept = proposal.kept
    eaten = _issues(proposal), proposal.bought_with_cash
    pays_for_reserve = grants.pays_for_reserve[kept.grant[kept.period == len(proposal.periods) - 1]].all()
    return bool(pays_for_reserve and all(grants.camps[each.grant, each.site - first_camp].all() for each in eaten))


def _keep_to_rations(proposal: Proposal, grants: Grants) -> bool:
    """All that a grant for some rations brings a camp is stated to be for those, and they eat at least that much."""
    is_tied = np.asarray(~grants.rations.all(axis=1))
    meals = proposal.earmarked_meals
    meals = meals[is_tied[meals["grant"]]]
    if not grants.rations[meals["grant"], meals["ration"]].all():
        return False
    issues = _issues(proposal)
    cash = proposal.bought_with_cash
    handed_out = issues.mt * (1 - proposal.scenario.figures("commodities", "loss")[issues.commodity])
    keys = [*_PLACE, "grant"]
    brought = pd.concat(
        pd.DataFrame({key: getattr(each, key) for key in keys}).assign(mt=mt)[is_tied[each.grant]]
        for each, mt in ((issues, handed_out), (cash, cash.mt))
    )
    given, stated = brought.groupby(keys)["mt"].sum().align(meals.groupby(keys)["mt"].sum(), fill_value=0.0)
    by_ration = meals.groupby([*_PLACE, "ration"], as_index=False)[["mt"]].sum()
    is_eaten = at_most(by_ration["mt"].to_numpy(), _eaten_in(proposal, by_ration), _A_GRAM)
    return is_eaten and equal(given.to_numpy(float), stated.to_numpy(float), _A_GRAM)


def _eaten_in(proposal: Proposal, meals: pd.DataFrame) -> Floats:
    caseloads = proposal.caseloads
    site = proposal.scenario.size("suppliers", "hubs") + caseloads.camp
    known = pd.MultiIndex.from_arrays([site, caseloads.period, caseloads.ration])
    caseload = known.get_indexer(pd.MultiIndex.from_frame(meals[["site", "period", "ration"]]))
    basket = np.where(caseload >= 0, proposal.basket_of[caseload], -1)
    grams = proposal.baskets[basket, meals["commodity"].to_numpy()]
    return np.where(basket >= 0, grams * caseloads.person_days[caseload] / GRAMS_PER_TONNE, 0.0)


def _pay_fixed_costs(proposal: Proposal, grants: Grants) -> bool:
    paid = proposal.fixed_costs_paid
    if paid is None:
        return False
    grant, period = np.nonzero(paid)
    may_pay = grants.are_in_force(grant, period) & ~grants.is_earmarked[grant] & (paid[grant, period] > 0)
    due = fixed_costs_due(proposal) * proposal.scenario.settings.markup
    return bool(may_pay.all()) and equal(paid.sum(axis=0), due, 1e-6)
