"""Who eats what."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from wfp_core.arrays import Flags, Floats, pick
from wfp_core.plan import nutrition
from wfp_core.plan.proposal import GRAMS_PER_TONNE, Proposal
from wfp_core.plan.tables.scope import Scope
from wfp_core.scenario.units import kcal_in


class Given(NamedTuple):
    """For each basket. `kcal` and `energy`, its share of the need, are NaN where they are not known.

    `mean` is the mean coverage of the nutrients that count, each capped at its `target`. `lacks_important` is whether
    it misses that for an important minimum that some food on sale could meet.
    """

    share: Floats
    mean: Floats
    kcal: Floats
    energy: Floats
    lacks_important: Flags
    target: Floats


def what_is_given(proposal: Proposal) -> Given:
    """A fixed ration claims only its share of the basket, so it is judged by its essential nutrients too."""
    scenario = proposal.scenario
    count = len(proposal.shares)
    unknown = np.full(count, np.nan)
    target = np.ones(count)
    is_fed = proposal.basket_of >= 0
    target[proposal.basket_of[is_fed]] = proposal.targets[is_fed]
    given = Given(proposal.shares.copy(), target.copy(), unknown, unknown.copy(), np.zeros(count, bool), target)
    content = nutrition.content_per_gram(scenario)
    priority = nutrition.priorities(scenario)
    is_obtainable = ~np.isin(scenario.array("nutrients", "name"), proposal.nutrients_left_out)
    energy = nutrition.macronutrients(scenario).get("energy")
    for ration, name in enumerate(proposal.caseloads.rations):
        own = np.flatnonzero(Scope(proposal).person_days_by_basket(ration))
        wanted = nutrition.requirements(scenario, name)
        supplied = proposal.baskets[own] @ content.T
        minimum = np.nan_to_num(wanted.nutrients.least)
        covered = 1 - nutrition.shortfalls(supplied, minimum) / np.where(minimum > 0, minimum, 1.0)
        if (counts := (minimum > 0) & (priority != "reported")).any():
            given.mean[own] = np.minimum(covered[:, counts], target[own, None]).mean(axis=1)
        is_lacking = nutrition.shortfalls(supplied, minimum * target[own, None]) > 0
        if wanted.is_fixed:
            lowest = np.where(is_lacking, covered, 1.0)[:, priority == "essential"].min(axis=1, initial=1)
            given.share[own] = np.minimum(given.share[own], lowest)
        given.lacks_important[own] = is_lacking[:, is_obtainable & (priority == "important")].any(axis=1)
        if energy is not None:
            given.kcal[own] = supplied[:, energy] * (kcal_in(scenario.array("nutrients", "unit")[energy]) or 1.0)
            given.energy[own] = nutrition.coverage(supplied[:, energy], minimum[energy])
    return given


def mean_basket(scope: Scope) -> Floats:
    """The first ration's grams, as a mean over person-days."""
    person_days = scope.person_days_by_basket(scope.first_ration)
    return person_days / (person_days.sum() or 1.0) @ scope.proposal.baskets


def ration(scope: Scope) -> pd.DataFrame:
    foods = scope.scenario["commodities"]
    grams = mean_basket(scope)
    mt = grams * scope.person_days_by_basket(scope.first_ration).sum() / GRAMS_PER_TONNE
    table = pd.DataFrame({"commodity": foods["name"], "group": foods["group"], "grams": grams, "mt": mt})
    return table[grams > 0].sort_values("grams", ascending=False, kind="stable")


def foods(scope: Scope) -> pd.DataFrame:
    mt = scope.person_days_by_basket() @ scope.proposal.baskets / GRAMS_PER_TONNE
    table = pd.DataFrame({"commodity": scope.scenario["commodities"]["name"], "mt": mt})
    return table[mt > 0].sort_values("mt", ascending=False, kind="stable")


def _first_rations_baskets(scope: Scope, given: Given) -> tuple[Floats, Floats]:
    """The grams of each one that is handed out, and a column of their targets."""
    is_used = scope.person_days_by_basket(scope.first_ration) > 0
    return scope.proposal.baskets[is_used], given.target[is_used, None]


def mean_target(scope: Scope, given: Given) -> float:
    """The first ration's, over person-days."""
    person_days = scope.person_days_by_basket(scope.first_ration)
    targets = given.target[person_days > 0]
    if len(np.unique(targets)) > 1:
        return float(np.average(given.target, weights=person_days))
    return float(targets.min(initial=1.0))


def nutrients(scope: Scope, given: Given) -> pd.DataFrame:
    """For the mean basket. A mean can hide a lean month, so the shortfall is the largest in any, against its target."""
    name = scope.proposal.caseloads.rations[scope.first_ration]
    table = nutrition.nutrient_coverage(scope.scenario, name, mean_basket(scope))
    baskets, target = _first_rations_baskets(scope, given)
    supplied = baskets @ nutrition.content_per_gram(scope.scenario).T
    planned = target * table["minimum"].to_numpy()
    if (target < 1).any():
        table.insert(table.columns.tolist().index("shortfall"), "target", mean_target(scope, given))
    return table.assign(shortfall=nutrition.shortfalls(supplied, planned).max(axis=0, initial=0.0))


