"""The sentences that go with the donor budget."""

import math

import pandas as pd

from wfp_core.plan.model import Plan
from wfp_core.reports.summary import cost_finding, time_covered
from wfp_core.wording import listing, money, people, percent, tonnes

_VALUED_AT = {
    "paid": "the mean price that this plan pays",
    "quoted": "the lowest price quoted",
    "": "no price is given",
}


def budget_finding(plan: Plan) -> str:
    budget = plan.donor_budget
    currency = plan.scenario.settings.currency
    total = f"The donor budget is {money(budget.total['total'], currency)}"
    if not budget.mean_people:
        return f"{total}."
    return f"{total}, or {money(budget.per_person['total'], currency)} a person {time_covered(plan.whole)}."


def cost_lead(plan: Plan) -> str:
    return budget_finding(plan) if plan is plan.whole and plan.donor_budget.is_full_cost else cost_finding(plan)


def per_person_note(plan: Plan) -> str:
    """What the percentages and the figures for each person are of."""
    budget = plan.donor_budget
    said = []
    if not math.isclose(budget.mean_people, plan.whole.people):
        said.append(f"Figures per person are for the {people(budget.mean_people)} fed on an average day.")
    if any(line.id.endswith("_support") for line in budget.lines):
        said.append("Support is a percentage of the subtotal above it.")
    return " ".join([*said, *filter(None, [closing_reserve_finding(plan), stock_value_finding(plan)])])


def month_note(plan: Plan) -> str:
    ahead = " The closing reserve is in the months that pay for it." * bool(plan.donor_budget.closing_reserve.any())
    return f"Food is paid for when it is ordered, transport when it leaves, and handling on arrival.{ahead}"


def ration_note(plan: Plan) -> str:
    budget = plan.donor_budget
    said = ["Each ration bears the cost of its own food."]
    if "fixed" in budget.total:
        said.append("A month's fixed costs are shared by the tonnes eaten.")
    if budget.closing_reserve.any():
        said.append("The closing reserve belongs to no ration, so only the whole plan's figures per person include it.")
    return " ".join(said)


def closing_reserve_finding(plan: Plan) -> str:
    """Blank if the plan ends with none."""
    if not (mt := plan.whole.tonnage.closing_reserve):
        return ""
    cost = plan.donor_budget.closing_reserve["total"]
    share = percent(cost / (plan.whole.total_cost or 1.0))
    amount = money(cost, plan.scenario.settings.currency)
    return f"The total includes {amount} ({share}) for the closing reserve of {tonnes(mt)}."


def stock_value_finding(plan: Plan) -> str:
    """Blank if the plan uses no stock."""
    stock = plan.donor_budget.stock
    if not stock.mt:
        return ""
    uses = f"The plan also uses {tonnes(stock.mt)} of stock"
    paid, quoted, unpriced = map(stock.valued_at, _VALUED_AT)
    if not (paid or quoted):
        return f"{uses}, which is not in the total. It has no price in the tables, so it is not valued."
    basis = _VALUED_AT["paid" if paid else "quoted"] + " for each food"
    if paid and quoted:
        basis += f", or for {listing(quoted, 3)} at {_VALUED_AT['quoted']}"
    worth = money(stock.value, plan.scenario.settings.currency)
    left_out = f" That leaves out {listing(unpriced, 3)}, for which {_VALUED_AT['']}." if unpriced else ""
    return f"{uses}, worth {worth}, which is not in the total. It is valued at {basis}, without transport.{left_out}"


def stock_value_table(plan: Plan) -> pd.DataFrame:
    foods = plan.donor_budget.stock.foods
    return foods.assign(valued_at=foods["valued_at"].map(_VALUED_AT)).rename(columns={"mt": "from_stock_mt"})
