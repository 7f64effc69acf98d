"""The sentences for food that best coverage leaves unused beside hungry people."""

import math
from collections.abc import Sequence

from wfp_core.analysis.idle_food import Fault, feeds_better, hungry_people, idle_stock
from wfp_core.analysis.intake import intake_of
from wfp_core.analysis.ration_rules import RationRule
from wfp_core.plan.model import Plan
from wfp_core.scenario.portions import has_whole_rations
from wfp_core.solver.result import Result
from wfp_core.wording import listing, money, number, people, percent, tonnes

_HELD_BACK = "Best coverage holds back food that could reach hungry people."
_UNTRIED = "This plan keeps one basket for all camps. A plan for fair shares may feed people better."
_RULES = {
    "steady ration": "the Steady ration setting",
    "one basket": "one basket for all camps",
    "portions": "the portions, steps and most number of foods",
}


def idle_stock_finding(result: Result) -> str:
    """Blank unless best coverage leaves stock unused while people are short. It needs no further solve."""
    hungry = hungry_people(result)
    if not (result.plan and hungry and (unused := idle_stock(result.plan))):
        return ""
    return f"Best coverage leaves {tonnes(unused)} of stock unused, with {people(hungry)} short of food."


def held_back_finding(result: Result, fair: Plan | None) -> str:
    """Blank if no stock is unused and `fair` does no better."""
    is_better = result.plan and fair and feeds_better(fair, result.plan)
    return idle_stock_finding(result) or (_HELD_BACK if is_better else "")


def better_plan_notes(result: Result, fair: Result | None) -> list[str]:
    """For a report on a plan that leaves people hungry: that fair shares does better or, until that is known, may."""
    if not (result.plan and hungry_people(result)):
        return []
    if fair and fair.plan and feeds_better(fair.plan, result.plan):
        return [f"{held_back_finding(result, fair.plan)} {fair_shares_finding(result.plan, fair.plan)}"]
    return [] if fair and fair.status == "optimal" else [_UNTRIED]


def idle_food_notes(result: Result) -> list[str]:
    """For where fair shares has not been tried."""
    finding = idle_stock_finding(result)
    return [f"{finding} Plan for fair shares to see whether it can reach them."] if finding else []


def _amount(kcal: float, need_met: float) -> str:
    return f"{percent(need_met)} of a full ration" if math.isnan(kcal) else f"{number(kcal)} kcal a day"


def _instead(now: str, was: str) -> str:
    return f"{now}, as now" if now == was else f"{now} instead of {was}"


def fair_shares_finding(plan: Plan, fair: Plan) -> str:
    """What `fair` gains over a plan for best coverage, and what it costs."""
    if not feeds_better(fair, plan):
        return "Fair shares would not give people noticeably more."
    was, now = intake_of(plan), intake_of(fair)
    mean = _instead(_amount(now.mean_kcal, now.mean), _amount(was.mean_kcal, was.mean))
    lowest = _instead(_amount(now.lowest_kcal, now.lowest), _amount(was.lowest_kcal, was.lowest))
    handed_out = _instead(tonnes(fair.tonnage.handed_out), tonnes(plan.tonnage.handed_out))
    freed = idle_stock(plan) - idle_stock(fair)
    stock = f", putting {tonnes(freed)} of the unused stock to use" if freed > 0 else ""
    cost = _instead(*(money(each.total_cost, plan.scenario.settings.currency) for each in (fair, plan)))
    return (
        f"Under fair shares people would get on average {mean}, and the worst off {lowest}. "
        f"It would hand out {handed_out}{stock}, and cost {cost}."
    )


def _named(rules: Sequence[RationRule]) -> str:
    names = [rule.name for rule in rules if rule.kind == "minimum"]
    minimums = [f"the {'minimums' if names[1:] else 'minimum'} for {listing(names)}"] if names else []
    return " together with ".join([*minimums, *(_RULES[rule.kind] for rule in rules if rule.kind != "minimum")])


def fault_finding(plan: Plan, faults: Sequence[Fault]) -> str:
    if not faults:
        return "No setting could be shown to be at fault."
    first, *others = faults
    aside = " and with portions set aside" * (has_whole_rations(plan.scenario) and first.rules[0].kind != "portions")
    mean = _amount(first.intake.mean_kcal, first.intake.mean)
    also = "".join(
        f" Without {_named(fault.rules)} instead, it gives {_amount(fault.intake.mean_kcal, fault.intake.mean)}."
        for fault in others
    )
    return (
        f"What holds food back is {_named(first.rules)}: without that{aside}, best coverage gives on average {mean}."
        f"{also}"
    )
