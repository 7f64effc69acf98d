"""What minimum orders, rents and grants still stand in the way of, once the network and the rations are mended.

Each is judged by solving, in that order: orders with no limit on money, then the grants or funding, then the budget.
"""

import math
from collections.abc import Iterator
from contextlib import suppress

import pandas as pd

from wfp_core.analysis.diagnosis.causes import Cause
from wfp_core.analysis.diagnosis.change import Cell, Change, applied
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.mend import Mend
from wfp_core.analysis.diagnosis.mend.funding import more_money
from wfp_core.analysis.diagnosis.trials import MOST_WORK, Trials
from wfp_core.analysis.naming import exact, row_names
from wfp_core.arrays import rows_where
from wfp_core.plan.model import Plan
from wfp_core.scenario.grants import grants_of
from wfp_core.scenario.lumps import minimum_orders
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.money import without_money_limits
from wfp_core.scenario.periods import periods_of
from wfp_core.scenario.priorities import ration_aimed_at
from wfp_core.solver.control import Stopped
from wfp_core.solver.finishing import audited
from wfp_core.solver.programs.stage import Stage
from wfp_core.solver.warm_start import formulation_for
from wfp_core.wording import listing, money, month, sentence

NEW_GRANT = "New money"
MOST_GRANTS_TRIED = 12
# New money is asked for with this share of the whole cost to spare, so that the solver's tolerance cannot undo it.
MARGIN = 1e-7
# With the grants at this weight, the cheapest plan takes the least new money, to this share of its cost.
SLIGHT_WEIGHT = 1e-6

Finding = tuple[Cause, list[Change]]


def what_else(scenario: Scenario, mend: Mend, inquiry: Inquiry) -> tuple[list[Cause], Mend]:
    """Further causes, and `mend` with the changes for them. If a search ends undecided, there is no mend."""
    causes: list[Cause] = []
    changes = list(mend.changes)
    trials = Trials(inquiry)
    with suppress(*UNDECIDED):
        for step in (_orders, _grants, _budget_and_funding):
            even_so = "Even once the rest is mended, " * bool(changes)
            for cause, more in step(applied(scenario, changes), trials, inquiry):
                causes.append(cause._replace(text=sentence(even_so + cause.text)))
                changes += more
        if trials.has_plan(applied(scenario, changes)):
            # Each step was sized with the earlier ones fixed, so together they may be more than is needed.
            return causes, Mend(tuple(changes), mend.is_irreducible, mend.is_least and len(changes) < 2)
    return causes, Mend()


def _orders(scenario: Scenario, trials: Trials, _: Inquiry) -> Iterator[Finding]:
    """Minimum orders that cannot all be kept, none of which can be left out."""
    free = without_money_limits(scenario)
    if not minimum_orders(free).any() or trials.has_plan(free):
        return
    dropped = [
        Change(
            f"Ask for no minimum order for {name}, which is {exact(scenario.figures(table, 'min_order_mt')[row])} t.",
            (Cell.at(scenario, table, row, "min_order_mt", 0.0),),
            subject=name,
        )
        for table in ("suppliers", "offers")
        for row in rows_where(scenario.figures(table, "min_order_mt") > 0)
        for name in [row_names(scenario, table)[row]]
    ]
    for change in list(dropped):
        others = [other for other in dropped if other is not change]
        if others and trials.has_plan(applied(free, others)):
            dropped = others
    names = listing(change.subject for change in dropped)
    yield Cause(f"the minimum order for {names} leaves no way to give {ration_aimed_at(scenario)}."), dropped


