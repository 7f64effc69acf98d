"""What the funding curve shows, in sentences and as a table."""

import math

import pandas as pd

from wfp_core.analysis.funding import Terms, gives_anything, lies_above, terms_of
from wfp_core.analysis.intake import intake_of
from wfp_core.plan.model import Plan
from wfp_core.wording import listing, money, number, percent, sentence


def funding_finding(curve: pd.DataFrame, currency: str, plan: Plan | None = None) -> str:
    """The curve is for one basket for all. Where `plan` gives more under fair shares, its own figures come first."""
    told = _curve_finding(curve, currency)
    on_one_basket = f"With one basket for all camps, {told}"
    if plan and plan.goal == "fair-shares" and plan.worst_off and lies_above(plan, curve):
        mean = intake_of(plan).mean_kcal
        on_average = "" if math.isnan(mean) else f"people on average {number(mean)} kcal a day, and "
        gives = f"gives {on_average}the worst off {plan.worst_off.in_words}"
        return f"Under fair shares, {money(plan.total_cost, currency)} {gives}. {on_one_basket}"
    return sentence(told) if curve.empty or curve["meets_targets"].any() else on_one_basket


def curve_notes(curve: pd.DataFrame, currency: str) -> list[str]:
    """Where the curve starts, and what it takes to meet the floors."""
    terms = terms_of(curve)
    notes = []
    if terms.least_budget:
        notes.append(f"There is no plan for less than {_least_budget(terms, currency)}.")
    if terms.floors_cost is not None:
        notes.append(f"It takes {money(terms.floors_cost, currency)} to give every group its floor.")
    return notes


def curve_table(curve: pd.DataFrame) -> pd.DataFrame:
    """With priorities, a row for each ration."""
    if not terms_of(curve).has_priorities:
        return curve[["budget", "kcal", "coverage"]].dropna(axis=1).rename(columns={"coverage": "share"})
    rows = [
        (budget, name, share)
        for budget, shares in curve[["budget", "shares"]].to_numpy()
        for name, share in shares.items()
    ]
    return pd.DataFrame(rows, columns=["budget", "ration", "share"])


def _least_budget(terms: Terms, currency: str) -> str:
    causes = {"the fixed costs": terms.fixed_cost, "the rules": terms.least_budget - terms.fixed_cost}
    return f"the {money(terms.least_budget, currency)} that {listing(name for name in causes if causes[name])} take"


def _curve_finding(curve: pd.DataFrame, currency: str) -> str:
    if not gives_anything(curve):
        return "there is no funding curve: there is nobody to feed, or some minimum cannot be met at any budget."
    terms = terms_of(curve)
    top = curve[~curve["is_today"]].iloc[-1]
    most = _most(top, terms, currency)
    rest = f" That leaves out {top['left_out']}." if top["left_out"] else ""
    if terms.reserve_cost:
        extra = money(terms.reserve_cost, currency)
        rest += f" The reserve takes {extra} on top of that, and gives way before any ration does."
    if not curve["is_today"].any():
        return f"{most}.{rest}"
    now = curve[curve["is_today"]].iloc[0]
    budget = money(now["budget"], currency)
    if terms.is_late or terms.is_tied:
        share = _by_group(now) if terms.has_priorities else f"{percent(now['coverage'])} of a full ration"
        buys = f"buys {share}{' in the leanest month' * terms.has_months}" if terms.has_plan_today else "allows no plan"
        why = "earmarks or dates tie some of it" if terms.is_tied else "some of it comes too late"
        return f"funding of {budget} {buys}, as {why}; {most}.{rest}"
    if not terms.has_plan_today:
        return f"a budget of {budget} allows no plan, as it is under {_least_budget(terms, currency)}; {most}.{rest}"
    gets_less = any(now["shares"][name] < share for name, share in top["shares"].items())
    is_short = now["budget"] < top["budget"] and (gets_less or now["meets_targets"] < top["meets_targets"])
    gap = f", or {money(top['budget'] - now['budget'], currency)} more" if is_short else ""
    return f"a budget of {budget} buys {_bought(now, terms)}; {most}{gap}.{rest}"


def _most(top: pd.Series, terms: Terms, currency: str) -> str:
    cost = money(top["budget"], currency)
    if top["meets_targets"]:
        return f"{'a full ration' if top['is_full'] else 'meeting every target'} costs {cost}"
    # Only the share is proved to be the most. More money may still buy more energy, or more in other months.
    when = " in the leanest month" * terms.has_months
    return f"no budget buys more than {_share(top, terms)}{when}, which costs {cost}"


def _by_group(point: pd.Series) -> str:
    """`45% of a full ration for General and 100% for Mothers`."""
    (first, share), *others = point["shares"].items()
    if not others:
        return f"{percent(share)} of a full ration"
    told = [f"{percent(share)} of a full ration for {first}", *(f"{percent(own)} for {name}" for name, own in others)]
    return listing(told, len(told))


def _share(point: pd.Series, terms: Terms) -> str:
    if point["is_full"]:
        return "a full ration"
    if point["coverage"] == 1:
        return "the essential minimums but not all the important ones"
    return _by_group(point) if terms.has_priorities else f"{percent(point['coverage'])} of a full ration"


def _bought(point: pd.Series, terms: Terms) -> str:
    """Over several months, the energy is the mean and the share is the lowest."""
    mean, when = (" on average", " in the leanest month") if terms.has_months and not point["is_full"] else ("", "")
    if terms.has_priorities and len(point["shares"]) > 1:
        return f"{_share(point, terms)}{when}" + ", following the priorities set" * (not point["is_full"])
    energy = "" if math.isnan(point["kcal"]) else f"{number(point['kcal'])} kcal a day{mean}, "
    return f"{energy}{_share(point, terms)}{when}"
