"""What each rule costs: the plan with it, beside the plan for the same goal without it."""

from dataclasses import dataclass

import numpy as np

from wfp_core.analysis.rules.rule import without_rule
from wfp_core.plan.measures.verdict import need_met
from wfp_core.plan.model import Plan
from wfp_core.solver.control import Stopped, Watch
from wfp_core.solver.result import Result, Status
from wfp_core.solver.run import Options, solve_valid


@dataclass(frozen=True)
class Outcome:
    """What two plans are compared by. `need_met` is a mean over everyone's days, and `least_need_met` the lowest.

    `cost` is money alone. `reserve_gap_mt` is what the reserves lack in the period in which that is most.
    """

    cost: float
    meets_targets: bool
    need_met: float
    least_need_met: float
    eaten_mt: float
    reserve_gap_mt: float

    @classmethod
    def of(cls, plan: Plan) -> "Outcome":
        shares = plan.camp_shares
        met = need_met(shares).to_numpy()
        mean = float(np.average(met, weights=shares["person_days"])) if len(met) else 1.0
        gap = float(plan.reserves.groupby("period")["gap_mt"].sum().to_numpy().max(initial=0.0))
        return cls(plan.total_cost, plan.meets_targets, mean, float(met.min(initial=1.0)), plan.tonnage.eaten, gap)


@dataclass(frozen=True)
class RuleCost:
    """Each outcome is None where there is no plan. `status` is that of the solve without the rule."""

    with_it: Outcome | None
    without_it: Outcome | None
    status: Status
    is_proved: bool


def rule_costs(result: Result, options: Options, watch: Watch) -> list[RuleCost]:
    """For each row of the rules table, with all the other rules kept. Raises `Stopped` if `watch` is cancelled."""
    scenario = result.scenario
    today = Outcome.of(result.plan) if result.plan else None
    costs = []
    for row in range(scenario.size("rules")):
        watch.share_done = row / scenario.size("rules")
        if _has_no_effect(result, row):
            costs.append(RuleCost(today, today, result.status, is_proved=True))
            continue
        other = solve_valid(
            without_rule(scenario, row), options, Watch(interrupter=watch.interrupter), (), result.start
        )
        if watch.cancelled:
            raise Stopped
        is_proved = {result.status, other.status} <= {"optimal", "infeasible"}
        costs.append(RuleCost(today, Outcome.of(other.plan) if other.plan else None, other.status, is_proved))
    return costs


def _has_no_effect(result: Result, row: int) -> bool:
    """A linear program's optimum stays without a row that is not tight. That is not so of whole rations."""
    if result.plan is None or result.status != "optimal" or result.duals is None or result.bounds:
        return False
    own = result.plan.rules.query(f"row == {row}")
    return not (own["is_at_min"] | own["is_at_max"] | own["amount"].isna()).any()
