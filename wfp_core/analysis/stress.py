"""Lose each supplier, hub and route in use, one at a time."""

import math
from collections.abc import Collection
from functools import partial
from typing import NamedTuple

import pandas as pd

from wfp_core.analysis.parallel import outcomes
from wfp_core.analysis.what_if import close
from wfp_core.plan.measures.verdict import need_met_up_to_target
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import without_money_limits
from wfp_core.scenario.portions import without_portions
from wfp_core.scenario.reserves import has_reserve
from wfp_core.scenario.tables import CLOSABLE
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import SolverFailure, Stopped, Watch, interruptibly
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, solve_valid
from wfp_core.solver.warm_start import WarmStart
from wfp_core.wording import listing, months, quoted, route

ROUNDED_TO = 6


class _Loss(NamedTuple):
    table: str
    site: str
    to: str = ""


class _Effect(NamedTuple):
    people_cut_off: float = math.nan
    people_short: float = math.nan
    person_days_lost: float = math.nan
    ration_lost: float = math.nan
    coverage: float = math.nan
    nutrients_lost: str = ""
    mean_coverage: float = math.nan
    extra_cost: float = math.nan
    short_in: str = ""
    rules_set_aside: str = ""
    reserve_lost_mt: float = math.nan


class _Before(NamedTuple):
    """What each loss is compared with, and starts from."""

    camp_shares: pd.DataFrame
    mean_coverage: float
    cost: float
    nutrients_left_out: tuple[str, ...]
    start: WarmStart | None
    reserve_gaps: pd.Series


def stress_test(result: Result, kinds: Collection[str] = CLOSABLE) -> pd.DataFrame:
    """table, name, site, to, people_cut_off, people_short, person_days_lost, ration_lost, coverage, nutrients_lost,
    mean_coverage, extra_cost.

    Each loss lasts the whole plan, and is re-planned for fair shares, with portions set aside. Food is counted by its
    energy: `person_days_lost` is the days of one person's need that go unmet, and `ration_lost` their share of all. The
    most days lost come first. `people_short` get less food than before, and `people_cut_off` of them nothing, in the
    worst period. If nobody gets less food, `people_short` are those whose ration is poorer. `coverage` is the lowest
    share that anyone then gets. With periods, `short_in` names those that get worse.

    `extra_cost` is given only where everyone still gets what they did. A least-cost plan's budget and funding are set
    aside, so that the extra cost shows; other plans keep them. A loss that GLOP could not solve comes first, with no
    figures.

    Where the rules would leave no plan, or let no food be bought, those at fault are named in `rules_set_aside`, and
    the figures are without them. With a reserve, `reserve_lost_mt` is the most by which its gap grows in any period.
    """
    return interruptibly(partial(run_stress_test, result, kinds))


def run_stress_test(result: Result, kinds: Collection[str], watch: Watch) -> pd.DataFrame:
    if result.plan is None or not set(kinds) <= set(CLOSABLE):
        raise ValueError(f"A stress test needs a plan, and kinds from {listing(CLOSABLE)}.")
    scenario = without_portions(result.scenario)
    if result.goal == "least-cost":
        scenario = without_money_limits(scenario)
    options = Options(fastest_equivalent(scenario, result.formulation), "fair-shares")
    proven = solve_valid(scenario, options, Watch(interrupter=watch.interrupter), start=result.start)
    if (plan := proven.plan) is None or proven.status != "optimal":
        raise Stopped if watch.cancelled else SolverFailure("the plan to compare with could not be proved.")
    before = _Before(
        plan.camp_shares,
        _mean_coverage(plan),
        plan.total_cost,
        plan.nutrients_left_out,
        proven.start,
        _reserve_gaps(plan),
    )
    losses = [loss for loss in _in_use(result.plan) if loss.table in kinds]
    rows = {}
    for loss, effect in outcomes(partial(_replan, scenario, options, before), losses, watch):
        rows[loss] = (loss.table, route(loss.site, loss.to) if loss.to else loss.site, loss.site, loss.to, *effect)
        watch.share_done = len(rows) / len(losses)
    table = pd.DataFrame([rows[loss] for loss in losses], columns=["table", "name", "site", "to", *_Effect._fields])
    ranks = table[["person_days_lost", "people_short"]].assign(
        nutrients=-table["mean_coverage"].astype(float).round(6),
        breaks_rules=table["rules_set_aside"] != "",
        reserve=table["reserve_lost_mt"].fillna(0.0),
        cost=table["extra_cost"],
    )
    table = table.loc[ranks.sort_values(ranks.columns.tolist(), ascending=False, na_position="first").index]
    applies = {
        "short_in": plan.periods,
        "rules_set_aside": scenario.has("rules"),
        "reserve_lost_mt": has_reserve(scenario),
    }
    return table.drop(columns=[column for column in applies if not applies[column]]).reset_index(drop=True)


