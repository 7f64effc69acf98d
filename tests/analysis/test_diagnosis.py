import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import oracle
from tests.support.effort import tries
from tests.support.networks import random_scenario, seeds
from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import solve
from wfp_core.analysis import close, diagnose


def explained(scenario):
    diagnosis = diagnose(solve(scenario))
    assert oracle.least_cost(diagnosis.mended) is not None
    return " ".join(diagnosis.causes + diagnosis.mends)


def test_closed_road_names_the_camp_and_reopens_only_what_is_needed(tiny):
    text = explained(close(tiny, ["Market"], [("Depot", "North camp")]))
    assert text == "No open route brings food to North camp (1,000 people). Reopen the route Depot → North camp."


def test_camp_with_no_route(tiny, chad):
    assert "leave out Island by setting" in explained(with_rows(tiny, "camps", "name,people;Island,5"))
    assert "Add the route Iriba hub → Newcomers" in explained(
        with_rows(chad, "camps", "name,people,latitude,longitude;Newcomers,5,15.2,22.3")
    )


def test_nutrient_that_nothing_contains(tiny):
    assert "Nothing on sale contains Protein." in explained(
        with_tables(tiny, nutrition="commodity,Energy,Protein;Maize,350,0;Beans,350,0")
    )


def test_hub_short_by_so_many_tonnes(tiny):
    # The lightest ration that gives 2,100 kcal is 600 g, or 24 t.
    assert explained(with_cell(tiny, "hubs", 0, "capacity_mt", 20)) == (
        "The hub Depot is short by 4 tonnes. Raise the capacity of the hub Depot from 20 to 24 tonnes."
    )


def test_limits_that_hold_a_nutrient_down(tiny):
    # 500 g and 80 g hold 40 + 16 g of protein. The other 4 g take 50 g more maize (10%) or 20 g more beans (25%).
    scenario = with_cell(
        with_cell(with_cell(tiny, "commodities", 0, "max_g", 500), "commodities", 1, "max_g", 80),
        "nutrients",
        0,
        "min_per_day",
        100,
    )
    assert explained(scenario) == (
        "The ration needs 60 g of Protein a day, but can give at most 56 g. It is held down by the maximums on "
        "Maize (500 g) and Beans (80 g). Raise the maximum for Maize from 500 g to 550 g a day."
    )


def test_food_that_cannot_reach_a_camp(tiny):
    scenario = with_cell(with_cell(tiny, "commodities", 1, "min_g", 10), "routes", 2, "cost_per_mt", None)
    scenario = with_tables(scenario, route_costs="from,to,commodity,cost_per_mt;Depot,North camp,Maize,30")
    assert "Beans cannot reach every camp (see North camp)" in explained(scenario)


def test_every_cause_is_mended_at_once(tiny):
    scenario = close(with_cell(tiny, "hubs", 0, "capacity_mt", 20), routes=[("Depot", "North camp")]).with_settings(
        budget=12_000
    )
    diagnosis = diagnose(solve(scenario))
    assert len(diagnosis.causes) == 3
    assert "380 USD more than the budget" in diagnosis.causes[2]
    assert solve(diagnosis.mended).total_cost == pytest.approx(12_380)


def test_missing_prices_or_routes_are_not_mended_by_feeding_nobody(tiny):
    unpriced = diagnose(solve(with_tables(tiny, commodities="name;Maize;Beans", offers="supplier")))
    unrouted = diagnose(solve(with_tables(tiny, routes="from")))
    assert unpriced.causes[0].startswith("No food has a price yet.")
    assert (unpriced.mended, unrouted.mended) == (None, None)


def test_a_plan_needs_no_mend(tiny):
    assert diagnose(solve(tiny)).mended is None


@tries(70)
@given(seeds, st.sampled_from([None, 10]))
def test_applying_the_mend_always_gives_a_plan(seed, budget):
    result = solve(random_scenario(seed, tightness=0.5), budget=budget)
    if result.status == "infeasible":
        mended = diagnose(result).mended
        if mended is None:  # only when feeding nobody would be the "mend"
            camps = result.scenario["camps"].query("people > 0")["name"].tolist()
            assert oracle.cut_off_camps(result.scenario) == camps
            return
        assert solve(mended).total_cost == pytest.approx(oracle.least_cost(mended), rel=1e-6, abs=1e-6)
