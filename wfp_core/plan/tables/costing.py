"""Who bears the cost. For one period, that is the cost of the food eaten in it, whenever it was paid."""

import numpy as np
import pandas as pd

from wfp_core.arrays import positions, totals
from wfp_core.plan.audit.balances import eaten
from wfp_core.plan.audit.grants import spent_by_grant
from wfp_core.plan.cost_parts import PARTS, by_part
from wfp_core.plan.proposal import Proposal
from wfp_core.plan.rated_paths import rated_path_costs
from wfp_core.plan.tables.moves import BY_CASH, CLOSING_RESERVE, FROM_STOCK, MARKET, Moves
from wfp_core.plan.tables.scope import Scope
from wfp_core.plan.tables.tracing import PATH_COLUMNS, trace_paths
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.scenario.caseloads import people_by_camp
from wfp_core.scenario.grants import grants_of


def costs_borne(scope: Scope, moves: Moves, what: str) -> pd.DataFrame:
    """Rows with `what`, mt, eaten_mt and each part of the cost, which add up to the whole.

    `mt` includes losses and the closing reserve, and `eaten_mt` does not.
    """
    if scope.proposal.rated_paths is not None:
        return _rated(scope, scope.proposal.rated_paths)
    sites = scope.scenario.names().to_numpy()
    suppliers = len(scope.scenario["suppliers"])
    names = {
        "supplier": np.select(
            [moves.origin == MARKET, moves.origin < suppliers], [BY_CASH, sites[moves.origin]], FROM_STOCK
        ),
        "camp": np.where(moves.is_eaten, sites[moves.destination], CLOSING_RESERVE),
        "commodity": scope.scenario["commodities"]["name"].to_numpy()[moves.commodity],
    }
    loss = np.where(moves.origin == MARKET, 0.0, scope.scenario.figures("commodities", "loss")[moves.commodity])
    amounts = np.column_stack([moves.mt * moves.is_eaten * (1 - loss), moves.costs])
    carried = moves.carried(amounts, forwards=what != "supplier")
    table = pd.DataFrame({what: names[what], "mt": moves.mt, **dict(zip(("eaten_mt", *PARTS), carried.T, strict=True))})
    return table[(moves.before if what == "supplier" else moves.after) < 0]


def borne_by_rations(scope: Scope, moves: Moves) -> tuple[pd.DataFrame, pd.Series]:
    """The parts of the whole plan's cost: by ration, and for the closing reserve.

    The rations of one camp and period share the cost of each food by the tonnes that they eat of it.
    """
    scenario = scope.scenario
    proposal = scope.proposal
    if proposal.rated_paths is None:
        carried = moves.carried(moves.costs, forwards=True)
        kept = carried[(moves.after < 0) & ~moves.is_eaten].sum(axis=0)
        costs = carried[moves.is_eaten]
        last = moves[moves.is_eaten]
        where = last.destination - scenario.size("suppliers", "hubs"), last.period, last.commodity
    else:
        rows = _rated(scope, proposal.rated_paths)
        kept = np.zeros(len(PARTS))
        costs = rows[list(PARTS)].to_numpy()
        camp = positions(rows["camp"], scenario.index(("camps",)))
        where = camp, np.zeros_like(camp), positions(rows["commodity"], scenario.index(("commodities",)))
    caseloads = proposal.caseloads
    rations = np.unique(scope.fed.ration)
    on_ration = [np.where(caseloads.ration == ration, proposal.basket_of, -1) for ration in rations]
    mt = np.reshape([eaten(proposal, proposal.baskets, own)[where] for own in on_ration], (len(rations), len(costs)))
    shares = mt / np.where(mt.any(axis=0), mt.sum(axis=0), 1.0)
    names = [caseloads.rations[ration] for ration in rations]
    return pd.DataFrame(shares @ costs, names, list(PARTS)), pd.Series(kept, PARTS)


def paths(scope: Scope, moves: Moves) -> pd.DataFrame:
    if scope.proposal.rated_paths is not None:
        costs = _rated(scope, scope.proposal.rated_paths)
        return costs[PATH_COLUMNS].assign(cost=costs[list(PARTS)].sum(axis=1))
    traced = trace_paths(scope.scenario, moves)
    if not scope.scenario.has_periods:
        return traced.drop(columns="period")
    # Food that took one way but waited in different months is one path.
    table = traced.groupby(["period", *PATH_COLUMNS[:-1]], as_index=False)[["mt", "cost"]].sum()
    periods = table.pop("period").to_numpy()
    return scope.dated(table, period=periods)


def camps(scope: Scope, by_camp: pd.DataFrame) -> pd.DataFrame:
    """`people` is the most in any one period, and `mt` what they eat. The closing reserve is no camp's."""
    names = scope.scenario["camps"]["name"]
    period = scope.period
    people = people_by_camp(scope.scenario, None if period is None else scope.proposal.periods.names[period]).to_numpy()
    borne = by_camp.groupby("camp")[["eaten_mt", "cost"]].sum().reindex(names, fill_value=0.0)
    table = pd.DataFrame(
        {"camp": names, "people": people, "mt": borne["eaten_mt"].to_numpy(), "cost": borne["cost"].to_numpy()}
    )
    person_days = pd.Series(totals(scope.fed.camp, scope.fed.person_days, len(names)))
    return table.assign(cost_per_person_day=table["cost"] / person_days.where(person_days > 0))


def _rated(scope: Scope, rated_paths: pd.DataFrame) -> pd.DataFrame:
    """The listed paths, and the stock and the food bought with cash that are eaten where they are."""
    proposal = scope.proposal
    parts = [rated_path_costs(scope.scenario, rated_paths)]
    paid = proposal.bought_with_cash.mt * proposal.bought_with_cash.cost
    for source, table, cash in ((FROM_STOCK, proposal.stocks_used, 0.0), (BY_CASH, proposal.cash, paid)):
        if len(table):
            there = table.astype({"site": "str", "commodity": "str"})
            there = there.assign(path=there["site"], camp=there["site"], supplier=source, last_hub="")[PATH_COLUMNS]
            parts.append(there.assign(cash=cash))
    rows = pd.concat(parts, ignore_index=True)
    scenario = scope.scenario
    camp = positions(rows["camp"], scenario.index(("camps",)))
    mt = rows["mt"].to_numpy()
    costs = {part: rows[part].fillna(0.0).to_numpy() for part in PARTS if part in rows}
    costs["other"] = mt * (rows.index < len(rated_paths)) * scenario.settings.other_cost_per_mt
    costs["distribution"] = (
        mt * (rows["supplier"] != BY_CASH) * scenario.figures("camps", "distribution_cost_per_mt")[camp]
    )
    loss = scenario.figures("commodities", "loss")[positions(rows["commodity"], scenario.index(("commodities",)))]
    rows["eaten_mt"] = mt * (1 - loss * (rows["supplier"] != BY_CASH))
    return rows.assign(**dict(zip(PARTS, by_part(scenario, len(rows), **costs).T, strict=True)))


def grants(proposal: Proposal) -> pd.DataFrame:
    terms = grants_of(proposal.scenario)
    names = np.array(proposal.periods.names, object)
    spent = spent_by_grant(proposal)
    left = np.where(spent < terms.amount * (1 - TOLERANCE), terms.amount - spent, 0.0)
    table = proposal.scenario["grants"][["name"]].assign(first=names[terms.first], last=names[terms.last])
    table = table.assign(amount=terms.amount, spent=spent, left=left, lapses=left * (terms.last < len(names) - 1))
    return table if proposal.scenario.has_periods else table.drop(columns=["first", "last"])
