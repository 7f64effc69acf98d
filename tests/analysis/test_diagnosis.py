import time
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import oracle
from tests.support.effort import tries
from tests.support.networks import random_scenario, seeds
from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import api, solve
from wfp_core.analysis import close, diagnose
from wfp_core.analysis import diagnosis as diagnosis_steps
from wfp_core.analysis.diagnosis import explain
from wfp_core.solver.control import Stopped, Watch
from wfp_core.solver.run import Options, find_plan


def explained(scenario):
    diagnosis = diagnose(solve(scenario))
    assert oracle.least_cost(diagnosis.mended) is not None
    return " ".join(diagnosis.causes + diagnosis.mends)


def cancel_before(monkeypatch, name):
    step = getattr(diagnosis_steps, name)

    def cancelled(compiled, survey, inquiry, **options):
        inquiry.watch.cancel()
        return step(compiled, survey, inquiry, **options)

    monkeypatch.setattr(diagnosis_steps, name, cancelled)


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


def test_a_sum_is_given_where_either_of_two_limits_could_take_the_rest(tiny):
    # 24 t must leave the suppliers, which have 19 between them. Their roads let either make up 2 t for the other.
    scenario = with_tables(
        tiny,
        suppliers="name,capacity_mt,offers_only;Port,3,no;Market,16,yes",
        offers="supplier,commodity,price_per_mt;Market,Maize,300",
        routes="from,to,cost_per_mt,capacity_mt;Port,Depot,50,7;Market,Depot,20,19;Depot,North camp,30;Depot,South camp,40",
    )
    alone, together = diagnose(solve(scenario)).causes
    assert alone in (
        "The supplier Port is short by at least 2 tonnes.",
        "The supplier Market is short by at least 1 tonne.",
    )
    assert together.endswith("are together short by at least 5 tonnes.")


def test_limits_in_a_row_are_each_short(tiny):
    scenario = with_cell(with_cell(tiny, "hubs", 0, "capacity_mt", 20), "routes", 3, "capacity_mt", 17)
    assert diagnose(solve(scenario)).causes == (
        "The hub Depot is short by 4 tonnes.",
        "The route Depot → South camp is short by 1 tonne.",
    )


def test_a_trouble_that_only_a_mend_would_bring_is_mended_but_is_no_cause(tiny):
    # While North camp is cut off, the depot has room for South camp's 18 t. With both it needs 24 t.
    scenario = close(with_cell(tiny, "hubs", 0, "capacity_mt", 20), routes=[("Depot", "North camp")])
    diagnosis = diagnose(solve(scenario))
    assert diagnosis.causes == ("No open route brings food to North camp (1,000 people).",)
    assert diagnosis.mends == (
        "Reopen the route Depot → North camp.",
        "Raise the capacity of the hub Depot from 20 to 24 tonnes.",
    )


def test_a_capacity_and_the_budget_can_both_be_short(tiny):
    # With no capacities, 30 t of the market's maize would still cost 30 * 330 + 1,125 = 11,025. Bounds round down.
    diagnosis = diagnose(solve(with_cell(tiny, "hubs", 0, "capacity_mt", 20), budget=10_000))
    assert diagnosis.causes == (
        "The hub Depot is short by 4 tonnes.",
        "A full ration costs at least 1,020 USD more than the budget of 10,000 USD.",
    )
    assert diagnosis.mends[1:] == ("Raise the budget to 12,380 USD.",)


@pytest.mark.parametrize("goal", ["least-cost", "best-coverage", "fair-shares"])
def test_money_is_named_when_it_is_the_only_trouble(tiny, goal):
    diagnosis = diagnose(solve(tiny, goal=goal, budget=12_000))
    assert diagnosis.causes == ("A full ration costs 12,380 USD, which is 380 USD more than the budget of 12,000 USD.",)
    assert diagnosis.mends == ("Raise the budget to 12,380 USD.",)


def test_a_cancelled_search_raises_and_leaves_nothing_half_done(tiny, monkeypatch):
    result, watch = find_plan(with_cell(tiny, "hubs", 0, "capacity_mt", 20), Options()), Watch()
    with monkeypatch.context() as patch:
        cancel_before(patch, "find_mend")
        with pytest.raises(Stopped):
            explain(result, watch)
    assert diagnose(result).mends == ("Raise the capacity of the hub Depot from 20 to 24 tonnes.",)


def test_the_causes_outlast_a_time_limit_that_stops_the_mend(tiny, monkeypatch):
    cancel_before(monkeypatch, "find_mend")
    assert solve(with_cell(tiny, "hubs", 0, "capacity_mt", 20), time_limit=900).explanation == (
        "The hub Depot is short by 4 tonnes.",
        "The time limit of 900 s ran out before a mend was found.",
    )


def test_the_time_limit_cancels_the_search_for_a_cause(tiny, monkeypatch):
    def until_cancelled(_compiled, _survey, inquiry, **_):
        for _ in range(6000):
            inquiry.raise_if_cancelled()
            time.sleep(0.01)

    result = replace(find_plan(with_cell(tiny, "hubs", 0, "capacity_mt", 20), Options()), seconds=899.9)
    monkeypatch.setattr(diagnosis_steps, "find_causes", until_cancelled)
    assert api.explained(result, time_limit=900).explanation == (
        *result.explanation,
        "The time limit of 900 s ran out before the cause was found.",
    )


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
