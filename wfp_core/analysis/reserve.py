"""What a plan's reserve adds to its cost, and why it falls short where it does."""

import math
from collections.abc import Iterator
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, positions
from wfp_core.plan.model import Plan
from wfp_core.plan.tables import ways
from wfp_core.plan.tables.shipping import stores
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import most_money, without_money_limits
from wfp_core.scenario.reserves import has_reserve, without_reserve
from wfp_core.solver.compiling import fastest_equivalent
from wfp_core.solver.control import Watch
from wfp_core.solver.result import Result
from wfp_core.solver.run import Options, solve_valid

Cause = Literal["no_store", "no_room", "no_arrival", "no_capacity", "dearer", "no_money", "rules", "other"]
HEAVIEST_WEIGHT = 100
# A trial must close this share of a gap to count as having found its cause.
_CLOSES = 0.01
_RESERVE = ["site", "commodity", "period"]
_COSTS: WeakKeyDictionary[Result, float | None] = WeakKeyDictionary()


def reserve_cost(result: Result, watch: Watch | None = None) -> float | None:
    """What the plan costs beyond the same plan with no reserve. None unless both are proved, and feed people alike."""
    plan = result.plan
    if plan is None or result.status != "optimal" or not has_reserve(result.scenario):
        return None
    if result not in _COSTS:
        if (bare := _proved_plan(result, without_reserve(result.scenario), watch)) is None:
            return None
        extra = plan.total_cost - bare.total_cost
        feeds_alike = plan.meets_targets or math.isclose(plan.mean_coverage, bare.mean_coverage, abs_tol=1e-5)
        _COSTS[result] = max(extra, 0.0) if feeds_alike and extra > -TOLERANCE * plan.total_cost else None
    return _COSTS[result]


def reserve_gaps(result: Result, watch: Watch | None = None) -> pd.DataFrame:
    """The rows of `plan.reserves` that miss their target, each with a `Cause` under `why`.

    The first four causes are read off the plan. Each of the next three is given only if planning again without it
    narrows the gap.
    """
    if (plan := result.plan) is None:
        raise ValueError("There is no plan, so there is no reserve.")
    gaps = plan.reserves.query("gap_mt > 0").reset_index(drop=True)
    why = pd.Series("other", gaps.index, dtype="str")
    for food, rows in gaps.groupby("commodity"):
        why[rows.index] = np.array(_barriers(plan, str(food), rows))
    for cause, scenario in _trials(result.scenario) if result.status == "optimal" else ():
        if not (why == "other").any() or (tried := _proved_plan(result, scenario, watch)) is None:
            break
        days = gaps[_RESERVE].merge(tried.reserves, how="left", on=_RESERVE)["days"]
        why[(why == "other") & (days - gaps["days"] > _CLOSES * (gaps["target_days"] - gaps["days"]))] = cause
    return gaps.assign(why=why)


def _proved_plan(result: Result, scenario: Scenario, watch: Watch | None) -> Plan | None:
    found = solve_valid(scenario, Options(fastest_equivalent(scenario, result.formulation), result.goal), watch)
    return found.plan if found.status == "optimal" else None


def _trials(scenario: Scenario) -> Iterator[tuple[Cause, Scenario]]:
    """Each lifts one more thing that may hold the reserve back."""
    if scenario.settings.reserve_weight < HEAVIEST_WEIGHT:
        scenario = scenario.with_settings(reserve_weight=HEAVIEST_WEIGHT)
        yield "dearer", scenario
    if most_money(scenario) is not None:
        scenario = without_money_limits(scenario)
        yield "no_money", scenario
    if scenario.has("rules"):
        yield "rules", scenario.replace(rules=scenario["rules"].iloc[:0])


def _barriers(plan: Plan, food: str, gaps: pd.DataFrame) -> list[Cause]:
    """For each gap, what stops a further order from ending that period in one of the reserve's stores."""
    proposal = plan.proposal
    scenario = plan.scenario
    periods = proposal.periods
    steps = ways.orders(proposal, food) + ways.onward_steps(proposal, food)

    def reached(usable: Flags) -> Flags:
        suppliers = np.arange(scenario.size("suppliers") * len(periods))
        nodes = ways.node_count(proposal)
        return np.isfinite(steps.costs_from(suppliers, usable, nodes)) if len(suppliers) else np.zeros(nodes, bool)

    when_open = reached(steps.is_open)
    with_room = reached(steps.is_open & steps.has_room)
    every = stores(scenario)
    in_hubs = every.index.isin(scenario["hubs"]["name"])

    def barrier(site: str, period: str) -> Cause:
        room = every[every.index == site] if site else every[in_hubs]
        if room.empty:
            return "no_store"
        node = positions(room.index.to_series(), scenario.index()) * len(periods) + periods.names.index(period)
        has_room = ways.has_room_in_store(proposal, node, room.to_numpy())
        if has_room.any() and not when_open[node].any():
            return "no_arrival"
        if not (when_open[node] & has_room).any():
            return "no_room"
        return "other" if (with_room[node] & has_room).any() else "no_capacity"

    return [barrier(site, period) for site, period in zip(gaps["site"], gaps["period"], strict=True)]
