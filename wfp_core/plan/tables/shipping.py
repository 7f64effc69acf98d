"""What is bought, shipped, handled and stored. For one period, that is what happens in it."""

import numpy as np
import pandas as pd

from wfp_core.arrays import totals
from wfp_core.plan.audit.money import payments
from wfp_core.plan.cost_parts import PARTS
from wfp_core.plan.ledger import Terms
from wfp_core.plan.tables.scope import Scope
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import money_arriving
from wfp_core.scenario.reserves import has_reserve

_STREAM = ["use_by", "grant"]


def _every_flow(scope: Scope) -> pd.DataFrame:
    return scope.proposal.flows[["from", "to", "commodity", "mt"]].astype(
        {"from": "str", "to": "str", "commodity": "str"}
    )


def flows(scope: Scope) -> pd.DataFrame:
    shipped = scope.proposal.shipped
    table = scope.dated(_every_flow(scope), period=shipped.leaves, arrives=shipped.arrives)
    table = _in_time_order(scope, table, shipped.leaves)
    return _of_all_streams(table) if _has_streams(scope.proposal.flows) else table


def _has_streams(table: pd.DataFrame) -> bool:
    return not table.columns.intersection(_STREAM).empty


def _of_all_streams(table: pd.DataFrame) -> pd.DataFrame:
    """One row for all those that differ only in their use-by date or their grant."""
    columns = table.columns.drop(_STREAM, errors="ignore")
    amounts = columns.intersection(["mt", "cost"]).tolist()
    return table.groupby(columns.drop(amounts).tolist(), sort=False, as_index=False)[amounts].sum()[columns]


def _in_time_order(scope: Scope, table: pd.DataFrame, periods: np.ndarray) -> pd.DataFrame:
    order = np.argsort(periods, kind="stable")
    return table.iloc[order[scope.covers(periods[order])]]


def purchases(scope: Scope) -> pd.DataFrame:
    shipped = scope.proposal.shipped
    origin = scope.scenario["suppliers"]["origin"].to_numpy()[shipped.supplier]
    bought = _every_flow(scope).rename(columns={"from": "supplier"})
    bought = bought.assign(
        origin=origin, price_per_mt=shipped.procurement, ordered=shipped.ordered, arrives=shipped.arrives
    )
    by_order = bought[(shipped.supplier >= 0) & scope.covers(shipped.ordered)].groupby(
        ["ordered", "supplier", "origin", "commodity"], as_index=False
    )
    table = by_order.agg({"mt": "sum", "price_per_mt": "first", "arrives": "min"})
    ordered = table.pop("ordered").to_numpy()
    arrives = table.pop("arrives").to_numpy()
    return scope.dated(table.assign(cost=table["mt"] * table["price_per_mt"]), period=ordered, arrives=arrives)


def deliveries(scope: Scope) -> pd.DataFrame:
    shipped = scope.proposal.shipped
    arriving = _every_flow(scope).rename(columns={"to": "camp"}).assign(arrives=shipped.arrives)[shipped.camp >= 0]
    table = arriving.groupby(["arrives", "camp", "commodity"], sort=False, as_index=False)[["mt"]].sum()
    arrives = table.pop("arrives").to_numpy()
    return _in_time_order(scope, scope.dated(table, period=arrives), arrives)


def hubs(scope: Scope) -> pd.DataFrame:
    """Over several periods, the capacity is their sum."""
    scenario = scope.scenario
    shipped = scope.proposal.shipped
    table = scope.scenario["hubs"]
    mt = totals(np.where(scope.covers(shipped.arrives), shipped.to_hub, -1), shipped.mt, len(table))
    periods = np.flatnonzero(scope.covers(np.arange(len(scope.proposal.periods))))
    sites = len(scenario["suppliers"]) + np.arange(len(table))
    terms = Terms(scenario)
    capacity = pd.Series(sum(terms.of_site("capacity_mt", sites, np.full(len(sites), each)) for each in periods))
    cost = mt * table["handling_cost_per_mt"].fillna(0.0)
    return pd.DataFrame({"hub": table["name"], "mt": mt, "capacity_mt": capacity, "use": mt / capacity, "cost": cost})


def stock_table(scope: Scope, stocks: pd.DataFrame) -> pd.DataFrame:
    periods = stocks["period"].to_numpy()
    table = stocks.astype({"site": "str", "commodity": "str"}).assign(period=scope.names_of(periods).to_numpy())
    table = _in_time_order(scope, table, periods)
    return _of_all_streams(table) if _has_streams(table) else table


def stores(scenario: Scenario) -> pd.Series:
    """The room at each site that has any, by name."""
    room = pd.concat(
        [scenario.column(table, "storage_mt").set_axis(scenario[table]["name"]) for table in ("hubs", "camps")]
    )
    return room[(room > 0) & (scenario.has_periods or has_reserve(scenario))]


def store_use(scope: Scope, in_store: pd.DataFrame) -> pd.DataFrame:
    """A site that holds unused stock is listed even if it has no store."""
    held = in_store.groupby(["site", "period"], as_index=False, sort=False)[["mt", "unused_mt"]].sum()
    fullest = held.sort_values("mt", ascending=False, kind="stable").drop_duplicates("site").set_index("site")
    table = pd.concat([stores(scope.scenario).rename("storage_mt"), fullest], axis=1).rename_axis("site")
    table = table.fillna({"period": "", "mt": 0.0, "unused_mt": 0.0})
    return table.assign(use=table["mt"] / table["storage_mt"]).reset_index()


def spending(scope: Scope) -> pd.DataFrame:
    periods = scope.proposal.periods
    paid = payments(scope.proposal)
    arriving = money_arriving(scope.scenario)
    funding = np.full(len(periods), np.nan) if arriving is None else arriving
    table = pd.DataFrame({"period": pd.Series(periods.names, dtype="str"), **dict(zip(PARTS, paid, strict=True))})
    cost = paid.sum(axis=0)
    table = table.assign(cost=cost, funding=funding, spent_so_far=np.cumsum(cost), funding_so_far=np.cumsum(funding))
    budget = scope.scenario.settings.budget
    table["available_so_far"] = np.fmin(table["funding_so_far"], np.nan if budget is None else budget)
    return table[scope.covers(np.arange(len(periods)))]
