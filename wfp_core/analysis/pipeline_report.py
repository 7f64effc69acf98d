"""The pipeline report: for each commodity and period, what there is, what comes, what is needed and what is left."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from wfp_core.arrays import Floats, Ints
from wfp_core.plan.audit.balances import eaten
from wfp_core.plan.model import Plan
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.solver.compiling.by_period import by_period
from wfp_core.solver.compiling.rations import specification_of
from wfp_core.solver.control import Control
from wfp_core.solver.problem.rations import Rations, Specification
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.stage import Stage, ration_program

# A food that nobody sells tops a ration up only if no other can.
UNSOLD_PRICE_FACTOR = 1e3


def pipeline(plan: Plan, site: str | None = None) -> pd.DataFrame:
    """commodity, period, opening_stock, arrivals, requirement, distribution, shortfall, unused, closing_stock; and
    opening_held, closing_held, in_store, on_the_road, unused_held.

    In tonnes, opening_stock + arrivals - distribution - unused = closing_stock. That follows the food that the plan
    uses: `unused` is stock that it leaves, in the period in which it comes. The other columns count all that is there:
    opening_held + arrivals - distribution = closing_held = in_store + on_the_road, and `unused_held` is part of
    `in_store`.

    A plan with losses also has `lost`, which comes off both balances. One in which stock expires has `expired`, which
    comes off the second. The last closing_stock is the closing reserve.

    The shortfall is the cheapest food that would bring each ration up to its target, judged by its essential
    minimums. Food bought with cash is no part of it.

    For the operation, stock includes food on the road between its own sites. With `site`, the report is for one hub or
    camp. A hub feeds nobody, so it has `dispatches` in place of requirement, distribution and shortfall.
    """
    scenario = plan.scenario
    sites = scenario.names().tolist()
    if site is not None and site not in sites[scenario.size("suppliers") :]:
        raise ValueError(f"There is no hub or camp {site!r} in this scenario.")
    chosen = slice(None) if site is None else slice(sites.index(site), sites.index(site) + 1)
    lines = {
        name: tonnes[chosen].sum(axis=0) for name, tonnes in _by_site(plan.whole, for_all_sites=site is None).items()
    }
    is_hub = site in scenario["hubs"]["name"].tolist()
    absent: tuple[str, ...] = ("requirement", "distribution", "shortfall") if is_hub else ("dispatches",)
    absent += tuple(name for name in ("lost", "expired") if not lines[name].any())

    foods = scenario["commodities"]["name"]
    periods = plan.proposal.periods.names
    index = pd.MultiIndex.from_product([foods, periods], names=["commodity", "period"])
    table = pd.DataFrame({name: tonnes.T.ravel() for name, tonnes in lines.items() if name not in absent}, index)
    passing = table.filter(["opening_stock", "arrivals", "shortfall"]).groupby("commodity").sum().sum(axis=1)
    is_there = table.fillna(1.0).groupby("commodity").any().any(axis=1)
    table = table.loc[passing[is_there].sort_values(ascending=False, kind="stable").index].reset_index()
    return table if plan is plan.whole else table[table["period"].isin(plan.periods)].reset_index(drop=True)


def _by_site(plan: Plan, for_all_sites: bool) -> dict[str, Floats]:
    """Each line by site, period and commodity. For the whole, what passes between its own sites is no arrival."""
    balance = plan.balance
    on_the_road = balance.on_the_road * for_all_sites
    shortfall = np.zeros(on_the_road.shape)
    shortfall[plan.scenario.size("suppliers", "hubs") :] = eaten(plan.proposal, *_top_ups(plan))

    def opening(closing: Floats) -> Floats:
        return np.concatenate([balance.on_hand[:, :1], closing[:, :-1]], axis=1)

    return {
        "opening_stock": opening(balance.kept + on_the_road),
        "arrivals": balance.stock_due + balance.from_suppliers if for_all_sites else balance.arrived,
        "requirement": balance.handed_out + shortfall,
        "distribution": balance.handed_out,
        "dispatches": balance.dispatched,
        "lost": balance.lost,
        "expired": balance.expired,
        "shortfall": shortfall,
        "unused": balance.set_aside,
        "closing_stock": balance.kept + on_the_road,
        "opening_held": opening(balance.in_store + on_the_road),
        "closing_held": balance.in_store + on_the_road,
        "in_store": balance.in_store,
        "on_the_road": on_the_road,
        "unused_held": balance.unused,
    }


def _top_ups(plan: Plan) -> tuple[Floats, Ints]:
    """The grams that each basket lacks, then those that each unfed ration and target needs; and each caseload's row."""
    proposal = plan.proposal
    scenario = proposal.scenario
    caseloads = proposal.caseloads
    baskets = proposal.baskets
    targets, of_caseload = np.unique(proposal.targets, return_inverse=True)
    unfed = np.zeros(len(caseloads.rations) * len(targets))
    row = np.where(
        proposal.basket_of >= 0, proposal.basket_of, len(baskets) + caseloads.ration * len(targets) + of_caseload
    )
    given = np.vstack([baskets, np.zeros((len(unfed), baskets.shape[1]))])
    shares = np.append(proposal.shares, unfed)
    lacking = np.zeros(given.shape)
    rows, first = np.unique(row, return_index=True)
    if (shares[rows] >= proposal.targets[first]).all():
        return lacking, row
    prices = _prices_of_more(proposal)
    # One missing food makes a share tiny however much else is given, so a basket's size goes by its energy.
    sizes = np.fmax(shares, np.append(plan.given.energy.clip(max=1.0), unfed))
    spec = [specification_of(scenario, name, proposal.nutrients_left_out) for name in caseloads.rations]
    for at, ration, target in zip(rows, caseloads.ration[first], proposal.targets[first], strict=True):
        if shares[at] >= target:
            continue
        if (top_up := _top_up(spec[ration], target, given[at], prices)) is not None:
            lacking[at] = top_up
            continue
        # No full ration exists, so this one is scaled up or, where nothing is given, the best of its kind.
        alike = row[caseloads.ration == ration]
        model = at if sizes[at] else alike[sizes[alike].argmax()]
        lacking[at] = (given[model] * target / sizes[model] - given[at]).clip(0) if sizes[model] else np.nan
    return lacking, row