def _in_use(plan: Plan) -> list[_Loss]:
    routes = plan.flows[["from", "to"]].drop_duplicates().itertuples(index=False)
    return [
        *(_Loss("suppliers", name) for name in plan.purchases["supplier"].unique()),
        *(_Loss("hubs", name) for name in plan.hubs.query("mt > 0")["hub"]),
        *(_Loss("routes", *ends) for ends in routes),
    ]


def _mean_coverage(plan: Plan) -> float:
    """With those who are left out counted as 0."""
    return plan.mean_coverage * plan.person_days / (plan.camp_shares["person_days"].sum() or 1.0)


def _reserve_gaps(plan: Plan) -> pd.Series:
    """The tonnes missing in each period."""
    return plan.reserves.groupby("period")["gap_mt"].sum() if has_reserve(plan.scenario) else pd.Series(dtype=float)


def _usefulness(result: Result) -> int:
    """0 is no plan. 1 is a plan that buys nothing while people are short, which is the only way to keep some shares."""
    if (plan := result.plan) is None:
        return 0
    return 2 if plan.meets_targets or plan.tonnage.ordered + plan.tonnage.by_cash > 0 else 1


def _with_possible_rules(scenario: Scenario, options: Options, start: WarmStart | None) -> tuple[Result, list[str]]:
    """The result under as many rules as allow a useful plan, the first in the table first; and the others' names."""
    result = solve_valid(scenario, options, start=start)
    if not scenario.has("rules") or _usefulness(result) == 2 or result.status not in ("optimal", "infeasible"):
        return result, []
    rules = scenario["rules"]

    def without(names: list[str]) -> Result:
        return solve_valid(scenario.replace(rules=rules[~rules["name"].isin(names)]), options, start=start)

    set_aside = rules["name"].unique().tolist()
    best = without(set_aside)
    if _usefulness(best) <= _usefulness(result):
        return result, []
    for name in set_aside.copy():
        others = [other for other in set_aside if other != name]
        if others and _usefulness(trial := without(others)) >= _usefulness(best):
            best, set_aside = trial, others
    return best, set_aside


def _replan(scenario: Scenario, options: Options, before: _Before, loss: _Loss) -> _Effect:
    without = close(scenario, routes=[(loss.site, loss.to)]) if loss.to else close(scenario, [loss.site])
    result, set_aside = _with_possible_rules(without, options, before.start)
    was = before.camp_shares
    if result.status not in ("optimal", "infeasible"):
        return _Effect()
    plan = result.plan
    now = plan.camp_shares if plan else was.assign(share=0.0, energy=0.0, is_left_out=True)
    lost = (need_met_up_to_target(was) - need_met_up_to_target(now)).clip(lower=0).round(ROUNDED_TO)
    is_cut_off = now["is_left_out"] & ~was["is_left_out"] & (was["target"] > 0)
    is_worse = (lost > 0) | is_cut_off
    if not is_worse.any():
        is_worse = (was["share"] - now["share"]).round(ROUNDED_TO) > 0

    def most(flags: pd.Series) -> float:
        return float(was["people"].where(flags, 0.0).groupby(was["period"]).sum().max())

    missing = [name for name in (plan.nutrients_left_out if plan else ()) if name not in before.nutrients_left_out]
    mean = _mean_coverage(plan) if plan else 0.0
    extra = math.nan
    if plan and not is_worse.any() and not missing and mean > before.mean_coverage - 1e-6:
        extra = plan.total_cost - before.cost if abs(plan.total_cost - before.cost) > 1e-9 * before.cost else 0.0
    days = float(lost @ was["person_days"])
    gaps = _reserve_gaps(plan) if plan else before.reserve_gaps
    return _Effect(
        people_cut_off=most(is_cut_off),
        people_short=most(is_worse),
        person_days_lost=round(days),
        ration_lost=round(days / was["person_days"].sum(), 7),
        coverage=round(float(now["share"][~was["is_left_out"]].min()), 7),
        nutrients_lost=", ".join(missing),
        mean_coverage=mean,
        extra_cost=extra,
        short_in=months(was["period"][is_worse], scenario["periods"]["name"].tolist()),
        rules_set_aside=quoted(set_aside),
        reserve_lost_mt=round(gaps.sub(before.reserve_gaps, fill_value=0.0).to_numpy().max(initial=0.0), 3),
    )
