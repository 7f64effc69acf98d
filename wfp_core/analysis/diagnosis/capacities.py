"""Capacities, stores and stocks that are too small."""

import time
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wfp_core.analysis.diagnosis.finding import CUT_SHORT, SEARCH_SECONDS, Cause, Finding, rounded, with_values
from wfp_core.analysis.naming import capacity_name, exact, in_periods, titled
from wfp_core.arrays import Floats, rows_where
from wfp_core.scenario.dated_rows import with_changes
from wfp_core.scenario.model import Scenario
from wfp_core.solver.compiling import Compiled, compile_scenario
from wfp_core.solver.compiling.labels import CAPACITY_KINDS, Capacity, Labels
from wfp_core.solver.control import Control, SolverFailure, Watch
from wfp_core.solver.formulations import FormulationName
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import formulation_for
from wfp_core.wording import count, month, sentence, tonnes

MOST_NAMED = 6
# Stock would bypass every capacity at once, so it is asked for only where nothing else will do. A store's extra room
# is counted in each period that uses it, though it is added once.
RELUCTANCE = {"stocks": 100.0, "stores": 0.3}


@dataclass
class _Shortage:
    """One capacity's figures in each period in which it is short."""

    capacity: Capacity
    has: dict[int, float] = field(default_factory=dict)
    needs: dict[int, float] = field(default_factory=dict)

    @property
    def lacks(self) -> dict[int, float]:
        return {period: self.needs[period] - self.has[period] for period in self.needs}

    @property
    def tonnes(self) -> float:
        return max(self.lacks.values()) if self.capacity.kind == "stores" else sum(self.lacks.values())

    def enough(self, period: int) -> float:
        return rounded(self.needs[period], up=True, digits=5)


def examine(scenario: Scenario, choice: FormulationName, own_stocks: int, watch: Watch) -> tuple[Finding, Floats]:
    """The fewest extra tonnes that give a plan, and what some plan that then fits spends in each period.

    Stock rows after the first `own_stocks` were added empty by an earlier step, and are dropped again.
    """
    compiled = compile_scenario(scenario, choice)
    network = compiled.problem.network
    labels = compiled.labels
    reluctance = np.array([RELUCTANCE.get(kind, 1.0) for kind in CAPACITY_KINDS])[labels.capacities[0]]
    control = Control(watch, settle_at=time.perf_counter() + SEARCH_SECONDS)
    solution = formulation_for(compiled, control).optimise(Stage("overflow", penalties=reluctance))
    if solution is None:
        raise SolverFailure("GLOP found no plan even without capacities.")
    shortages = _shortages(compiled, network.used(solution.flows))

    causes = [_cause(compiled, shortage) for shortage in shortages[:MOST_NAMED]]
    mends = [_mend(compiled, shortage) for shortage in shortages[:MOST_NAMED]]
    if rest := shortages[MOST_NAMED:]:
        others = count(len(rest), "other capacity")
        lacking = sum(each.tonnes for each in rest)
        causes.append(Cause(f"A further {tonnes(lacking)} are lacking, over {others}.", len(labels.periods)))
        mends.append(f"Raise {others} by {tonnes(lacking)} in all.")
    if shortages and solution.gap:
        mends.append(CUT_SHORT)
    mended = scenario.replace(stocks=scenario["stocks"].iloc[:own_stocks]) if scenario.has("stocks") else scenario
    spending = np.array([solution.cost]) if compiled.problem.rated else network.spent(solution.flows)
    return Finding(_raised(mended, labels, shortages), tuple(causes), tuple(mends)), spending


def _shortages(compiled: Compiled, used: Floats) -> list[_Shortage]:
    """The largest first."""
    limits = compiled.problem.network.capacities.mt
    found: dict[Capacity, _Shortage] = {}
    for at in rows_where(used - limits > 1e-9 * (1 + limits)):
        capacity = compiled.labels.capacity(at)
        shortage = found.setdefault(capacity._replace(period=0), _Shortage(capacity))
        shortage.has[capacity.period] = float(limits[at])
        shortage.needs[capacity.period] = float(used[at])
    return sorted(found.values(), key=lambda shortage: -shortage.tonnes)


