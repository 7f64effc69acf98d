"""Why stock is unused. In `quarter`, North camp eats 10 t a month and South camp 30 t, and a tonne costs about 500."""

from typing import get_args

import numpy as np
import pytest
from hypothesis import given

from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import seeds
from tests.support.tables import table, with_cell, with_tables
from wfp_core import analysis, solve
from wfp_core.analysis.extra_room import extra_room
from wfp_core.plan.tables.unused import Reasons, Why
from wfp_core.reports.console import as_text

HUBS = "name,handling_cost_per_mt,storage_mt,storage_cost_per_mt;Depot,10,100,2;Shed,0,100,0"
ROUTES = "from,to,cost_per_mt,capacity_mt;Port,Depot,50,;Depot,North camp,30,;Depot,South camp,40,"
IN_THE_SHED = {"hubs": HUBS, "stocks": "site,commodity,mt;Shed,Maize,20"}
RICE = {"stocks": "site,commodity,mt;Depot,Rice,5", "nutrition": "commodity,Energy;Maize,210;Rice,210"}


def unused(scenario, **options):
    rows = solve(scenario, **options).plan.unused_stock
    return [(why, round(mt, 4)) for why, mt in rows[["why", "mt"]].to_numpy()]


@pytest.mark.parametrize(
    ("why", "mt", "tables"),
    [
        ("not_allowed", 5, RICE | {"commodities": "name,price_per_mt,max_g;Maize,400,;Rice,,0"}),
        ("not_chosen", 5, RICE | {"commodities": "name,price_per_mt,portion_g;Maize,400,;Rice,,200"}),
        ("no_route", 20, IN_THE_SHED),
        ("dearer", 20, IN_THE_SHED | {"routes": f"{ROUTES};Shed,North camp,491,"}),
        ("no_room", 20 - 3 * 4, IN_THE_SHED | {"routes": f"{ROUTES};Shed,North camp,489,4"}),
        ("no_store", 2, {"stocks": "site,commodity,mt;South camp,Maize,32"}),
        ("no_room", 30 - 10 - 15, {"stocks": "site,commodity,mt;North camp,Maize,30"}),
        (
            "surplus",
            5,
            {
                "stocks": "site,commodity,mt,period;North camp,Maize,15,2027-03",
                "commodities": "name,price_per_mt,max_g;Maize,400,1000",
            },
        ),
    ],
)
def test_each_reason(quarter, why, mt, tables):
    assert unused(with_tables(quarter, **tables)) == [(why, mt)]


def test_stock_that_the_money_cannot_move(quarter):
    # 300 USD take 2 t to North camp at 30 a tonne, and 6 t to South camp at 40.
    one_month = with_tables(quarter, periods="name,days;2027-01,10", stocks="site,commodity,mt;Depot,Maize,40")
    assert unused(one_month, goal="best-coverage", budget=300) == [("no_money", 32)]


@pytest.mark.parametrize(("storage_cost", "expected"), [(5, [("no_money_to_store", 5)]), (0, [])])
def test_stock_at_a_camp_that_the_money_cannot_keep(quarter, storage_cost, expected):
    """January's 10 t are eaten from stock. The other 5 t must be stored before any money has come."""
    scenario = with_tables(
        quarter,
        periods="name,days,funding;2027-01,10,0;2027-02,10,50000",
        camps=f"name,people,storage_mt,storage_cost_per_mt;North camp,1000,15,{storage_cost};South camp,0,,",
        commodities="name,price_per_mt,max_g;Maize,400,1000",
        stocks="site,commodity,mt;North camp,Maize,15",
    )
    assert unused(scenario) == expected


def test_money_is_not_blamed_where_the_way_is_paid_for_after_more_has_come(quarter):
    """The money runs out in January. The 5 t keep for nothing, and could be moved in February."""
    scenario = with_tables(
        quarter,
        periods="name,days,funding;2027-01,10,0;2027-02,10,50000",
        hubs="name,storage_mt;Depot,100",
        stocks="site,commodity,mt;North camp,Maize,10;South camp,Maize,30",
    )
    plan = solve(scenario).plan
    reasons = Reasons(plan.proposal, plan.paths, np.zeros(4, bool), plan.money.exhausted_in)
    assert plan.money.exhausted_in == ("2027-01",)
    assert reasons.of(table("site,commodity,period;Depot,Maize,2027-01")).tolist() == ["other"]


def test_stock_behind_a_road_that_is_closed_for_good(quarter):
    scenario = with_tables(quarter, **IN_THE_SHED, routes=f"{ROUTES};Shed,North camp,1,")
    assert unused(scenario) == []
    assert unused(analysis.close(scenario, routes=[("Shed", "North camp")])) == [("no_route", 20)]


def test_the_plan_says_what_rolling_forward_will_seem_to_save(quarter):
    result = solve(with_tables(quarter, stocks="site,commodity,mt;South camp,Maize,42"))
    later_months = result.plan.spending["cost"].iloc[1:].sum()
    assert later_months - solve(analysis.roll_forward(result.plan)).total_cost == pytest.approx(12 * 500)
    assert "Room to store 12 tonnes more at South camp would save 6,000 USD." in as_text(result)


def test_no_saving_is_promised_for_a_store_that_costs_more_than_the_food(quarter):
    dear = with_cell(quarter, "camps", 1, "storage_cost_per_mt", 600)
    result = solve(with_tables(dear, stocks="site,commodity,mt;South camp,Maize,42"))
    assert (result.plan.tonnage.unused, extra_room(result)) == (pytest.approx(12), None)


@tries(25)
@given(seeds)
def test_an_optimal_plan_has_a_reason_for_all_that_it_leaves(seed):
    if plan := solve(random_months(seed, tightness=0.05)).plan:
        assert set(plan.unused_stock["why"]) <= set(get_args(Why)) - {"other"}
