"""A plan in plain sentences and key figures, worded once for every page and report."""

import math

from wfp_core import wording
from wfp_core.plan.cost_parts import PART_LABELS
from wfp_core.plan.measures.tonnage import LABELS
from wfp_core.plan.model import Plan
from wfp_core.reports.nourishment import energy_varies, what_people_get
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.reserves import has_reserve
from wfp_core.solver.goals.stages import MANY_CASELOADS
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, money, months, number, percent

MOST_PARTS_NAMED = 4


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


def people_fed(plan: Plan) -> str:
    """Priorities can leave a whole group with nothing."""
    everyone = number(plan.people)
    fed = everyone if plan.people_with_food == plan.people else f"{number(plan.people_with_food)} of {everyone}"
    return ("up to " if _people_vary(plan) else "") + fed


def on_first_ration(plan: Plan) -> str:
    """` on General`, for figures such as `Plan.kcal` that are the first ration's. Blank if there is no other."""
    return f" on {plan.ration_names[0]}" if plan.ration_names and len(plan.whole.ration_names) > 1 else ""


def energy_label(plan: Plan) -> str:
    return f"Energy a day{on_first_ration(plan)}"


def key_figures(plan: Plan) -> dict[str, str]:
    currency = plan.scenario.settings.currency
    mean = " (mean)" if energy_varies(plan) else ""
    food = food_measure(plan)
    return {
        "People fed": people_fed(plan),
        "Total cost" if plan is plan.whole else "Cost of the food eaten": money(plan.total_cost, currency),
        **({} if math.isnan(plan.kcal) else {energy_label(plan): f"{number(plan.kcal)} kcal{mean}"}),
        "Cost per person per day": money(plan.cost_per_person_day, currency),
        LABELS[food]: wording.tonnes(getattr(plan.tonnage, food)),
    }


def food_measure(plan: Plan) -> str:
    """The measure of all that people get. Food bought with cash is eaten, but never handed out."""
    return "eaten" if plan.scenario.has("retail_prices") else "handed_out"


def issued_measure(plan: Plan) -> str:
    """The measure of the tonnes in `paths`."""
    return "with_losses" if plan.tonnage.lost else food_measure(plan)


def costed_measure(plan: Plan) -> str:
    """The measure of the tonnes in `cost_by`."""
    if not (plan is plan.whole and plan.tonnage.closing_reserve):
        return issued_measure(plan)
    return "with_losses_and_reserve" if plan.tonnage.lost else "with_reserve"


def tonnages(plan: Plan) -> dict[str, float]:
    """By label, the measures that can differ in this scenario. In the simplest, all that is ordered is handed out."""
    scenario = plan.scenario
    has_stores = scenario.has_periods or scenario.has("stocks")
    applies = {
        "ordered": True,
        "from_stock": scenario.has("stocks"),
        "arrived": has_stores,
        "handed_out": True,
        "lost": plan.whole.tonnage.lost > 0,
        "expired": plan.whole.tonnage.expired > 0,
        "by_cash": scenario.has("retail_prices"),
        "in_store": has_stores,
        "unused": plan.whole.tonnage.unused > 0,
    }
    return {LABELS[name]: getattr(plan.tonnage, name) for name in applies if applies[name]}


def headline(plan: Plan) -> str:
    if not plan.people:
        when = f" {time_covered(plan)}" if plan.periods else ""
        return f"No food reaches any camp{when}." if plan.camps_left_out else f"No camp has people to feed{when}."
    ration = what_people_get(plan)
    if plan.nutrients_left_out:
        ration = f"{ration.removesuffix(',')}, with no {listing(plan.nutrients_left_out, joint='or')},"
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
    others = [part for part, cost in plan.cost_parts.items() if cost and part != "procurement"]
    if len(others) > MOST_PARTS_NAMED:
        others = sorted(others, key=plan.cost_parts.__getitem__, reverse=True)[: MOST_PARTS_NAMED - 1]
        left = plan.total_cost - sum(plan.cost_parts[part] for part in ("procurement", *others))
        shares["the rest"] = percent(left / plan.total_cost)
        others.append("the rest")
    rest = [f"{PART_LABELS.get(part, part).lower()} {shares[part]}" for part in others]
    return listing([f"Buying food takes {shares['procurement']} of the cost", *rest]) + "."


def dearest_food_finding(plan: Plan) -> str:
    if not plan.cost_by("commodity")["cost"].any():
        return "No food costs anything."
    top = plan.cost_by("commodity").iloc[0]
    return f"{top['commodity']} is the largest item, at {percent(top['cost'] / plan.total_cost)} of the cost."


def ration_finding(plan: Plan) -> str:
    ration = plan.ration
    if ration.empty:
        return "The ration is empty."
    mean = "on average " if plan.ration_varies else ""
    lead = f", led by {ration['commodity'].iat[0]}" if len(ration) > 1 else ""
    amount = f"{mean}{number(ration['grams'].sum())} g a day"
    return f"Each person{on_first_ration(plan)} receives {amount} of {count(len(ration), 'food')}{lead}."