def nutrient_gaps(scope: Scope, given: Given) -> pd.DataFrame:
    """The nutrients of which some basket of the first ration misses its target, with the lowest share of those."""
    scenario = scope.scenario
    minimum = nutrition.requirements(scenario, scope.proposal.caseloads.rations[scope.first_ration]).nutrients.least
    baskets, target = _first_rations_baskets(scope, given)
    supplied = baskets @ nutrition.content_per_gram(scenario).T
    is_short = nutrition.shortfalls(supplied, target * minimum) > 0
    lowest = np.where(is_short, nutrition.coverage(supplied, minimum), np.inf).min(axis=0, initial=np.inf)
    table = pd.DataFrame(
        {"nutrient": scenario["nutrients"]["name"], "priority": nutrition.priorities(scenario), "coverage": lowest}
    )
    short = np.flatnonzero(is_short.any(axis=0))
    return table.iloc[short[np.argsort(lowest[short].round(9), kind="stable")]]


def food_shortfalls(scope: Scope, given: Given) -> pd.DataFrame:
    """The first ration's foods and food groups of which some basket misses its target, in the one that lacks most."""
    scenario = scope.scenario
    wanted = nutrition.requirements(scenario, scope.proposal.caseloads.rations[scope.first_ration])
    baskets, target = _first_rations_baskets(scope, given)
    groups = scenario.array("food_groups", "name")
    by_group = baskets @ (scenario.array("commodities", "group")[:, None] == groups)
    of_groups = np.full(len(groups), np.nan) if wanted.is_fixed else wanted.food_groups.least
    planned = target * np.concatenate([wanted.commodities.least, of_groups])
    grams = np.hstack([baskets, by_group])
    lacking = nutrition.shortfalls(grams, planned)
    short = np.flatnonzero(lacking.any(axis=0))
    leanest = lacking[:, short].argmax(axis=0) if len(short) else short
    names = np.concatenate([scenario.array("commodities", "name"), groups])
    return pd.DataFrame({"name": names[short], "minimum": planned[leanest, short], "grams": grams[leanest, short]})


def nutrient_sources(scope: Scope) -> pd.DataFrame:
    name = scope.proposal.caseloads.rations[scope.first_ration]
    return nutrition.nutrient_sources(scope.scenario, name, mean_basket(scope))


def baskets(scope: Scope, given: Given) -> pd.DataFrame:
    """ration, period, basket, people, share, kcal, energy: for each basket that is handed out in a period."""
    fed = scope.fed
    entries = pd.DataFrame({"ration": fed.ration, "period": fed.period, "basket": scope.basket_of_fed})
    table = entries.assign(people=fed.people).groupby(["ration", "period", "basket"], as_index=False).sum()
    return table.assign(
        ration=pd.Index(fed.rations, dtype="str")[table["ration"]],
        period=scope.names_of(table["period"].to_numpy()),
        share=given.share[table["basket"]],
        kcal=given.kcal[table["basket"]],
        energy=given.energy[table["basket"]],
    )


def rations(scope: Scope, given: Given) -> pd.DataFrame:
    table = baskets(scope, given).drop(columns=["kcal", "energy"])
    grams = scope.proposal.baskets[table["basket"]]
    row, food = np.nonzero(grams)
    names = scope.scenario["commodities"]["name"].to_numpy()
    return table.drop(columns="basket").iloc[row].assign(commodity=names[food], grams=grams[row, food])


def camp_shares(scope: Scope, given: Given) -> pd.DataFrame:
    proposal = scope.proposal
    caseloads = proposal.caseloads
    is_short = (given.share < given.target) | given.lacks_important | bool(proposal.nutrients_left_out)
    table = pd.DataFrame(
        {
            "camp": scope.scenario["camps"]["name"].to_numpy()[caseloads.camp],
            "ration": pd.Index(caseloads.rations, dtype="str")[caseloads.ration],
            "period": scope.names_of(caseloads.period),
            "people": caseloads.people,
            "share": pick(given.share, proposal.basket_of, 0.0),
            "kcal": pick(given.kcal, proposal.basket_of, 0.0),
            "energy": pick(given.energy, proposal.basket_of, 0.0),
            "person_days": caseloads.person_days,
            "basket": proposal.basket_of,
            "is_left_out": proposal.basket_of < 0,
            "has_food": np.append(proposal.baskets.any(axis=1), False)[proposal.basket_of],
            "is_short": np.append(is_short, True)[proposal.basket_of] & (proposal.targets > 0),
            "target": proposal.targets,
        }
    )
    return table[scope.covers(caseloads.period)]
