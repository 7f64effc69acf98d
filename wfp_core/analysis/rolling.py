"""Next period's scenario, starting from where this plan leaves off."""

import re

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, totals
from wfp_core.plan.model import Plan
from wfp_core.plan.proposal import Proposal
from wfp_core.scenario.calendar import with_next_month
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import DATED
from wfp_core.wording import month

# Tonnes are kept to the gram, upwards, so that what was just enough still is.
DECIMALS = 6


def roll_forward(plan: Plan, *, add_month: bool = False) -> Scenario:
    """Drop the first period, as if it went to plan.

    Its closing stocks and the stock that it left unused become stock on hand, and its orders and shipments under way
    become arrivals. What they all cost comes out of the budget and the funding. With `add_month`, a month is added at
    the end, with the last one's caseloads, prices and closures and no funding of its own.
    """
    plan = plan.whole
    if len(plan.periods) < 2 - add_month:
        raise ValueError("Rolling forward needs a plan with a later period, or a month to add.")
    scenario = with_next_month(plan.scenario) if add_month else plan.scenario
    first, second = scenario["periods"]["name"].iloc[:2]
    tables = {table: _starting_at(scenario[table], first, second) for table in DATED}
    periods, budget = _money_left(scenario, _committed(plan.proposal, len(scenario["periods"])))
    name = re.sub(rf", from {re.escape(month(first))}$", "", scenario.settings.name)
    rolled = scenario.replace(**tables, periods=periods, stocks=_stocks(plan, first, second))
    return rolled.with_settings(name=f"{name}, from {month(second)}", budget=budget)


def _starting_at(rows: pd.DataFrame, first: str, second: str) -> pd.DataFrame:
    rows = rows[(rows["period"] != first) | ~rows["until"].isin(["", first])]
    return rows.assign(period=rows["period"].replace(first, second))


def _stocks(plan: Plan, first: str, second: str) -> pd.DataFrame:
    shipped = plan.proposal.shipped
    sites = plan.scenario.names().to_numpy()
    later = plan.scenario["stocks"]
    is_under_way = (shipped.ordered == 0) & (shipped.arrives > 0)
    under_way = pd.DataFrame(
        {
            "site": sites[shipped.destination],
            "commodity": plan.scenario["commodities"]["name"].to_numpy()[shipped.commodity],
            "mt": shipped.mt,
            "period": np.array(plan.periods)[shipped.arrives],
            "notes": [f"On its way from {site}" for site in sites[shipped.origin]],
        }
    )
    now = plan.during(first)
    carried = pd.concat(
        [
            now.closing_stocks.assign(period="", notes=f"Closing stock of {month(first)}"),
            now.unused_stock.drop(columns=["stock_mt", "why"]).assign(
                period="", notes=f"Left unused in {month(first)}"
            ),
            under_way[is_under_way],
        ]
    )
    carried["mt"] = np.ceil(carried["mt"].to_numpy() * 10**DECIMALS - 1e-3) / 10**DECIMALS
    return pd.concat([carried, later[~later["period"].isin(["", first])]])


def _committed(proposal: Proposal, periods: int) -> Floats:
    """By the period in which it is paid, the cost of all that the first period sets in motion."""
    shipped = proposal.shipped
    kept = proposal.kept
    mt = np.where(shipped.ordered == 0, shipped.mt, 0.0)
    paid = totals(shipped.leaves, mt * shipped.transport, periods) + totals(
        shipped.arrives, mt * shipped.handling, periods
    )
    paid[0] += mt @ shipped.procurement + (kept.mt * kept.storage)[kept.period == 0].sum()
    cash = proposal.bought_with_cash
    paid[0] += (cash.mt * cash.cost)[cash.period == 0].sum()
    return paid


def _money_left(scenario: Scenario, committed: Floats) -> tuple[pd.DataFrame, float | None]:
    periods = scenario["periods"]
    budget = scenario.settings.budget
    if periods["funding"].notna().any():
        free = np.cumsum(periods["funding"].fillna(0.0).to_numpy() - committed)
        # Money that a later bill needs is not free before then either.
        free = np.minimum.accumulate(free[::-1])[::-1]
        periods = periods.assign(funding=np.append(0.0, np.diff(_to_the_cent(free[1:]), prepend=0.0).round(2)))
    return periods.iloc[1:], None if budget is None else float(_to_the_cent(np.array(budget - committed.sum())))


def _to_the_cent(money: Floats) -> Floats:
    return np.ceil(np.maximum(money, 0.0) * 100 - 1e-4) / 100
