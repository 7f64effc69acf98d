"""Camps that no route reaches, and closures that keep food out."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from wfp_core.analysis.diagnosis.finding import Finding, with_values
from wfp_core.analysis.naming import row_names, titled
from wfp_core.arrays import Flags, rows_where
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.paths import route_ends
from wfp_core.scenario.routing import kilometres, kilometres_between, located
from wfp_core.scenario.tables import CLOSABLE, SITES
from wfp_core.solver.compiled import Compiled, FormulationName, compile_problem
from wfp_core.solver.control import Control
from wfp_core.solver.diet import best_diet
from wfp_core.solver.pricing import shortest_paths
from wfp_core.solver.ration import Stage
from wfp_core.solver.reach import landed_costs
from wfp_core.wording import listing, money, people, route

Closure = tuple[str, int]


class Access(NamedTuple):
    cut_off: list[str]
    has_ration: bool
    reach: Flags
    camps: pd.Index


def deliverable(problem: Compiled) -> Flags:
    """By commodity and camp, whatever the capacities."""
    return np.isfinite(landed_costs(problem.network, problem.rated, np.zeros(len(problem.network.capacities))))


def _access(scenario: Scenario, choice: FormulationName) -> Access:
    problem = compile_problem(scenario, choice)
    reach = deliverable(problem)
    is_reached = reach.any(axis=0)
    price = np.where(reach[:, is_reached].all(axis=1), 1.0, np.inf)
    diet = best_diet(problem.ration.program(Stage()), price, Control())
    camps = problem.network.sites[problem.network.camps]
    return Access(camps[np.flatnonzero(~is_reached)].tolist(), diet is not None, reach, camps)


def _fewest(items: list[Closure], suffices: Callable[[list[Closure]], bool], fixed: list[Closure]) -> list[Closure]:
    """A subset that suffices together with `fixed`, and from which nothing can be dropped. Halving keeps it quick."""
    if suffices(fixed):
        return []
    if len(items) <= 1:
        return items
    first, second = items[: len(items) // 2], items[len(items) // 2 :]
    second = _fewest(second, suffices, fixed + first)
    return _fewest(first, suffices, fixed + second) + second


def _reopened(scenario: Scenario, closures: list[Closure]) -> Scenario:
    return with_values(scenario, [(table, row, "open", True) for table, row in closures])


def _way(scenario: Scenario, choice: FormulationName) -> str:
    if scenario["paths"].empty:
        return "open route"
    return "open route with a cost of its own" if choice == "arc" else "open path in the paths table"


def examine(scenario: Scenario, choice: FormulationName) -> Finding:
    now = _access(scenario, choice)
    if not now.cut_off and now.has_ration:
        return Finding(scenario)
    closed = [(table, row) for table in CLOSABLE for row in rows_where(~scenario[table]["open"])]
    best = _access(_reopened(scenario, closed), choice) if closed else now

    def suffices(closures: list[Closure]) -> bool:
        access = _access(_reopened(scenario, closures), choice)
        return access.cut_off == best.cut_off and access.has_ration >= best.has_ration

    needed = _fewest(closed, suffices, []) if closed else []
    names = {table: row_names(scenario, table) for table in {table for table, _ in needed}}
    what, causes = listing(titled(table, names[table][row]) for table, row in needed), []
    if now.cut_off:
        camps = scenario["camps"]
        hungry = people(camps["people"][camps["name"].isin(now.cut_off)].sum())
        causes.append(f"No {_way(scenario, choice)} brings food to {listing(now.cut_off)} ({hungry}).")
    starved = now.camps[np.flatnonzero((best.reach & ~now.reach).any(axis=0) & now.reach.any(axis=0))]
    if needed and not now.has_ration and len(starved):
        causes.append(f"With {what} closed, foods that the ration needs cannot reach {listing(starved)}.")
    finding = Finding(_reopened(scenario, needed), tuple(causes), (f"Reopen {what}.",) * bool(needed))
    return finding.then(_connect(finding.scenario, choice, best.cut_off)) if best.cut_off else finding


def _connect(scenario: Scenario, choice: FormulationName, camps: list[str]) -> Finding:
    """Add a route where the coordinates give grounds for its cost. Otherwise the camp can only be left out."""
    problem, routes = compile_problem(scenario, choice), scenario["routes"]
    network, places = problem.network, located(scenario, *SITES)
    km = kilometres_between(places.reindex(routes["from"]), places.reindex(routes["to"]))
    rate = (routes["cost_per_mt"][km > 1] / km[km > 1]).median()
    stock = np.isfinite(shortest_paths(network, network.cost).distance + network.price).sum(axis=0)
    sources = places[places.index.isin(network.sites[: network.depots][(stock == stock.max()) & (stock > 0)])]
    existing, added, mends = set(route_ends(routes)), [], []
    for camp in camps if np.isfinite(rate) and problem.rated is None else ():
        free = sources[[(source, camp) not in existing for source in sources.index]] if len(sources) else sources
        if camp in places.index and len(free):
            distances = kilometres(free, places.loc[[camp]])[:, 0]
            origin, cost = free.index[int(distances.argmin())], round(float(distances.min() * rate), 2)
            added.append({"from": origin, "to": camp, "cost_per_mt": cost})
            estimate = money(cost, scenario.settings.currency)
            mends.append(
                f"Add the route {route(origin, camp)}, at {estimate} a tonne, estimated from your other routes."
            )
    table = scenario["camps"]
    if dropped := [camp for camp in camps if camp not in {row["to"] for row in added}]:
        table["people"] = table["people"].mask(table["name"].isin(dropped), 0.0)
        mends.append(
            f"Until an {_way(scenario, choice)} leads there, leave out {listing(dropped)} by setting its people to 0."
        )
    return Finding(scenario.replace(camps=table, routes=pd.concat([routes, pd.DataFrame(added)])), (), tuple(mends))
