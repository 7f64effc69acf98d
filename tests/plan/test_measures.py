"""The named measures, against sums on paper. In `quarter`, North camp eats 10 t a month and South camp 30 t."""

from dataclasses import asdict

import pytest
from hypothesis import given

from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import seeds
from tests.support.rations import with_cash
from tests.support.tables import with_cell, with_tables
from wfp_core import analysis, solve
from wfp_core.charts.camp_colours import bands_for
from wfp_core.charts.ration_by_period import ration_by_period
from wfp_core.charts.stock_levels import stock_levels
from wfp_core.reports import nourishment, summary
from wfp_core.reports.camp_table import camp_table
from wfp_core.reports.pipeline_findings import spending_finding
from wfp_core.reports.story import Story


@pytest.fixture(scope="module")
def plan(quarter):
    """South camp cannot keep 2 t of its stock, and North camp stores February's food in January."""
    stocks = "site,commodity,mt;Depot,Maize,25;South camp,Maize,32"
    rain = "from,to,period,open;Depot,North camp,2027-02,no"
    return solve(with_tables(quarter, stocks=stocks, route_changes=rain)).plan


@pytest.mark.parametrize(
    ("period", "ordered", "from_stock", "arrived", "handed_out", "in_store"),
    [
        ("2027-01", 0, 55, 20, 40, 5 + 10 + 2),
        ("2027-02", 25, 0, 30, 40, 2),
        ("2027-03", 40, 0, 40, 40, 2),
        (None, 65, 55, 90, 120, 2),
    ],
)
def test_tonnage(plan, period, ordered, from_stock, arrived, handed_out, in_store):
    expected = {"ordered": ordered, "from_stock": from_stock, "arrived": arrived, "handed_out": handed_out}
    expected |= {"by_cash": 0, "in_store": in_store, "unused": 2, "lost": 0, "expired": 0, "closing_reserve": 0}
    assert asdict(plan.during(period).tonnage) == pytest.approx(expected)


def test_unused_stock_is_in_store_but_is_no_closing_stock(plan):
    assert plan.closing_stocks.groupby("site")["mt"].sum().to_dict() == pytest.approx({"Depot": 5, "North camp": 10})
    assert plan.in_store.query("site == 'South camp'")["mt"].tolist() == pytest.approx([2, 2, 2])
    assert analysis.pipeline(plan)["closing_held"].tolist() == pytest.approx([17, 2, 2])
    for site, expected in ((None, [17, 2, 2]), ("South camp", [2, 2, 2])):
        layers = [trace.y for trace in stock_levels(plan, site).data]
        assert list(map(sum, zip(*layers, strict=True))) == pytest.approx(expected)


@tries(20)
@given(seeds)
def test_no_tonne_vanishes(seed):
    scenario = with_cash(random_months(seed), seed)
    if plan := solve(scenario, goal="best-coverage").plan:
        tonnage = plan.tonnage
        there = tonnage.ordered + scenario["stocks"]["mt"].sum()
        assert tonnage.handed_out + tonnage.in_store == pytest.approx(there, rel=1e-5, abs=1e-6)
        assert tonnage.eaten == pytest.approx(plan.tonnes, rel=1e-5, abs=1e-6)
        assert plan.unused_stock["mt"].sum() == pytest.approx(tonnage.unused)
        for site in (None, *scenario.names(("hubs", "camps")).iloc[[0, -1]]):
            report = analysis.pipeline(plan, site)
            leaving = report["dispatches" if "dispatches" in report else "distribution"]
            left = (report["opening_held"] + report["arrivals"] - leaving).tolist()
            assert report["closing_held"].tolist() == pytest.approx(left, abs=1e-5 * (1 + there))


def test_a_rolled_plan_opens_with_what_was_in_store_and_receives_what_was_on_its_way(quarter):
    slow = with_cell(quarter, "routes", 2, "lead_periods", 1)
    plan = solve(with_tables(slow, stocks="site,commodity,mt;South camp,Maize,30;Depot,Maize,45")).plan
    rolled = solve(analysis.roll_forward(plan)).plan
    # Of the depot's 45 t, January eats 10 t and sends 30 t on their way to South camp.
    assert plan.during("2027-01").tonnage.in_store == pytest.approx(5)
    assert analysis.pipeline(rolled)["opening_held"].iat[0] == pytest.approx(5)
    assert [each.during("2027-02").tonnage.arrived for each in (plan, rolled)] == pytest.approx([40, 40])