def network_finding(plan: Plan) -> str:
    tonnage = plan.tonnage
    suppliers = count(plan.purchases["supplier"].nunique(), "supplier")
    orders = f"orders {wording.tonnes(tonnage.ordered)} from {suppliers}" if tonnage.ordered else "orders nothing"
    hands_out = f"hands out {wording.tonnes(tonnage.handed_out)}"
    if plan is not plan.whole:
        brings = f"brings {wording.tonnes(tonnage.arrived)} to the camps"
        return wording.sentence(f"{time_covered(plan)} the plan {listing([orders, brings, hands_out])}.")
    hubs = len(set(plan.flows["from"]) & set(plan.scenario["hubs"]["name"]))
    through = f", through {count(hubs, 'hub')}" if hubs else ""
    takes = [f"takes {wording.tonnes(tonnage.from_stock)} from stock"] if tonnage.from_stock else []
    rest = [f"loses {wording.tonnes(tonnage.lost)}"] if tonnage.lost else []
    if tonnage.closing_reserve:
        rest.append(f"ends with {wording.tonnes(tonnage.closing_reserve)} in reserve")
    if tonnage.ordered and not takes and not rest:
        hands_out = "hands it all out"
    return f"The plan {listing([orders, *takes, hands_out])}{through}.{f' It {listing(rest)}.' if rest else ''}"


def sourcing_finding(plan: Plan) -> str:
    """Of the food eaten, as the cost by supplier is."""
    shares = plan.origins
    if not (bought_from := set(shares) - {"stock", "cash"}):
        return "None of the food is bought from suppliers."
    if bought_from == {""}:
        return "The share bought locally is not known, because the suppliers' origins are not given."
    others = {"stock": "comes from stock", "cash": "is bought with cash", "": "is of an origin that is not given"}
    rest = listing(f"{percent(shares[origin])} {words}" for origin, words in others.items() if origin in shares)
    local = wording.sentence(percent(shares.get("local", 0.0)))
    said = f"{local} of the food, by weight, is bought from local suppliers{rest and '; ' + rest}."
    return f"{said} {_local_orders(plan)}".strip()


def _local_orders(plan: Plan) -> str:
    """A rule counts the tonnes ordered, so the two shares are told apart wherever one could be taken for the other."""
    tonnage = plan.whole.tonnage
    if not (plan.scenario.has("rules") or tonnage.lost or tonnage.closing_reserve) or not plan.tonnage.ordered:
        return ""
    of_orders = percent(plan.local_share_of_orders)
    if of_orders == percent(plan.origins.get("local", 0.0)):
        return ""
    return f"That is of the food eaten; the local share of the tonnes ordered is {of_orders}."


def _has_few_baskets(result: Result) -> bool:
    plan = result.plan
    return bool(
        plan and result.goal == "fair-shares" and not plan.meets_targets and len(plan.camp_shares) > MANY_CASELOADS
    )


def _cheapest_with_reserve(plan: Plan) -> str:
    """A plan with less in reserve may be cheaper, even where this one needs none because it gives cash."""
    if plan.reserves["gap_mt"].any():
        return "The reserve falls short. No cheaper plan comes as close to it, for these figures."
    return "No cheaper plan keeps the reserve, for these figures."


def assurance(result: Result) -> str:
    """How far a result with a plan can be trusted."""
    plan = result.plan
    is_fixed = result.scenario.settings.fixed_ration
    is_cheapest = result.status == "optimal" and plan and (plan.meets_targets or is_fixed)
    if is_cheapest and (result.scenario.figures("grants", "weight", 1.0) < 1).any():
        verdict = "No plan is cheaper when each grant counts at its weight, for these figures."
    elif is_cheapest and plan and has_reserve(result.scenario):
        verdict = _cheapest_with_reserve(plan)
    elif result.status == "optimal" and is_fixed:
        verdict = "No cheaper way to deliver this ration exists for these figures."
    elif result.status == "optimal" and _has_few_baskets(result):
        verdict = "These are the best shares that these baskets allow."
    elif result.status == "optimal":
        more = "follows the priorities better" if result.scenario.has("ration_shares") else "gives more of the ration"
        best = "No cheaper plan exists" if plan and plan.meets_targets else f"No plan {more}"
        verdict = f"{best} for these figures."
    elif result.gap is not None and result.gap < 1:
        gap = f"up to {100 * result.gap:.2g}%"
        is_met = plan and plan.fed_meet_targets
        better = f"a plan {gap} cheaper" if is_met else f"a plan that gives {gap} more of the ration, or costs less,"
        verdict = f"The search stopped early: {better} may exist."
    else:
        verdict = "The search stopped early: a better plan may exist."
    return f"{verdict} A separate recalculation {plan.audit}." if plan else verdict
