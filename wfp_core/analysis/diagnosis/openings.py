"""The changes that could open a way for food: a store, food ordered before the plan starts, or a closure lifted."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from wfp_core.analysis.diagnosis.change import Cell, Change, applied
from wfp_core.analysis.naming import in_periods, row_names, titled
from wfp_core.arrays import pick, positions, rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.periods import lead_times, order_leads, periods_of
from wfp_core.scenario.tables import CLOSABLE
from wfp_core.wording import route

Item = TypeVar("Item")


class Opening(NamedTuple):
    """A row of a table. An early order is a hub's or camp's, and arrives in `period`."""

    kind: Literal["store", "early order", "reopening"]
    table: str
    row: int
    period: int = 0


def openings(scenario: Scenario) -> list[Opening]:
    """The more natural first. A planner cannot lift the rains, but can store food against them."""
    found = []
    if len(periods_of(scenario)) > 1:
        for table in ("hubs", "camps"):
            found += [Opening("store", table, row) for row in rows_where(scenario[table]["storage_mt"].isna())]
    found += _early_orders(scenario)
    for table in ("route_changes", "site_changes"):
        found += [Opening("reopening", table, row) for row in rows_where(scenario[table]["open"] == "no")]
    for table in CLOSABLE:
        found += [Opening("reopening", table, row) for row in rows_where(~scenario[table]["open"])]
    return found


def _early_orders(scenario: Scenario) -> list[Opening]:
    """At the end of each open route with a lead, in each period before every food could arrive by it."""
    routes = scenario["routes"]
    suppliers = scenario["suppliers"]
    periods = len(periods_of(scenario))
    order_lead = pick(order_leads(scenario).max(axis=1, initial=0), positions(routes["from"], suppliers["name"]), 0)
    lead = pd.Series(order_lead + lead_times(scenario, "routes"))
    is_open = routes["open"] & ~routes["from"].isin(suppliers["name"][~suppliers["open"]])
    longest = lead[is_open].groupby(routes["to"]).max().clip(upper=periods)
    return [
        Opening("early order", table, row, period)
        for table in ("hubs", "camps")
        for row, wait in enumerate(longest.reindex(scenario[table]["name"], fill_value=0).tolist())
        for period in range(int(wait))
    ]


def fewest(every: list[Item], suffices: Callable[[list[Item]], bool], fixed: Sequence[Item] = ()) -> list[Item]:
    """A subset that suffices together with `fixed`, from which nothing can be dropped, and which favours the first.

    This is Junker's QuickXplain.
    """
    if suffices([*fixed]):
        return []
    if len(every) <= 1:
        return every
    first = every[: len(every) // 2]
    second = fewest(every[len(every) // 2 :], suffices, [*fixed, *first])
    return fewest(first, suffices, [*fixed, *second]) + second


def opened(scenario: Scenario, chosen: Sequence[Opening], foods: pd.Index) -> Scenario:
    """A store and an order of each of `foods` start at 0 tonnes. The elastic program finds their size."""
    periods = periods_of(scenario).names
    stores = tuple(
        Cell.at(scenario, each.table, each.row, "storage_mt", 0.0) for each in chosen if each.kind == "store"
    )
    orders = [
        {"site": scenario.array(each.table, "name")[each.row], "commodity": food}
        | {"mt": 0.0, "period": periods[each.period]}
        for each in chosen
        if each.kind == "early order"
        for food in foods
    ]
    closures = tuple(_lifted(scenario, each) for each in chosen if each.kind == "reopening")
    return applied(scenario, [Change("", stores + closures, added={"stocks": orders})])


def reopenings(scenario: Scenario, chosen: Sequence[Opening]) -> list[Change]:
    closures = (each for each in chosen if each.kind == "reopening")
    return [Change(f"Reopen {closure_name(scenario, each)}.", (_lifted(scenario, each),)) for each in closures]


def _lifted(scenario: Scenario, closure: Opening) -> Cell:
    return Cell.at(scenario, closure.table, closure.row, "open", True if closure.table in CLOSABLE else "yes")


def closure_name(scenario: Scenario, closure: Opening) -> str:
    """`the route A → B`, with its periods if it is closed only in some."""
    if closure.table in CLOSABLE:
        return titled(closure.table, row_names(scenario, closure.table)[closure.row])
    rows = scenario[closure.table].iloc[[closure.row]]
    cells = rows.iloc[0]
    when = in_periods(scenario, np.unique(periods_of(scenario).in_force(rows)[1]))
    if closure.table == "route_changes":
        return titled("routes", route(cells["from"], cells["to"])) + when
    is_hub = cells["site"] in scenario["hubs"]["name"].tolist()
    return titled("hubs" if is_hub else "suppliers", cells["site"]) + when
