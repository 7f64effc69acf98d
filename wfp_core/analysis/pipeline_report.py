"""The pipeline report: for each commodity and period, what there is, what comes, what is needed and what is left."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from wfp_core.arrays import Floats, Ints
from wfp_core.plan.audit.balances import by_site, eaten
from wfp_core.plan.ledger import stock_on_hand
from wfp_core.plan.model import Plan
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tables.moves import in_kind
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.scenario.tables import SITES
from wfp_core.solver.compiling.by_period import by_period
from wfp_core.solver.compiling.rations import rules_of
from wfp_core.solver.control import Control
from wfp_core.solver.problem.rations import Rations, Rules
from wfp_core.solver.programs.diet import best_diet
from wfp_core.solver.programs.stage import Stage, ration_program

LINES = (
    "opening_stock",
    "arrivals",
    "requirement",
    "distribution",
    "dispatches",
    "shortfall",
    "unused",
    "closing_stock",
)
# A food that nobody sells tops a ration up only if no other can.
UNSOLD_PRICE_FACTOR = 1e3


def pipeline(plan: Plan, site: str | None = None) -> pd.DataFrame:
    """commodity, period, opening_stock, arrivals, requirement, distribution, shortfall, unused, closing_stock.

    In tonnes, opening_stock + arrivals - distribution - unused = closing_stock. `unused` is stock that the plan
    leaves. The shortfall is the cheapest food that would bring each ration up to a full one, judged by its essential
    minimums. Food bought with cash is no part of it.

    For the operation, stock includes food on the road between its own sites. With `site`, the report is for one hub or
    camp. A hub feeds nobody, so it has `dispatches` in place of requirement, distribution and shortfall.
    """
    proposal = plan._proposal
    scenario = plan.scenario
    sites = scenario.names().tolist()
    if site is not None and site not in sites[scenario.size("suppliers") :]:
        raise ValueError(f"There is no hub or camp {site!r} in this scenario.")
    chosen = slice(None) if site is None else slice(sites.index(site), sites.index(site) + 1)
    lines = {name: tonnes[chosen].sum(axis=0) for name, tonnes in _by_site(proposal, is_whole=site is None).items()}
    lines["requirement"] = lines["distribution"] + lines["shortfall"]
    is_hub = site in scenario["hubs"]["name"].tolist()
    absent = ("requirement", "distribution", "shortfall") if is_hub else ("dispatches",)

    foods = scenario["commodities"]["name"]
    periods = proposal.periods.names
    index = pd.MultiIndex.from_product([foods, periods], names=["commodity", "period"])
    table = pd.DataFrame({name: lines[name].T.ravel() for name in LINES if name not in absent}, index)
    largest_first = table.sum(axis=1).groupby("commodity").sum().sort_values(ascending=False, kind="stable")
    table = table.loc[largest_first.index[largest_first > 0]].reset_index()
    return table if plan is plan.whole else table[table["period"].isin(plan.periods)].reset_index(drop=True)


def _by_site(proposal: Proposal, is_whole: bool) -> dict[str, Floats]:
    """Each line by site, period and commodity. For the whole, only what comes from suppliers is an arrival."""
    shipped = proposal.shipped
    first_camp = proposal.scenario.size(*SITES) - proposal.scenario.size("camps")
    stocks = stock_on_hand(proposal.scenario), proposal.taken, proposal.kept
    given, taken, closing = (by_site(proposal, each.site, each.commodity, each.period, each.mt) for each in stocks)

    def moved(site: Ints, period: Ints, mt: Floats) -> Floats:
        return by_site(proposal, site, shipped.commodity, period, mt)

    inside = np.where(shipped.supplier < 0, shipped.mt, 0.0)
    arrivals = moved(shipped.destination, shipped.arrives, shipped.mt - inside * is_whole)
    if is_whole:
        starting, ending = (moved(shipped.origin, period, inside) for period in (shipped.leaves, shipped.arrives))
        on_the_road = np.cumsum(starting - ending, axis=1)
        closing += np.where(on_the_road > TOLERANCE * starting.max(axis=1, keepdims=True), on_the_road, 0.0)
    arrivals[:, 1:] += given[:, 1:]
    distribution, shortfall = np.zeros((2, *given.shape))
    distribution[first_camp:] = in_kind(proposal)
    shortfall[first_camp:] = eaten(proposal, *_top_ups(proposal))
    return {
        "opening_stock": np.concatenate([given[:, :1], closing[:, :-1]], axis=1),
        "arrivals": arrivals,
        "distribution": distribution,
        "dispatches": moved(shipped.origin, shipped.leaves, inside),
        "shortfall": shortfall,
        "unused": np.where(given - taken > TOLERANCE * given, given - taken, 0.0),
        "closing_stock": closing,
    }


def _top_ups(proposal: Proposal) -> tuple[Floats, Ints]:
    """The grams that each basket lacks, then those that each ration needs in full; and each caseload's row of them."""
    scenario = proposal.scenario
    caseloads = proposal.caseloads
    baskets = proposal.baskets
    row = np.where(proposal.basket_of >= 0, proposal.basket_of, len(baskets) + caseloads.ration)
    given = np.vstack([baskets, np.zeros((len(caseloads.rations), baskets.shape[1]))])
    shares = np.append(proposal.shares, np.zeros(len(caseloads.rations)))
    lacking = np.zeros(given.shape)
    rows, first = np.unique(row, return_index=True)
    if (shares[rows] == 1).all():
        return lacking, row
    prices = _prices_of_more(proposal)
    rules = [rules_of(scenario, name, proposal.nutrients_left_out) for name in caseloads.rations]
    for at, ration in zip(rows, caseloads.ration[first], strict=True):
        if shares[at] == 1:
            continue
        if (top_up := _top_up(rules[ration], given[at], prices)) is not None:
            lacking[at] = top_up
            continue
        # No full ration exists, so this one is scaled up or, where nothing is given, the best of its kind.
        alike = row[caseloads.ration == ration]
        model = at if shares[at] else alike[shares[alike].argmax()]
        lacking[at] = given[model] / shares[model] - given[at] if shares[model] else np.nan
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


def _top_up(rules: Rules, grams: Floats, prices: Floats) -> Floats | None:
    """Maximums may leave no room on top, so food can be swapped too, at twice the dearest price for each gram."""
    program = ration_program(Rations.alone(rules), Stage(essentials_only=True))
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