def _prices_of_more(proposal: Proposal) -> Floats:
    """The lowest quote with no limit, else the lowest of all; plus what the plan pays to move a tonne."""
    terms = by_period(proposal.scenario, proposal.periods)
    shipped = proposal.shipped
    quoted = np.nan_to_num(terms.price, nan=np.inf)
    unlimited = np.where(np.isnan(terms.offer_capacity), quoted, np.inf).min(axis=(0, 1))
    prices = np.where(np.isfinite(unlimited), unlimited, quoted.min(axis=(0, 1)))
    dearest = prices[np.isfinite(prices)].max(initial=1.0) or 1.0
    tonnes = eaten(proposal, proposal.baskets, proposal.basket_of).sum()
    moving = (proposal.claimed_cost - np.nansum(shipped.procurement * shipped.mt)) / tonnes if tonnes else 0.0
    return np.where(np.isfinite(prices), prices + max(moving, 1e-6 * dearest), UNSOLD_PRICE_FACTOR * dearest)


def _top_up(spec: Specification, target: float, grams: Floats, prices: Floats) -> Floats | None:
    """Maximums may leave no room on top, so food can be swapped too, at twice the dearest price for each gram."""
    program = ration_program(Rations.alone(spec, target), Stage(essentials_only=True))
    foods = len(grams)
    has = program.matrix[:, :foods] @ grams
    swapping = replace(
        program,
        cost=np.append(program.cost, np.full(foods, 2 * prices.max())),
        matrix=sparse.csr_array(sparse.hstack([program.matrix, -program.matrix[:, :foods]])),
        row_low=program.row_low - has,
        row_high=program.row_high - has,
        low=np.append(program.low, np.zeros(foods)),
        high=np.append(program.high, grams),
    )
    if (diet := best_diet(swapping, prices, Control())) is None:
        return None
    return np.where(diet.values[:foods] > TOLERANCE * (1 + grams), diet.values[:foods], 0.0)
