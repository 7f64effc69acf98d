"""Recheck a proposal from the scenario's tables alone, sharing no model with the solver."""

from dataclasses import dataclass

import numpy as np

from wfp_core.plan.audit import balances, flows, grants, lumps, money, rations, reserves, rules, streams
from wfp_core.plan.cost_parts import CostSplit
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import equal
from wfp_core.scenario.lumps import has_lumps
from wfp_core.scenario.portions import has_whole_rations
from wfp_core.scenario.reserves import has_reserve

Check = tuple[str, bool]


@dataclass(frozen=True)
class Audit:
    """Each check's statement with whether it holds, and the cost as the audit adds it up."""

    checks: tuple[Check, ...]
    cost: CostSplit

    @property
    def failures(self) -> list[str]:
        return [statement for statement, holds in self.checks if not holds]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __str__(self) -> str:
        return f"passed all {len(self.checks)} checks" if self.passed else f"failed: {'; '.join(self.failures)}"


def audit(proposal: Proposal) -> Audit:
    if not flows.are_within_the_plan(proposal):
        timing = ("Everything is of a known site, food and period, from order to arrival", False)
        return Audit((timing,), CostSplit(np.nan, np.nan, np.nan))
    cost = money.cost_of(proposal)
    hubs_balance, camps_balance = balances.sites_balance(proposal)
    if proposal.rated_paths is None:
        shape = ("No food travels in a circle", flows.are_acyclic(proposal))
    else:
        shape = ("The flows are those of the listed paths", flows.follow_paths(proposal, proposal.rated_paths))
    hub_rule = (
        "sends on or keeps exactly what it has"
        if proposal.scenario.version > 1
        else "sends on exactly what it receives"
    )
    checks = (
        ("Food moves only on open, priced routes", flows.are_allowed(proposal) and bool(np.isfinite(cost.total))),
        (f"Each hub {hub_rule}", hubs_balance),
        ("Each camp receives exactly its ration", camps_balance and rations.feed_everyone(proposal)),
        ("No supplier, offer, hub or route is over capacity", flows.are_within_capacity(proposal)),
        ("The ration gives the stated share of each nutrient", rations.nourish(proposal)),
        ("The ration keeps to its food and food-group limits", rations.keep_to_food_limits(proposal)),
        shape,
        ("The flows add up to the stated cost", equal(cost.total, proposal.claimed_cost, 1e-6)),
        ("The cost is within any budget", money.is_within_budget(proposal, cost)),
    )
    return Audit((*checks, *_further_checks(proposal)), cost)


def _further_checks(proposal: Proposal) -> list[Check]:
    """Each is listed only where the scenario or the proposal gives it something to check."""
    scenario = proposal.scenario
    checks = []
    if scenario.has("stocks") or len(proposal.stocks_used):
        checks.append(("No more stock is used than there is", balances.stock_exists(proposal)))
    if scenario.has_periods or len(proposal.closing_stocks):
        checks.append(("No store holds more than it has room for", balances.stores_have_room(proposal)))
    if scenario.has("retail_prices") or len(proposal.cash):
        checks.append(
            ("Cash buys only what is on sale, and is eaten there", balances.cash_buys_what_is_on_sale(proposal))
        )
    if has_whole_rations(scenario):
        checks.append(("Each ration keeps to its portions, steps and number of foods", rations.are_whole(proposal)))
    may_differ = proposal.goal == "fair-shares"
    if len(proposal.baskets) > 1 and not may_differ:
        checks.append(("Everyone on one ration gets the same in a period", rations.are_alike(proposal)))
    if scenario.settings.steady_ration and scenario.has_periods and not may_differ:
        checks.append(("Each ration is the same in every period", rations.are_steady(proposal)))
    if proposal.periods.funding is not None:
        checks.append(("No money is spent before it arrives", money.is_funded(proposal, proposal.periods.funding)))
    if streams.has_dates(proposal):
        checks.append(("Dated stock is eaten by its date", streams.are_kept_apart(proposal)))
    if scenario.has("grants"):
        is_followed = grants.pay_for_everything(proposal) and streams.are_kept_apart(proposal)
        checks.append(("One grant pays for each tonne's whole journey", is_followed))
        checks += grants.checks(proposal) if is_followed else []
    if has_lumps(scenario):
        checks.append(("No order is under its minimum", lumps.orders_are_large_enough(proposal)))
    if has_reserve(scenario):
        checks.append(("The plan ends with no more than its reserve", reserves.end_with_no_more(proposal)))
    if scenario.has("rules"):
        holds = rules.results(proposal).groupby("name", sort=False)["holds"].all()
        checks += [(f"The rule “{name}” holds", bool(is_kept)) for name, is_kept in holds.items()]
    return checks
