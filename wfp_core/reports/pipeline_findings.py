"""The sentences that lead the pipeline, the orders, the stocks and the spending."""

import re

import pandas as pd

from wfp_core.plan.model import Plan
from wfp_core.reports.summary import time_covered
from wfp_core.wording import count, listing, money, month, months, percent, tonnes

ORDER_NOTE = "Tonnes, under the month in which they must be ordered."
SHARING_NOTE = (
    "A shortage is shared as evenly as it can be over the months, so rations are cut before the food or money runs "
    "out. The shortfall is the cheapest food that would make each ration up to a full one."
)


def breaks(report: pd.DataFrame) -> pd.Series:
    """The tonnes short in each period that has a shortfall, from the operation's pipeline."""
    short = report.groupby("period", sort=False)["shortfall"].sum(min_count=1)
    return short[short != 0]


def break_finding(plan: Plan, report: pd.DataFrame, cause: str) -> str:
    short = breaks(report)
    if short.empty:
        lacking = f", except for {listing(plan.nutrients_left_out)}" if plan.nutrients_left_out else ""
        if plan.coverage == 1 and not plan.meets_minimums:
            return f"There is no pipeline break {time_covered(plan)}, but the ration lacks some important nutrients."
        return f"There is no pipeline break: the ration is delivered in full {time_covered(plan)}{lacking}."
    when = f" in {month(str(short.index[0]))}" if plan.periods else ""
    amount = f", {tonnes(short.iat[0])} short" if pd.notna(short.iat[0]) else ""
    reason = re.sub(r"^(The|A|No|Nothing|With|In|For|Foods)\b", lambda word: word[0].lower(), cause)
    return f"The pipeline first breaks{when}{amount}" + (f", because {reason}" if reason else ".")


def order_finding(plan: Plan) -> str:
    orders = plan.purchases
    if orders.empty:
        return f"Nothing needs to be ordered {time_covered(plan)}."
    first = orders[orders["period"] == orders["period"].iat[0]]
    cost = money(first["cost"].sum(), plan.scenario.settings.currency)
    what = f"{tonnes(first['mt'].sum())} from {count(first['supplier'].nunique(), 'supplier')}, for {cost}"
    return f"In {month(str(first['period'].iat[0]))}, order {what}."


def placing_finding(plan: Plan, placed: pd.DataFrame) -> str:
    """For the closure with most food behind it or, if there is none, for the stock's peak."""
    if len(placed):
        dates = placed.groupby("closed_in")["mt"].sum().idxmax()
        own = placed[placed["closed_in"] == dates]
        sites = listing(own.groupby("site")["mt"].sum().sort_values(ascending=False).index, 5)
        by = month(str(own["period"].iat[0]))
        return f"Ahead of the closures in {dates}, {tonnes(own['mt'].sum())} are placed at {sites} by the end of {by}."
    held = plan.whole.closing_stocks.groupby("period")["mt"].sum()
    if held.empty:
        return "No food is kept in store from one period to the next."
    return f"Stock peaks at {tonnes(held.max())} at the end of {month(str(held.idxmax()))}."


def unused_finding(plan: Plan) -> str:
    unused = plan.unused_stock
    if unused.empty:
        return "The plan uses all the stock that there is."
    share = percent(unused["mt"].sum() / plan.scenario["stocks"]["mt"].sum())
    foods = listing(unused.groupby("commodity")["mt"].sum().sort_values(ascending=False).index, 4)
    return f"The plan leaves {tonnes(unused['mt'].sum())} of the stock unused ({share}): {foods}."


def spending_finding(plan: Plan) -> str:
    table = plan.whole.spending
    currency = plan.scenario.settings.currency
    spent = money(table["cost"].sum(), currency)
    funding = table["funding_so_far"]
    if funding.isna().all():
        dearest = month(str(table.set_index("period")["cost"].idxmax()))
        return f"The plan spends {spent}, with most paid in {dearest}: {money(table['cost'].max(), currency)}."
    dry = table["period"][table["spent_so_far"] > funding * (1 - 1e-6)]
    tight = f"; all that has arrived is spent by the end of {months(dry, plan.whole.periods)}" if len(dry) else ""
    return f"The plan spends {spent} of {money(funding.iat[-1], currency)} in funding{tight}."