def test_the_local_share_is_that_of_the_cost_table(quarter):
    scenario = with_tables(
        quarter,
        suppliers="name,origin,lead_periods;Port,international,1;Market,local,",
        offers="supplier,commodity,price_per_mt;Market,Maize,900",
        routes="from,to,cost_per_mt;Port,Depot,50;Market,Depot,50;Depot,North camp,30;Depot,South camp,40",
        stocks="site,commodity,mt;Depot,Maize,10",
    )
    # January eats 10 t of stock and 30 t from the market. It also orders 40 t from the port, for February.
    january = solve(scenario).plan.during("2027-01")
    shares = january.sources.set_index("supplier")["share_of_food"].to_dict()
    assert shares == pytest.approx({"Market": 0.75, "Stock on hand": 0.25})
    assert summary.sourcing_finding(january) == (
        "75% of the food, by weight, is bought from local suppliers; 25% comes from stock."
    )


@pytest.mark.parametrize(
    ("budget", "funding", "available", "words"),
    [
        (60_000, "", 60_000, "59,700 USD of its budget of 60,000 USD."),
        (None, "90000", 90_000, "59,700 USD of 90,000 USD in funding."),
        (70_000, "90000", 70_000, "of 70,000 USD available (the budget is 70,000 USD and the funding 90,000 USD)."),
        (59_700, "90000", 59_700, "nothing is left to spend at the end of March 2027."),
    ],
)
def test_spending_is_set_against_the_budget_and_the_funding(quarter, budget, funding, available, words):
    funded = with_tables(quarter, periods=f"name,days,funding;2027-01,10,{funding};2027-02,10,;2027-03,10,")
    plan = solve(funded, budget=budget).plan
    assert (plan.money.spent, plan.money.available) == pytest.approx((3 * 19_900, available))
    assert plan.spending["available_so_far"].tolist() == [available] * 3
    assert spending_finding(plan).endswith(words)


def test_a_ration_with_no_nutrient_minimums_is_not_said_to_meet_them(quarter):
    scenario = with_tables(
        quarter,
        camps="name,people,ration;North camp,1000,Top-up",
        routes="from,to,cost_per_mt,capacity_mt;Port,Depot,50,;Depot,North camp,30,1.5",
        ration_limits="ration,kind,name,min,max;Top-up,commodity,Maize,200,200",
    )
    story = Story(solve(scenario, goal="best-coverage"))
    said = " ".join([*story.shortfalls, *story.summary, *(each.title for each in story.messages(600, 400))])
    assert "too little Maize (150 g of 200 g)" in said
    assert "315 kcal a day (75% of a full ration)" in said
    assert "meets every" not in said


def test_a_share_of_nothing_with_full_energy_is_never_called_no_food(tiny):
    scenario = with_tables(
        tiny,
        commodities="name,price_per_mt,min_g;Maize,400,;Beans,,100",
        offers="supplier,commodity,price_per_mt,capacity_mt;Port,Beans,900,0",
    )
    result = solve(scenario, goal="best-coverage")
    plan = result.plan
    # Protein takes 750 g of maize, which give 2,625 kcal.
    assert (plan.coverage, plan.worst_off.kcal) == pytest.approx((0, 2625))
    assert "get 2,625 kcal a day (125% of the need) but not every minimum" in nourishment.shortfalls(result)[0]
    assert [row[2] for row in camp_table(plan)[1:]] == ["100% of energy"] * 2
    bands = bands_for(plan, "share")
    assert {bands.legend[band][0] for band in bands.band} == {"Some minimums missed"}
    assert analysis.pipeline(plan).set_index("commodity")["shortfall"].to_dict() == pytest.approx(
        {"Maize": 0, "Beans": 4}
    )


def test_several_baskets_in_a_month_are_drawn_as_their_mean(quarter):
    thin = with_tables(quarter, route_changes="from,to,period,capacity_mt;Depot,South camp,2027-02,15")
    plan = solve(thin, goal="fair-shares").plan
    assert ration_by_period(plan).data[0].y == pytest.approx((1000, (1000 + 3 * 500) / 4, 1000))
    assert plan.leanest[["camp", "need_met"]].to_numpy().tolist() == [
        ["South camp", pytest.approx(0.5)],
        ["North camp", 1],
    ]
    assert "It falls short on Energy (50%); each is the lowest in any" in nourishment.nutrition_finding(plan)


def test_a_camp_that_is_short_by_different_amounts_is_told_of_once(quarter):
    roads = "from,to,period,capacity_mt;Depot,South camp,2027-02,24;Depot,South camp,2027-03,15"
    worst, in_all, _ = nourishment.shortfalls(solve(with_tables(quarter, route_changes=roads), goal="fair-shares"))
    assert "3,000 people in South camp get 1,050 kcal a day (50% of the need) in March 2027" in worst
    assert in_all == "In all, 3,000 people in 1 camp are short in February to March 2027."
