"""A plan in plain sentences and key figures, worded once for every page and report."""

from wfp_core import wording
from wfp_core.plan.model import Plan
from wfp_core.solver.result import Result
from wfp_core.wording import count, listing, money, number, percent


def key_figures(plan: Plan) -> dict[str, str]:
    currency = plan.scenario.settings.currency
    return {
        "People fed": number(plan.people),
        "Total cost": money(plan.total_cost, currency),
        "Cost per person per day": money(plan.cost_per_person_day, currency),
        "Food delivered": wording.tonnes(plan.tonnes),
    }


def headline(plan: Plan) -> str:
    settings, camps = plan.scenario.settings, plan.scenario["camps"]
    fed = int((camps["people"] > 0).sum()) - len(plan.camps_left_out)
    if not plan.people:
        return "No camp has people to feed."
    ration = "a full ration" if plan.coverage == 1 else f"{percent(plan.coverage)} of a full ration"
    but = f" except for {listing(plan.nutrients_left_out)}" if plan.nutrients_left_out else ""
    return (
        f"{money(plan.total_cost, settings.currency)} gives {wording.people(plan.people)} in {count(fed, 'camp')} "
        f"{ration}{but} for {count(settings.days, 'day')}."
    )


def cost_finding(plan: Plan) -> str:
    if not plan.total_cost:
        return "The plan costs nothing."
    parts = {"Buying food": plan.cost.procurement, "transport": plan.cost.transport, "handling": plan.cost.handling}
    shares = [(name, percent(cost / plan.total_cost)) for name, cost in parts.items()]
    rest = [f"{name} {share}" for name, share in shares[1:] if parts[name]]
    return listing([f"{shares[0][0]} takes {shares[0][1]} of the cost", *rest]) + "."


def dearest_food_finding(plan: Plan) -> str:
    if not plan.total_cost:
        return "No food costs anything."
    top = plan.cost_by("commodity").iloc[0]
    return f"{top['commodity']} is the largest item, at {percent(top['cost'] / plan.total_cost)} of the cost."


def ration_finding(plan: Plan) -> str:
    ration = plan.ration
    if ration.empty:
        return "The ration is empty."
    lead = f", led by {ration['commodity'].iat[0]}" if len(ration) > 1 else ""
    return f"Each person receives {number(ration['grams'].sum())} g a day of {count(len(ration), 'food')}{lead}."


def nutrition_finding(plan: Plan) -> str:
    short = int((plan.nutrition["shortfall"] > 0).sum())
    if short:
        return f"The ration falls short on {short} of {count(len(plan.nutrition), 'nutrient')}."
    return "The ration meets every nutrient minimum."


def network_finding(plan: Plan) -> str:
    suppliers, hubs = plan.purchases["supplier"].nunique(), int((plan.hubs["mt"] > 0).sum())
    through = f"through {count(hubs, 'hub')}" if hubs else "straight to the camps"
    return f"The plan moves {wording.tonnes(plan.tonnes)} from {count(suppliers, 'supplier')} {through}."


def sourcing_finding(plan: Plan) -> str:
    purchases = plan.purchases
    by_origin = purchases.groupby("origin")["mt"].sum() / (purchases["mt"].sum() or 1.0)
    if purchases.empty:
        return "No food is bought."
    if list(by_origin.index) == [""]:
        return "The share bought locally is not known, because the suppliers' origins are not given."
    unknown = f"; the origin of {percent(by_origin[''])} is not given" if "" in by_origin else ""
    return f"{percent(by_origin.get('local', 0.0)).capitalize()} of the food, by weight, is bought locally{unknown}."


def shortfalls(plan: Plan) -> list[str]:
    """What a plan under 100% lacks. Empty for a full one."""
    if plan.is_full:
        return []
    lines = []
    if plan.coverage < 1:
        share, mean = percent(plan.coverage), percent(plan.mean_coverage)
        lines.append(
            f"This plan gives {share} of a full ration, judged by its least-met minimum; nutrients average {mean}."
        )
    if plan.camps_left_out:
        camps = listing(plan.camps_left_out)
        lines.append(f"No food can reach {camps}, which leaves out {wording.people(plan.people_left_out)}.")
    if plan.nutrients_left_out:
        lines.append(f"Nothing on sale contains {listing(plan.nutrients_left_out, joint='or')}.")
    short = plan.nutrition.query("shortfall > 0")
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
