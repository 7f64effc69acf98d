"""A plan in plain sentences and key figures, worded once for every page and report."""

import math

from wfp_core import wording
from wfp_core.plan.model import Plan
from wfp_core.scenario.model import Scenario
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, money, months, number, percent


def period_covered(scenario: Scenario) -> str:
    """`30 days`, or `January to December 2027`."""
    names = scenario["periods"]["name"].tolist()
    return months(names, names) if names else count(scenario.settings.days, "day")


def time_covered(plan: Plan) -> str:
    """`for 30 days`, `in July 2027` or `from January to December 2027`."""
    if not plan.periods:
        return f"for {count(plan.days, 'day')}"
    return f"{'from' if plan.periods[1:] else 'in'} {months(plan.periods, plan.periods)}"


def _people_vary(plan: Plan) -> bool:
    return not math.isclose(plan.person_days, plan.people * plan.days)


def key_figures(plan: Plan) -> dict[str, str]:
    currency = plan.scenario.settings.currency
    return {
        "People fed": ("up to " if _people_vary(plan) else "") + number(plan.people),
        "Total cost" if plan is plan.whole else "Cost of the food eaten": money(plan.total_cost, currency),
        "Cost per person per day": money(plan.cost_per_person_day, currency),
        "Food delivered": wording.tonnes(plan.tonnes),
    }


def headline(plan: Plan) -> str:
    if not plan.people:
        when = f" {time_covered(plan)}" if plan.periods else ""
        return f"No food reaches any camp{when}." if plan.camps_left_out else f"No camp has people to feed{when}."
    ration = "a full ration" if plan.coverage == 1 else f"{percent(plan.coverage)} of a full ration"
    if plan.baskets["share"].max() > plan.coverage + 5e-4:
        ration = f"at least {ration}"
    if plan.nutrients_left_out:
        ration += f" except for {listing(plan.nutrients_left_out)}"
    fed = ("up to " if _people_vary(plan) else "") + wording.people(plan.people)
    cost = money(plan.total_cost, plan.scenario.settings.currency)
    gaps = ", with gaps" if len(plan.periods) > 1 and plan.camps_left_out else ""
    return f"{cost} gives {fed} in {count(plan.camps_fed, 'camp')} {ration} {time_covered(plan)}{gaps}."


def cost_finding(plan: Plan) -> str:
    if not plan.total_cost:
        return (
            "The plan costs nothing." if plan is plan.whole else f"The food eaten {time_covered(plan)} costs nothing."
        )
    shares = {part: percent(cost / plan.total_cost) for part, cost in plan.cost_parts.items()}
    rest = [f"{part} {shares[part]}" for part, cost in plan.cost_parts.items() if cost and part != "procurement"]
    return listing([f"Buying food takes {shares['procurement']} of the cost", *rest]) + "."


def dearest_food_finding(plan: Plan) -> str:
    if not plan.total_cost:
        return "No food costs anything."
    top = plan.cost_by("commodity").iloc[0]
    return f"{top['commodity']} is the largest item, at {percent(top['cost'] / plan.total_cost)} of the cost."


def ration_finding(plan: Plan) -> str:
    ration = plan.ration
    if ration.empty:
        return "The ration is empty."
    whose = f" on {plan.ration_names[0]}" if len(plan.whole.ration_names) > 1 else ""
    mean = "on average " if len(plan.periods) > 1 and not plan.scenario.settings.steady_ration else ""
    lead = f", led by {ration['commodity'].iat[0]}" if len(ration) > 1 else ""
    amount = f"{mean}{number(ration['grams'].sum())} g a day"
    return f"Each person{whose} receives {amount} of {count(len(ration), 'food')}{lead}."


def nutrition_finding(plan: Plan) -> str:
    if short := int((plan.nutrition["shortfall"] > 0).sum()):
        sometimes = " in some months" if len(plan.short_periods) < len(plan.periods) else ""
        return f"The ration falls short on {short} of {count(len(plan.nutrition), 'nutrient')}{sometimes}."
    return "The ration meets every nutrient minimum." if plan.people else ""


def network_finding(plan: Plan) -> str:
    suppliers, hubs = count(plan.purchases["supplier"].nunique(), "supplier"), int((plan.hubs["mt"] > 0).sum())
    if plan is not plan.whole:
        ordered, delivered = (wording.tonnes(table["mt"].sum()) for table in (plan.purchases, plan.deliveries))
        return wording.sentence(
            f"{time_covered(plan)} the plan orders {ordered} from {suppliers}, and delivers {delivered} to the camps."
        )
    through = f"through {count(hubs, 'hub')}" if hubs else "straight to the camps"
    if len(plan.stocks_used):
        suppliers = f"{suppliers} and from stock," if len(plan.purchases) else "stock,"
    return f"The plan moves {wording.tonnes(plan.tonnes)} from {suppliers} {through}."


