"""Each sentence on a shortage holds for every camp and month that it names.

In `quarter`, North camp's 1,000 people eat 10 t a month and South camp's 3,000 eat 30 t. A full ration is 2,100 kcal.
"""

import io

import openpyxl
import pytest
from hypothesis import given

from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import seeds
from tests.support.tables import with_tables
from wfp_core import analysis, solve
from wfp_core.reports.dispatch_workbook import dispatch_bytes
from wfp_core.reports.nourishment import gaps, shortfalls
from wfp_core.wording import months


def fair(scenario, **tables):
    unstored = {"hubs": "name,handling_cost_per_mt;Depot,10", "camps": "name,people;North camp,1000;South camp,3000"}
    return solve(with_tables(scenario, **unstored | tables), goal="fair-shares")


def roads(*rows):
    return ";".join(["from,to,period,capacity_mt", *(f"Depot,{row}" for row in rows)])


def test_a_camp_that_gets_less_is_not_also_counted_with_the_rest(quarter):
    # The hub's 32 t are 80% for all. In February North camp gets 2 t, which leaves South camp all its 30 t.
    result = fair(quarter, hubs="name,capacity_mt;Depot,32", route_changes=roads("North camp,2027-02,2"))
    assert shortfalls(result)[:2] == [
        "The 1,000 people in North camp get 420 kcal a day (20% of the need) in February 2027, because too little can "
        "come through the route Depot → North camp.",
        "The 4,000 people in every camp get 1,680 kcal a day (80% of the need) in January 2027 and March 2027, because "
        "too little can come through the hub Depot.",
    ]


def test_camps_that_are_cut_off_in_different_months_are_told_of_apart(quarter):
    closed = "from,to,period,open;Depot,North camp,2027-01,no;Depot,South camp,2027-03,no"
    assert shortfalls(fair(quarter, route_changes=closed)) == [
        "No food can reach South camp in March 2027, which leaves out 3,000 people.",
        "No food can reach North camp in January 2027, which leaves out 1,000 people.",
    ]


def test_nearly_equal_amounts_are_one_range(quarter):
    result = fair(quarter, route_changes=roads("North camp,2027-01,5", "North camp,2027-02,5.2"))
    assert shortfalls(result)[:-1] == [
        "The 1,000 people in North camp get 1,050 to 1,092 kcal a day (50% to 52% of the need) in January to February "
        "2027, because too little can come through the route Depot → North camp."
    ]


def test_no_camp_is_given_the_cause_of_another(quarter):
    result = fair(quarter, route_changes=roads("North camp,2027-01,5", "South camp,2027-01,15"))
    assert analysis.shortages(result)[["camps", "why"]].to_numpy().tolist() == [
        [(camp,), f"too little can come through the route Depot → {camp}"] for camp in ("South camp", "North camp")
    ]


def test_the_total_does_not_say_that_all_its_camps_are_short_throughout(quarter):
    result = fair(quarter, route_changes=roads("North camp,2027-01,2", "North camp,2027-02,8", "South camp,2027-03,15"))
    assert shortfalls(result)[2] == (
        "In all, 2 camps are short at some time in January to March 2027, with up to 3,000 people short at once."
    )


def test_money_that_is_all_spent_is_short_and_not_late(quarter):
    scenario = with_tables(quarter, periods="name,days,funding;2027-01,10,4975;2027-02,10,9950")
    result = solve(scenario, "arc", goal="fair-shares")
    assert analysis.shortages(result)[["when", "why"]].to_numpy().tolist() == [
        ["January 2027", "the money is short"],
        ["February 2027", "the money is short"],
    ]


def test_the_foods_are_not_blamed_for_a_budget_that_buys_half(quarter):
    [short] = analysis.shortages(solve(quarter, goal="fair-shares", budget=1.5 * 19_900)).to_dict("records")
    assert (round(short["kcal"]), "foods" in short["why"]) == (1050, False)


@tries(15)
@given(seeds)
def test_each_short_caseload_is_in_one_row_that_is_true_of_it(seed):
    result = solve(random_months(seed, tightness=0.3), goal="fair-shares")
    if (plan := result.plan) is None:
        return
    rows = analysis.shortages(result).to_dict("records")
    every = plan.periods
    sets = [[period for at, period in enumerate(every) if bits >> at & 1] for bits in range(1, 2 ** len(every))]
    periods_of = {months(each, every): each for each in sets} | {"": [""]}
    told = [
        ((camp, row["ration"], period), row["share"], row["most_share"])
        for row in rows
        for camp in row["camps"]
        for period in periods_of[row["when"]]
    ]
    short = plan.camp_shares.query("share < 1").set_index(["camp", "ration", "period"])["share"]
    assert sorted(key for key, *_ in told) == sorted(short.index)
    assert all(least <= short[key] <= most for key, least, most in told)


def test_a_nutrient_is_given_at_its_lowest_even_where_energy_is_not(quarter):
    """January has no oil, so no vitamin A. February has the least energy, but its 50 g of oil give all that is needed."""
    result = fair(
        quarter,
        commodities="name;Maize;Oil",
        nutrients="name,unit,min_per_day,priority;Energy,kcal,2100,;Vitamin A,µg,500,important",
        nutrition="commodity,Energy,Vitamin A;Maize,210,0;Oil,210,1000",
        suppliers="name,lead_periods;Port,0;Mill,1",
        offers="supplier,commodity,price_per_mt;Port,Maize,400;Mill,Oil,400",
        routes="from,to,cost_per_mt;Port,Depot,50;Mill,Depot,50;Depot,North camp,30;Depot,South camp,40",
        route_changes=roads("North camp,2027-02,5"),
    )
    assert gaps(result.plan) == ["Vitamin A (0%)", "Energy (50%)"]
    assert shortfalls(result)[-1] == (
        "The ration falls short on Vitamin A (0%) and Energy (50%); each is the lowest in any camp and period."
    )


def test_a_dispatch_sheet_says_whose_figures_it_gives(quarter):
    plan = fair(quarter, route_changes=roads("South camp,2027-02,15")).plan
    book = openpyxl.load_workbook(io.BytesIO(dispatch_bytes(analysis.dispatch_lists(plan), plan)))
    own, whole = book["North camp"]["A2"].value.split(" The rest is about the whole operation, not North camp alone: ")
    assert own == "North camp is not short. A household is 5 people."
    assert whole.startswith("The plan hands out 105 tonnes")
    assert book["South camp"]["A2"].value.startswith("South camp is short in February 2027: its people get 1,050 kcal")


def test_rules_that_allow_no_order_are_blamed_and_not_the_stock_alone(quarter):
    """No tonne is both local and international, so only the 60 t in stock feed people who need 120 t."""
    scenario = with_tables(
        quarter.with_settings(format=3),
        suppliers="name,origin;Port,international;Farm,local",
        routes="from,to,cost_per_mt;Port,Depot,50;Farm,Depot,20;Depot,North camp,30;Depot,South camp,40",
        stocks="site,commodity,mt;Depot,Maize,60",
        rules="name,measure,origin,min,unit;Local,bought,local,0.99,share;Port,bought,international,0.3,share",
    )
    result = solve(scenario, goal="fair-shares")
    assert result.plan.coverage == pytest.approx(0.5)
    [why] = analysis.shortages(result)["why"]
    assert "the rule “" in why
