"""The sentences about cash and vouchers."""

from wfp_core.analysis.cash import transfers
from wfp_core.plan.model import Plan
from wfp_core.plan.tolerance import TOLERANCE
from wfp_core.reports.comparison_findings import changes_in_reserve
from wfp_core.reports.nourishment import least_received
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, money, percent

CASH_NOTE = "The cash figures assume that people spend the transfer on this basket, at these prices."


def cash_finding(plan: Plan) -> str:
    by_cash = transfers(plan).query("cash_mt > 0")
    if by_cash.empty:
        is_by_cost = plan.meets_targets and not plan.scenario.has("rules")
        return "Food in kind is cheaper everywhere, so the plan gives no cash." if is_by_cost else "No cash is given."
    currency = plan.scenario.settings.currency
    share = percent(plan.origins["cash"])
    values = by_cash["transfer_per_person"]
    value = " to ".join(dict.fromkeys(money(each, currency) for each in (values.min(), values.max())))
    when = "a month" if plan.periods else f"for {count(plan.days, 'day')}"
    camps = count(by_cash["camp"].nunique(), "camp")
    return f"{share} of the food is bought with cash, in {camps}, with a transfer of {value} a person {when}."


def saving_finding(plan: Plan, food_alone: Result) -> str:
    other = food_alone.plan
    if other is None:
        return f"With food alone there is no {'full ' * plan.is_full}plan."
    if not (plan.meets_targets and other.meets_targets):
        return f"With food alone {least_received(other)}."
    saving = other.total_cost - plan.total_cost
    amount = f"{money(abs(saving), plan.scenario.settings.currency)} ({percent(abs(saving) / (other.total_cost or 1))})"
    verb = "adds" if saving < -TOLERANCE * other.total_cost else "saves"
    reserve = listing(changes_in_reserve(other, plan))
    return f"Cash {verb} {amount} against food alone.{reserve and f' With it, the plan {reserve}.'}"