def sourcing_finding(plan: Plan) -> str:
    purchases = plan.purchases
    by_origin = purchases.groupby("origin")["mt"].sum() / (purchases["mt"].sum() or 1.0)
    if purchases.empty:
        return "No food is bought."
    if list(by_origin.index) == [""]:
        return "The share bought locally is not known, because the suppliers' origins are not given."
    unknown = f"; the origin of {percent(by_origin[''])} is not given" if "" in by_origin else ""
    return f"{percent(by_origin.get('local', 0.0)).capitalize()} of the food, by weight, is bought locally{unknown}."


def worst_fed(plan: Plan) -> Plan:
    """The plan narrowed to the ration and period with the lowest share."""
    if len(plan.baskets) < 2:
        return plan
    lowest = plan.baskets.iloc[int(plan.baskets["share"].round(6).argmin())]
    return plan.during(lowest["period"] or None).on_ration(lowest["ration"])


def _who_is_short(plan: Plan, worst: Plan) -> str:
    if worst is plan:
        return "This plan gives"
    baskets, whose = plan.baskets, f" for {worst.ration_names[0]}" if len(plan.ration_names) > 1 else ""
    if len(plan.periods) < 2:
        return f"The lowest share is{whose}:"
    short = months(baskets["period"][baskets["share"] < 1], plan.periods)
    is_even = not whose and baskets["share"][baskets["share"] < 1].max() < plan.coverage + 5e-4
    return (
        f"In {short} this plan gives"
        if is_even
        else f"Rations are cut in {short}, most{whose} {time_covered(worst)}: to"
    )


def shortfalls(plan: Plan) -> list[str]:
    """What a plan under 100% lacks. Empty for a full one."""
    if plan.is_full:
        return []
    lines, worst = [], worst_fed(plan)
    if plan.coverage < 1:
        share, mean = percent(plan.coverage), percent(worst.mean_coverage)
        judged = f"judged by its least-met minimum; nutrients average {mean}"
        lines.append(f"{_who_is_short(plan, worst)} {share} of a full ration, {judged}.")
    if plan.camps_left_out:
        missed = plan.camp_shares.query("is_left_out")["period"]
        camps = listing(plan.camps_left_out) + (f" in {months(missed, plan.periods)}" if plan.periods else "")
        lines.append(f"No food can reach {camps}, which leaves out {wording.people(plan.people_left_out)}.")
    if plan.nutrients_left_out:
        lines.append(f"Nothing on sale contains {listing(plan.nutrients_left_out, joint='or')}.")
    short = worst.nutrition.query("shortfall > 0")
    gaps = [
        f"{row['nutrient']} {number(row['shortfall'])} {row['unit']}".strip() + f" ({percent(1 - row['coverage'])})"
        for row in short.to_dict("records")
    ]
    if gaps:
        lines.append(f"Short per person per day: {listing(gaps, most=len(gaps))}.")
    elif plan.coverage < 1:
        lines.append("Every nutrient minimum is met, but a minimum for a food or food group is not.")
    return lines


def shortfall_tag(plan: Plan) -> str:
    """A few words for the corner of every slide of a plan under 100%."""
    left_out = [wording.people(plan.people_left_out)] * bool(plan.camps_left_out)
    left_out += [count(len(plan.nutrients_left_out), "nutrient")] * bool(plan.nutrients_left_out)
    parts = [f"{percent(plan.coverage)} of a full ration"] * (plan.coverage < 1)
    return "; ".join(parts + [f"{listing(left_out)} left out"] * bool(left_out))


def assurance(result: Result) -> str:
    """How far a result with a plan can be trusted."""
    if result.status == "optimal" and result.scenario.settings.fixed_ration:
        verdict = "No cheaper way to deliver this ration exists for these figures."
    elif result.status == "optimal":
        best = "No cheaper plan exists" if result.plan and result.plan.is_full else "No plan gives more of the ration"
        verdict = f"{best} for these figures."
    elif result.gap is not None and result.gap < 1:
        verdict = f"The search stopped early: a plan up to {100 * result.gap:.2g}% cheaper may exist."
    else:
        verdict = "The search stopped early: a better plan may exist."
    return f"{verdict} The independent audit {result.plan.audit}." if result.plan else verdict
