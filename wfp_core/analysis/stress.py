"""Lose each supplier, hub and route in use, one at a time."""

import math
from collections.abc import Collection
from functools import partial
from typing import NamedTuple

import pandas as pd

from wfp_core.analysis.parallel import outcomes
from wfp_core.analysis.what_if import close, without_money_limits
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.tables import CLOSABLE
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import SolverFailure, Stopped, Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, solve_valid
from wfp_core.wording import listing, months, route


class _Loss(NamedTuple):
    table: str
    site: str
    to: str = ""


class _Outcome(NamedTuple):
    people_left_out: float = math.nan
    coverage: float = math.nan
    mean_coverage: float = math.nan
    cost: float = math.nan
    nutrients_left_out: tuple[str, ...] = ()
    short_periods: tuple[str, ...] = ()


def stress_test(result: Result, kinds: Collection[str] = CLOSABLE) -> pd.DataFrame:
    """table, name, site, to, people_cut_off, ration_lost, coverage, nutrients_lost, mean_coverage, extra_cost.

    The worst comes first. Each loss lasts the whole plan, and is re-planned for the best coverage. `coverage` is the
    lowest share of a full ration left for those still reached, and `ration_lost` its fall. With periods, `short_in`
    names those in which someone then goes short.

    `extra_cost` is given only where everyone still gets what they did. A least-cost plan's budget and funding are set
    aside, so that the extra cost shows; a best-coverage plan keeps them. A loss that GLOP could not solve comes first,
    with no figures.
    """
    return run_stress_test(result, kinds, Watch())


def run_stress_test(result: Result, kinds: Collection[str], watch: Watch) -> pd.DataFrame:
    if result.plan is None or not set(kinds) <= set(CLOSABLE):
        raise ValueError(f"A stress test needs a plan, and kinds from {listing(CLOSABLE)}.")
    plan = result.plan
    scenario = plan.scenario if plan.goal == "best-coverage" else without_money_limits(plan.scenario)
    options = Options(fastest_equivalent(scenario, result.formulation), "best-coverage")
    if result.status != "optimal":  # or the search's own shortfall would hide part of every extra cost
        proven = solve_valid(scenario, options, Watch(interrupter=watch.interrupter))
        if proven.plan is None or proven.status != "optimal":
            raise Stopped if watch.cancelled else SolverFailure("the plan to compare with could not be proved.")
        plan = proven.plan
    losses, rows = [loss for loss in _in_use(plan) if loss.table in kinds], {}
    for loss, after in outcomes(partial(_replan, scenario, options), losses, watch):
        rows[loss] = _row(plan, loss, after)
        watch.share_done = len(rows) / len(losses)
    columns = [
        "table",
        "name",
        "site",
        "to",
        "people_cut_off",
        "ration_lost",
        "coverage",
        "nutrients_lost",
        "mean_coverage",
        "extra_cost",
        "short_in",
    ]
    table = pd.DataFrame([rows[loss] for loss in losses], columns=columns)
    table = table if plan.periods else table.drop(columns="short_in")
    ranks = pd.DataFrame(
        {"people": table["people_cut_off"], "ration": table["ration_lost"], "nutrients": table["nutrients_lost"] != ""}
    )
    ranks = ranks.assign(mean=-table["mean_coverage"].astype(float).round(6), cost=table["extra_cost"])
    return table.loc[ranks.sort_values(ranks.columns.tolist(), ascending=False, na_position="first").index].reset_index(
        drop=True
    )


def _in_use(plan: Plan) -> list[_Loss]:
    routes = plan.flows[["from", "to"]].drop_duplicates().itertuples(index=False)
    return [
        *(_Loss("suppliers", name) for name in plan.purchases["supplier"].unique()),
        *(_Loss("hubs", name) for name in plan.hubs.query("mt > 0")["hub"]),
        *(_Loss("routes", *ends) for ends in routes),
    ]


def _row(plan: Plan, loss: _Loss, after: _Outcome) -> tuple[object, ...]:
    cut_off, lost = (
        round(min(after.people_left_out - plan.people_left_out, plan.people), 6),
        round(max(plan.coverage - after.coverage, 0.0), 7),
    )
    nutrients = ", ".join(name for name in after.nutrients_left_out if name not in plan.nutrients_left_out)
    is_same = not (cut_off or lost or nutrients) and after.mean_coverage > plan.mean_coverage - 1e-6
    name, extra = route(loss.site, loss.to) if loss.to else loss.site, after.cost - plan.total_cost
    extra = 0.0 if abs(extra) < 1e-9 * plan.total_cost else extra
    return (
        loss.table,
        name,
        loss.site,
        loss.to,
        cut_off,
        lost,
        round(after.coverage, 7),
        nutrients,
        after.mean_coverage,
        extra if is_same else math.nan,
        months(after.short_periods, plan.periods),
    )


def _replan(scenario: Scenario, options: Options, loss: _Loss) -> _Outcome:
    without = close(scenario, routes=[(loss.site, loss.to)]) if loss.to else close(scenario, [loss.site])
    result = solve_valid(without, options)
    if (plan := result.plan) and result.status == "optimal":
        figures = plan.people_left_out, plan.coverage, plan.mean_coverage, plan.total_cost
        return _Outcome(*figures, plan.nutrients_left_out, plan.short_periods)
    every_period = tuple(scenario["periods"]["name"])
    return _Outcome(math.inf, 0.0, 0.0, short_periods=every_period) if result.status == "infeasible" else _Outcome()