def _cause(compiled: Compiled, shortage: _Shortage) -> Cause:
    scenario = compiled.scenario
    kind = shortage.capacity.kind
    lacks = shortage.lacks
    name = capacity_name(scenario, shortage.capacity)
    what = titled(kind, name)
    when = in_periods(scenario, lacks)
    if kind == "stores":
        fullest = max(lacks, key=lacks.__getitem__)
        held = (
            f"must hold {tonnes(shortage.needs[fullest])} at the end of {month(compiled.labels.periods.names[fullest])}"
        )
        room = f"has room for {tonnes(shortage.has[fullest])}" if shortage.has[fullest] else "has no room"
        return Cause(sentence(f"{what} is too small: it {held} to last the time after, and {room}."), fullest + 1)
    reason = ", and no order can bring more in time" if kind == "stocks" else ""
    return Cause(sentence(f"{what} is short by {tonnes(shortage.tonnes)}{when}{reason}."), min(lacks))


def _mend(compiled: Compiled, shortage: _Shortage) -> str:
    scenario = compiled.scenario
    kind = shortage.capacity.kind
    lacks = shortage.lacks
    name = capacity_name(scenario, shortage.capacity)
    when = in_periods(scenario, lacks)
    worst = max(lacks, key=lacks.__getitem__)
    old = exact(shortage.has[worst])
    new = exact(shortage.enough(worst))
    if kind == "stocks":
        return f"Have {tonnes(shortage.tonnes)} more of {name}{when}, from a loan or an earlier order."
    if kind == "stores":
        return f"Raise the storage at {name} from {old} to {new} tonnes."
    if len({(shortage.has[period], shortage.enough(period)) for period in lacks}) > 1:
        return f"Raise the capacity of {titled(kind, name)} by up to {tonnes(lacks[worst])} a period{when}."
    return f"Raise the capacity of {titled(kind, name)} from {old} to {new} tonnes{when}."


def _raised(scenario: Scenario, labels: Labels, shortages: list[_Shortage]) -> Scenario:
    cells: list[tuple[str, int, str, object]] = []
    rows: dict[str, list[dict[str, object]]] = {}
    for shortage in shortages:
        kind = shortage.capacity.kind
        subject = shortage.capacity.subject
        if kind == "stores":
            cells.append((*_site_row(scenario, subject), "storage_mt", max(map(shortage.enough, shortage.needs))))
            continue
        table, key = _changes_row(scenario, labels, shortage.capacity)
        for period in shortage.needs:
            dated = key | {"period": labels.periods.names[period]}
            if kind == "stocks":
                extra = rounded(shortage.enough(period) - shortage.has[period], up=True, digits=6)
                rows.setdefault(table, []).append(dated | {"mt": extra})
            elif scenario.has_periods or scenario.has(table):
                rows.setdefault(table, []).append(dated | {"capacity_mt": shortage.enough(period)})
            else:
                cells.append((*_own_row(scenario, labels, shortage.capacity), "capacity_mt", shortage.enough(period)))
    scenario = with_values(scenario, cells)
    for table, added in rows.items():
        if table == "stocks":
            scenario = scenario.replace(stocks=pd.concat([scenario["stocks"], pd.DataFrame(added)]))
        else:
            scenario = with_changes(scenario, table, pd.DataFrame(added))
    return scenario


def _changes_row(scenario: Scenario, labels: Labels, capacity: Capacity) -> tuple[str, dict[str, object]]:
    """The table that holds a capacity by period, and the cells that name it there."""
    if capacity.kind == "routes":
        return "route_changes", {end: scenario["routes"][end].iat[capacity.subject] for end in ("from", "to")}
    site = labels.sites[capacity.subject]
    if capacity.kind == "offers":
        return "price_changes", {"supplier": site, "commodity": labels.foods[capacity.food]}
    if capacity.kind == "retail_prices":
        return "retail_prices", {"camp": site, "commodity": labels.foods[capacity.food]}
    if capacity.kind == "stocks":
        return "stocks", {"site": site, "commodity": labels.foods[capacity.food]}
    return "site_changes", {"site": site}


def _own_row(scenario: Scenario, labels: Labels, capacity: Capacity) -> tuple[str, int]:
    if capacity.kind == "offers":
        offers = scenario["offers"]
        is_it = (offers["supplier"] == labels.sites[capacity.subject]) & (
            offers["commodity"] == labels.foods[capacity.food]
        )
        return "offers", rows_where(is_it)[0]
    return ("routes", capacity.subject) if capacity.kind == "routes" else _site_row(scenario, capacity.subject)


def _site_row(scenario: Scenario, site: int) -> tuple[str, int]:
    for table in ("suppliers", "hubs"):
        if site < len(scenario[table]):
            return table, site
        site -= len(scenario[table])
    return "camps", site
