"""The sentences that lead the pipeline, the orders, the stocks and the spending."""

import re
from functools import partial

import pandas as pd

from wfp_core.plan.model import Plan
from wfp_core.reports.grant_findings import lapse_finding
from wfp_core.reports.nourishment import verdict
from wfp_core.reports.summary import time_covered
from wfp_core.scenario.reserves import has_reserve
from wfp_core.wording import count, listing, money, month, months, tonnes

ORDER_NOTE = "Tonnes, under the month in which they must be ordered."
SHARING_NOTE = (
    "A shortage is shared as evenly as it can be over the months, so rations are cut before the food or money runs "
    "out. The shortfall is the cheapest food that would make each ration up to its target."
)


def breaks(report: pd.DataFrame) -> pd.Series:
    """The tonnes short in each period that has a shortfall, from the operation's pipeline."""
    short = report.groupby("period", sort=False)["shortfall"].sum(min_count=1)
    return short[short != 0]


def break_finding(plan: Plan, report: pd.DataFrame, cause: str) -> str:
    short = breaks(report)
    if short.empty and plan.is_full:
        return f"There is no pipeline break: the ration is delivered in full {time_covered(plan)}."
    if short.empty and plan.meets_targets:
        return f"There is no pipeline break {time_covered(plan)}. {verdict(plan)}"
    if short.empty:
        return f"The pipeline lacks no tonnes of the planned ration {time_covered(plan)}. {verdict(plan)}"
    when = f" in {month(str(short.index[0]))}" if plan.periods else ""
    amount = f", {tonnes(short.iat[0])} short" if pd.notna(short.iat[0]) else ""
    reason = re.sub(r"^(The|A|No|Nothing|With|In|For|Foods)\b", lambda word: word[0].lower(), cause)
    return f"The pipeline first breaks{when}{amount}" + (f", because {reason}" if reason else ".")


def order_finding(plan: Plan) -> str:
    orders = plan.purchases
    if orders.empty:
        return f"Nothing needs to be ordered {time_covered(plan)}."
    period = str(orders["period"].iat[0])
    first = orders[orders["period"] == period]
    cost = money(first["cost"].sum(), plan.scenario.settings.currency)
    ordered = tonnes(plan.during(period).tonnage.ordered)
    what = f"{ordered} from {count(first['supplier'].nunique(), 'supplier')}, for {cost}"
    return f"In {month(period)}, order {what}."


def placing_finding(plan: Plan, placed: pd.DataFrame) -> str:
    """For the closure with most food behind it or, if there is none, for the stock's peak."""
    if len(placed):
        dates = placed.groupby("closed_in")["mt"].sum().idxmax()
        own = placed[placed["closed_in"] == dates]
        sites = listing(own.groupby("site")["mt"].sum().sort_values(ascending=False).index, 5)
        by = month(str(own["period"].iat[0]))
        reserve = ", counting any reserve there" if has_reserve(plan.scenario) else ""
        amount = tonnes(own["mt"].sum())
        return f"Ahead of the closures in {dates}, {amount} are placed at {sites} by the end of {by}{reserve}."
    held = pd.Series({period: plan.during(period).tonnage.in_store for period in plan.whole.periods})
    if not held.any():
        return "No food is kept in store from one period to the next."
    return f"The food in store peaks at {tonnes(held.max())} at the end of {month(str(held.idxmax()))}."


def spending_finding(plan: Plan) -> str:
    funds = plan.money
    written = partial(money, currency=plan.scenario.settings.currency)
    spends = f"The plan spends {written(funds.spent)}"
    if funds.available is None:
        paid = plan.whole.spending.set_index("period")["cost"]
        most = f", with most paid in {month(str(paid.idxmax()))}: {written(paid.max())}"
        return f"{spends}{most if len(paid) > 1 else ''}."
    if funds.budget is None:
        limit = f"{written(funds.available)} in {'grants' if plan.scenario.has('grants') else 'funding'}"
    elif funds.funding is None:
        limit = f"its budget of {written(funds.available)}"
    else:
        limit = f"{written(funds.available)} available (the budget is {written(funds.budget)}"
        limit += f" and the funding {written(funds.funding)})"
    when = months(funds.exhausted_in, plan.whole.periods)
    exhausted = when and f"; nothing is left to spend at the end of {when}"
    return f"{spends} of {limit}{exhausted}. {lapse_finding(plan)}".strip()
