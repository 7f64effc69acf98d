"""Next period's scenario, starting from where this plan leaves off."""

import re

import numpy as np
import pandas as pd

from wfp_core.analysis.rolling_rules import with_rules_left
from wfp_core.arrays import Floats, totals
from wfp_core.plan.audit.grants import spent_by_grant
from wfp_core.plan.audit.money import payments
from wfp_core.plan.model import Plan
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.tables.oldest_first import by_date, left_of_each_row
from wfp_core.scenario.calendar import with_next_month
from wfp_core.scenario.caseloads import ration_names
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.stock_dates import arrival_periods, use_by_periods
from wfp_core.scenario.tables import DATED
from wfp_core.wording import month

# Tonnes are kept to the gram, upwards, so that what was just enough still is.
DECIMALS = 6


def roll_forward(plan: Plan, *, add_month: bool = False) -> Scenario:
    """Drop the first period, as if it went to plan.

    Its closing stocks and the stock that it left unused become stock on hand, and its orders and shipments under way
    become arrivals. They keep their use-by dates, and what has expired is written off. The full cost of it all comes
    out of the budget and the funding, or the grant that pays. A rule over several periods is left with what the later
    ones must do.

    With `add_month`, a month is added at the end, with the last one's caseloads, prices, closures, reserve and fixed
    cost, and no funding of its own.
    """
    plan = plan.whole
    if len(plan.periods) < 2 - add_month:
        raise ValueError("Rolling forward needs a plan with a later period, or a month to add.")
    scenario = with_next_month(plan.scenario) if add_month else plan.scenario
    scenario = with_rules_left(scenario, plan)
    first, second = scenario["periods"]["name"].iloc[:2]
    tables = {table: _starting_at(scenario[table], first, second) for table in DATED}
    periods, budget = _money_left(scenario, _committed(plan.proposal, len(scenario["periods"])))
    if scenario.has("grants"):
        tables["grants"] = _grants_left(scenario, plan)
    name = re.sub(rf", from {re.escape(month(first))}$", "", scenario.settings.name)
    rolled = scenario.replace(**tables, periods=periods, stocks=_stocks(plan))
    shares = rolled["ration_shares"]
    rolled = rolled.replace(ration_shares=shares[shares["ration"].isin(ration_names(rolled))])
    return rolled.with_settings(name=f"{name}, from {month(second)}", budget=budget)


def _starting_at(rows: pd.DataFrame, first: str, second: str) -> pd.DataFrame:
    rows = rows[(rows["period"] != first) | ~rows["until"].isin(["", first])]
    return rows.assign(period=rows["period"].replace(first, second))


def written_off(plan: Plan) -> pd.DataFrame:
    """site, commodity, mt: the stock that is not eaten in the first period, and is past its date after it."""
    left = plan.scenario["stocks"][["site", "commodity"]].assign(mt=left_of_each_row(plan.proposal))
    expired = left[(use_by_periods(plan.scenario) < 1) & (left["mt"] > 0)]
    return expired.groupby(["site", "commodity"], as_index=False, sort=False).sum()


def _stocks(plan: Plan) -> pd.DataFrame:
    scenario = plan.scenario
    rows = scenario["stocks"]
    is_in_date = use_by_periods(scenario) >= 1
    is_there = arrival_periods(scenario) == 0
    left = rows[["site", "commodity"]].assign(
        mt=left_of_each_row(plan.proposal),
        period="",
        use_by=scenario.column("stocks", "use_by"),
        notes=f"Left unused in {month(plan.periods[0])}",
    )
    kept, under_way = _kept_and_under_way(plan)
    carried = pd.concat([kept, left[is_there & is_in_date & (left["mt"] > 0)], under_way])
    carried = carried.groupby([name for name in carried if name != "mt"], as_index=False, sort=False).sum()[
        left.columns
    ]
    carried["mt"] = np.ceil(carried["mt"].to_numpy() * 10**DECIMALS - 1e-3) / 10**DECIMALS
    return pd.concat([carried.drop(columns=[] if any(carried["use_by"]) else "use_by"), rows[~is_there & is_in_date]])


def _kept_and_under_way(plan: Plan) -> tuple[pd.DataFrame, pd.DataFrame]:
    """As rows of the stocks table, at the first period's end."""
    moves = plan.moves
    shipped = plan.proposal.shipped
    sites = plan.scenario.names().to_numpy()
    parts = by_date(plan.proposal, moves, moves.mt)
    move = parts["move"].to_numpy()
    rows = pd.DataFrame(
        {
            "site": sites[moves.destination[move]],
            "commodity": plan.scenario.array("commodities", "name")[moves.commodity[move]],
            "mt": parts["amount"],
            "use_by": parts["use_by"],
        }
    )
    is_kept = (moves.stays & (moves.period == 1))[move]
    is_under_way = np.isin(move, np.flatnonzero((shipped.ordered == 0) & (shipped.arrives > 0)))
    sent = move[is_under_way]
    return (
        rows[is_kept].assign(period="", notes=f"Closing stock of {month(plan.periods[0])}"),
        rows[is_under_way].assign(
            period=np.array(plan.periods)[moves.period[sent]],
            notes=[f"On its way from {site}" for site in sites[moves.origin[sent]]],
        ),
    )


def _committed(proposal: Proposal, periods: int) -> Floats:
    """By the period in which it is paid, the full cost of all that the first period sets in motion."""
    shipped = proposal.shipped
    mt = np.where(shipped.ordered == 0, shipped.mt, 0.0)
    transport = totals(shipped.leaves, mt * shipped.transport, periods)
    handling = totals(shipped.arrives, mt * shipped.handling, periods)
    later = (transport + handling)[1:] * proposal.scenario.settings.markup
    return np.append(payments(proposal)[:, 0].sum(), later)


def _money_left(scenario: Scenario, committed: Floats) -> tuple[pd.DataFrame, float | None]:
    periods = scenario["periods"]
    budget = scenario.settings.budget
    if periods["funding"].notna().any():
        free = np.cumsum(periods["funding"].fillna(0.0).to_numpy() - committed)
        # Money that a later bill needs is not free before then either.
        free = np.minimum.accumulate(free[::-1])[::-1]
        periods = periods.assign(funding=np.append(0.0, np.diff(_to_the_cent(free[1:]), prepend=0.0).round(2)))
    return periods.iloc[1:], None if budget is None else float(_to_the_cent(np.array(budget - committed.sum())))


def _grants_left(scenario: Scenario, plan: Plan) -> pd.DataFrame:
    """A grant that lapses keeps its row with nothing in it: with no rows, money would be unlimited."""
    grants = scenario["grants"]
    first = plan.periods[0]
    left = _to_the_cent(grants["amount"].to_numpy() - spent_by_grant(plan.proposal, up_to=0))
    return grants.assign(
        amount=np.where(grants["last"] == first, 0.0, np.abs(left)),
        first=grants["first"].replace(first, ""),
        last=grants["last"].replace(first, ""),
    )


def _to_the_cent(money: Floats) -> Floats:
    return np.ceil(np.maximum(money, 0.0) * 100 - 1e-4) / 100
