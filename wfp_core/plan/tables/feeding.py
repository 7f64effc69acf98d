"""Who eats what."""

import numpy as np
import pandas as pd

from wfp_core.arrays import Floats, pick
from wfp_core.plan import nutrition
from wfp_core.plan.proposal import GRAMS_PER_TONNE, Proposal
from wfp_core.plan.tables.scope import Scope


def shares_given(proposal: Proposal) -> tuple[Floats, Floats]:
    """For each basket: its share of a full ration, and its mean coverage of nutrients, each capped at 100%.

    A fixed ration claims only its share of the basket, so it is judged by its nutrients too.
    """
    shares, means = proposal.shares.copy(), np.ones(len(proposal.shares))
    content = nutrition.content_per_gram(proposal.scenario)
    for ration, name in enumerate(proposal.caseloads.rations):
        own = np.flatnonzero(Scope(proposal).person_days_by_basket(ration))
        wanted = nutrition.requirements(proposal.scenario, name)
        is_needed = wanted.nutrients.least > 0
        supplied, minimum = proposal.baskets[own] @ content[is_needed].T, wanted.nutrients.least[is_needed]
        covered = 1 - nutrition.shortfalls(supplied, minimum) / minimum
        if is_needed.any():
            means[own] = covered.mean(axis=1)
        if wanted.is_fixed:
            shares[own] = np.minimum(shares[own], covered.min(axis=1, initial=1.0))
    return shares, means


def mean_basket(scope: Scope) -> Floats:
    """The first ration's grams, as a mean over person-days."""
    person_days = scope.person_days_by_basket(scope.first_ration)
    return person_days / (person_days.sum() or 1.0) @ scope.proposal.baskets


def ration(scope: Scope) -> pd.DataFrame:
    foods, grams = scope.scenario["commodities"], mean_basket(scope)
    mt = grams * scope.person_days_by_basket(scope.first_ration).sum() / GRAMS_PER_TONNE
    table = pd.DataFrame({"commodity": foods["name"], "group": foods["group"], "grams": grams, "mt": mt})
    return table[grams > 0].sort_values("grams", ascending=False, kind="stable")


def foods(scope: Scope) -> pd.DataFrame:
    mt = scope.person_days_by_basket() @ scope.proposal.baskets / GRAMS_PER_TONNE
    table = pd.DataFrame({"commodity": scope.scenario["commodities"]["name"], "mt": mt})
    return table[mt > 0].sort_values("mt", ascending=False, kind="stable")


def nutrients(scope: Scope) -> pd.DataFrame:
    """For the mean basket. A mean can hide a lean month, so the shortfall is the largest in any."""
    proposal = scope.proposal
    name = proposal.caseloads.rations[scope.first_ration]
    table = nutrition.nutrient_coverage(scope.scenario, name, mean_basket(scope))
    baskets = proposal.baskets[scope.person_days_by_basket(scope.first_ration) > 0]
    supplied = baskets @ nutrition.content_per_gram(scope.scenario).T
    return table.assign(shortfall=nutrition.shortfalls(supplied, table["minimum"].to_numpy()).max(axis=0, initial=0.0))


def nutrient_sources(scope: Scope) -> pd.DataFrame:
    name = scope.proposal.caseloads.rations[scope.first_ration]
    return nutrition.nutrient_sources(scope.scenario, name, mean_basket(scope))


def baskets(scope: Scope, shares: Floats) -> pd.DataFrame:
    """ration, period, basket, people, share: for each basket that is handed out in a period."""
    fed = scope.fed
    entries = pd.DataFrame({"ration": fed.ration, "period": fed.period, "basket": scope.basket_of_fed})
    table = entries.assign(people=fed.people).groupby(["ration", "period", "basket"], as_index=False).sum()
    return table.assign(
        ration=pd.Index(fed.rations, dtype="str")[table["ration"]],
        period=scope.names_of(table["period"].to_numpy()),
        share=shares[table["basket"]],
    )


def rations(scope: Scope, shares: Floats) -> pd.DataFrame:
    given = baskets(scope, shares)
    grams = scope.proposal.baskets[given["basket"]]
    row, food = np.nonzero(grams)
    names = scope.scenario["commodities"]["name"].to_numpy()
    return given.drop(columns="basket").iloc[row].assign(commodity=names[food], grams=grams[row, food])


def camp_shares(scope: Scope, shares: Floats) -> pd.DataFrame:
    proposal = scope.proposal
    caseloads = proposal.caseloads
    table = pd.DataFrame(
        {
            "camp": scope.scenario["camps"]["name"].to_numpy()[caseloads.camp],
            "ration": pd.Index(caseloads.rations, dtype="str")[caseloads.ration],
            "period": scope.names_of(caseloads.period),
            "people": caseloads.people,
            "share": pick(shares, proposal.basket_of, 0.0),
            "is_left_out": proposal.basket_of < 0,
        }
    )
    return table[scope.covers(caseloads.period)]
