"""Rations that meet the numbers, but that people would not eat or nobody could hand out."""

from collections.abc import Iterator, Mapping

from wfp_core.files import reference
from wfp_core.files.importing.spelling.words import key_of
from wfp_core.plan.model import Plan
from wfp_core.scenario.caseloads import GENERAL
from wfp_core.wording import listing, months, number

# These are rules of thumb, and illustrative.
CRUMB_GRAMS = 2.0
MOST_GRAMS = 1_000.0
MOST_FOODS = 9
OVER_THE_USUAL = 1.25


def ration_cautions(plan: Plan) -> list[str]:
    """For the first basket of each ration that has any."""
    kinds = _kinds(plan)
    found = {}
    for ration, basket, grams in plan.baskets.drop_duplicates("basket")[["ration", "basket", "grams"]].to_numpy():
        is_general = ration == GENERAL or ration not in plan.scenario.array("ration_limits", "ration")
        if ration not in found and (faults := list(_faults(grams, kinds if is_general else {}))):
            whose = f"The ration {ration}" if plan.whole.ration_names[1:] else "This ration"
            is_one_of_several = len(plan.baskets) > 1 and plan.on_ration(ration).ration_varies
            where = f" in {who_gets(plan, basket)}" if is_one_of_several else ""
            found[ration] = f"{whose} may not be eaten or handed out as planned:{where} it has {listing(faults)}."
    return list(found.values())


def who_gets(plan: Plan, basket: int) -> str:
    """`Moyo and Kerfi in May 2027`. It names the camps, or the periods, only if the basket is not for all."""
    shares = plan.camp_shares
    own = shares[shares["basket"] == basket]
    alike = shares[shares["ration"] == own["ration"].iat[0]]
    camps = listing(own["camp"].unique(), 3) if own["camp"].nunique() < alike["camp"].nunique() else ""
    when = months(own["period"], plan.periods) if own["period"].nunique() < alike["period"].nunique() else ""
    return " in ".join(filter(None, (camps, when))) or "some camps and months"


def _kinds(plan: Plan) -> dict[str, str]:
    """Each commodity's built-in food group, known by its own group's name or by its own; otherwise blank."""
    groups = {key_of(name): name for name in reference.reference("food_groups")["name"]}
    built_in = reference.reference("foods").set_index("commodity")["group"].to_dict()
    eaten = plan.scenario["commodities"].set_index("name")["group"][plan.foods["commodity"]]
    return {
        str(food): groups.get(key_of(group)) or built_in.get(reference.likeliest_food(str(food)), "")
        for food, group in eaten.items()
    }


def _faults(grams: Mapping[str, float], kinds: Mapping[str, str]) -> Iterator[str]:
    for group, most in reference.reference("food_groups")[["name", "max_g"]].to_numpy():
        given = sum(amount for food, amount in grams.items() if kinds.get(food) == group)
        if given > OVER_THE_USUAL * most:
            yield f"{number(given)} g of {group.lower()}, where the usual most is {number(most)} g"
    if grams and all(kinds.get(food) not in (None, "", "Cereals") for food in grams):
        yield "no cereal"
    if crumbs := [f"{number(amount)} g of {food}" for food, amount in grams.items() if amount < CRUMB_GRAMS]:
        yield f"only {listing(crumbs, 3)}"
    if len(grams) > MOST_FOODS:
        yield f"{len(grams)} foods"
    if sum(grams.values()) > MOST_GRAMS:
        yield f"{number(sum(grams.values()))} g a day in all"