def _grants(scenario: Scenario, trials: Trials, inquiry: Inquiry) -> Iterator[Finding]:
    """The least new money with no earmarks, and the last period in which it can start."""
    unbudgeted = scenario.with_settings(budget=None)
    if not scenario.has("grants") or trials.has_plan(unbudgeted):
        return
    full, _ = _cheapest(without_money_limits(scenario), inquiry)
    name = _free_name(scenario)
    all_but_free = scenario["grants"].assign(weight=SLIGHT_WEIGHT)
    free_of_charge = unbudgeted.replace(grants=all_but_free).with_settings(reserve_weight=0)
    ample = {"name": name, "amount": 2 * full.total_cost + 1}
    topped_up, is_least = _cheapest(_with_grant(free_of_charge, ample), inquiry, counts_only_money=False)
    needed = math.ceil(topped_up.grants["spent"].iat[-1] + MARGIN * full.total_cost)
    grant: dict[str, object] = {"name": name, "amount": needed}
    when = ""
    if scenario.has_periods:
        grant["first"] = _latest_start(unbudgeted, grant, trials)
        when = f", by {month(str(grant['first']))}"
    written = money(needed, scenario.settings.currency)
    text = f"Find a grant of {written} with no earmarks{when}."
    cause = f"the grants cannot pay for {ration_aimed_at(scenario)}"
    cause += f": {written} more is needed." if is_least else "."
    held = float(scenario.figures("grants", "amount").sum())
    if held >= full.total_cost:
        cause += f" They hold {money(held, scenario.settings.currency)}, but their earmarks or dates tie it."
        cause += _freed(unbudgeted, trials)
    yield Cause(cause, is_money=True), [Change(text, added={"grants": [grant]}, subject="the grants", is_money=True)]


def _with_grant(scenario: Scenario, grant: dict[str, object]) -> Scenario:
    return scenario.replace(grants=pd.concat([scenario["grants"], pd.DataFrame([grant])]))


def _free_name(scenario: Scenario) -> str:
    taken = set(scenario["grants"]["name"])
    names = [NEW_GRANT, *(f"{NEW_GRANT} {number + 2}" for number in range(len(taken)))]
    return next(name for name in names if name not in taken)


def _latest_start(scenario: Scenario, grant: dict[str, object], trials: Trials) -> str:
    """By bisection, since a grant that starts earlier can do all that a later one can."""
    names = periods_of(scenario).names
    works, fails = 0, len(names)
    while fails - works > 1:
        middle = (works + fails) // 2
        if trials.verdict(_with_grant(scenario, grant | {"first": names[middle]})):
            works = middle
        else:
            fails = middle
    return names[works]


def _freed(scenario: Scenario, trials: Trials) -> str:
    """The grants each of which would be enough, if it alone had no earmarks and no dates."""
    grants = grants_of(scenario)
    table, marks = scenario["grants"], scenario["earmarks"]
    is_tied = grants.is_earmarked | (grants.first > 0) | (grants.last < len(periods_of(scenario)) - 1)
    enough = []
    for name in table["name"][is_tied].iloc[:MOST_GRANTS_TRIED]:
        undated = table.assign(**{end: table[end].mask(table["name"] == name, "") for end in ("first", "last")})
        if trials.verdict(scenario.replace(grants=undated, earmarks=marks[marks["grant"] != name])):
            enough.append(name)
    return f" Freeing {listing(enough, joint='or')} of them would be enough." if enough else ""


def _budget_and_funding(scenario: Scenario, trials: Trials, inquiry: Inquiry) -> Iterator[Finding]:
    if trials.has_plan(scenario):
        return
    unlimited = scenario.with_settings(budget=None) if scenario.has("grants") else without_money_limits(scenario)
    plan, is_least = _cheapest(unlimited, inquiry)
    changes = more_money(scenario, plan.spending["spent_so_far"].to_numpy(), MARGIN)
    lacking = listing(change.subject for change in changes)
    cost = f", which costs {money(plan.total_cost, scenario.settings.currency)}" * is_least
    yield Cause(f"{lacking} cannot pay for {ration_aimed_at(scenario)}{cost}.", is_money=True), changes


def _cheapest(scenario: Scenario, inquiry: Inquiry, *, counts_only_money: bool = True) -> tuple[Plan, bool]:
    """A full plan, and whether it is proved the cheapest. Raises `Stopped` if none is found."""
    control = inquiry.control(MOST_WORK, MOST_WORK)
    compiled = inquiry.compile(scenario, control)
    found = formulation_for(compiled, control, None).optimise(
        Stage(funds=compiled.funds, counts_only_money=counts_only_money)
    )
    if found is None:
        raise Stopped
    return audited(compiled, "least-cost", found), not found.gap
