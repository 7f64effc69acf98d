"""The pipeline report, what is placed ahead, and rolling forward."""

import numpy as np
import pytest
from hypothesis import given

from tests.support import oracle
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import seeds
from tests.support.tables import with_cell, with_tables
from wfp_core import analysis, solve, validate
from wfp_core.reports import pipeline_findings
from wfp_core.reports.comparison_findings import comparison_finding
from wfp_core.reports.month_tables import order_calendar
from wfp_core.scenario.problems import errors

RAIN = "from,to,period,open;Depot,North camp,2027-02,no"


def lines(report, *names):
    return [report[name].round(6).tolist() for name in names]


@pytest.fixture(scope="module")
def plan(quarter):
    return solve(
        with_tables(quarter, stocks="site,commodity,mt;Depot,Maize,25;South camp,Maize,32", route_changes=RAIN)
    ).plan


def test_the_operation(plan):
    # South camp has no store, so 2 t of its stock are left. The depot's 25 t feed North camp for two months and a half.
    report = analysis.pipeline(plan)
    assert lines(report, "opening_stock", "arrivals", "requirement", "distribution") == [
        [57, 15, 0],
        [0, 25, 40],
        [40] * 3,
        [40] * 3,
    ]
    assert lines(report, "shortfall", "unused", "closing_stock") == [[0] * 3, [2, 0, 0], [15, 0, 0]]


def test_one_site(plan):
    camp, hub = analysis.pipeline(plan, "North camp"), analysis.pipeline(plan, "Depot")
    assert lines(camp, "opening_stock", "arrivals", "distribution", "closing_stock") == [
        [0, 10, 0],
        [20, 0, 10],
        [10] * 3,
        [10, 0, 0],
    ]
    assert lines(hub, "opening_stock", "arrivals", "dispatches", "closing_stock") == [
        [25, 5, 0],
        [0, 25, 40],
        [20, 30, 40],
        [5, 0, 0],
    ]
    with pytest.raises(ValueError, match="no hub or camp 'Port'"):
        analysis.pipeline(plan, "Port")


def test_a_months_cost_is_that_of_the_food_eaten_in_it(plan):
    assert plan.during("2027-01").total_cost == pytest.approx(10 * 30)
    assert plan.during("2027-02").total_cost == pytest.approx(10 * (30 + 5) + 5 * 2 + 25 * 460 + 30 * 40)
    with pytest.raises(ValueError, match="no period 'May'"):
        plan.during("May")


def test_what_is_placed_ahead_and_what_to_order(plan):
    placed = analysis.prepositioning(plan)
    assert placed.round(6).to_numpy().tolist() == [
        ["February 2027", "Depot → North camp", "North camp", "Maize", "2027-01", 10]
    ]
    assert order_calendar(plan).flat.round(6).to_numpy().tolist() == [["Port", "Maize", 0, 25, 40]]


def test_the_first_break_and_its_cause(quarter):
    result = solve(
        with_tables(quarter, route_changes="from,to,period,open;Depot,South camp,2027-02,no"), goal="best-coverage"
    )
    report = analysis.pipeline(result.plan)
    assert lines(report, "requirement", "distribution", "shortfall") == [[40] * 3, [40, 10, 40], [0, 30, 0]]
    assert pipeline_findings.break_finding(result.plan, report, analysis.diagnose(result).earliest).startswith(
        "The pipeline first breaks in February 2027, 30 tonnes short, because no open route brings food to South camp"
    )


def test_a_set_scale_is_short_only_of_what_is_missing(tiny):
    scale = with_tables(
        tiny,
        commodities="name,price_per_mt,min_g,max_g;Maize,400,500,500;Beans,,100,100",
        offers="supplier,commodity,price_per_mt,capacity_mt;Port,Beans,900,2",
    )
    report = analysis.pipeline(solve(scale, goal="best-coverage").plan)
    assert lines(report, "requirement", "shortfall") == [[20, 4], [0, 2]]


def test_the_year_places_food_before_the_rains(year):
    placed = analysis.prepositioning(solve(year).plan).groupby("site")["mt"].sum()
    assert placed["Daguessa"] == pytest.approx(500)
    assert placed["Goz Amer"] > 42_000 * 92 * 500 / 1e6


@tries(20)
@given(seeds)
def test_every_pipeline_balances(seed):
    if plan := solve(random_months(seed), goal="best-coverage").plan:
        for site in (None, *plan.scenario.names(("hubs", "camps")).iloc[[0, -1]]):
            report = analysis.pipeline(plan, site)
            leaving = report["dispatches" if "dispatches" in report else "distribution"] + report["unused"]
            there = report["opening_stock"] + report["arrivals"]
            assert np.allclose(there - leaving, report["closing_stock"], atol=1e-5 * (1 + there.sum()))


def test_roll_forward_carries_stock_orders_and_money(quarter):
    scenario = with_tables(
        with_cell(quarter, "suppliers", 0, "lead_periods", 1),
        stocks="site,commodity,mt;Depot,Maize,50",
        periods="name,days,funding;2027-01,10,50000;2027-02,10,;2027-03,10,7",
        caseloads="camp,people,period,until;North camp,1000,2027-01,2027-03;South camp,3000,2027-01,",
    )
    rolled = analysis.roll_forward(solve(scenario).plan)
    assert rolled["stocks"][["site", "mt", "period"]].to_numpy().tolist() == [
        ["Depot", 10, ""],
        ["Depot", 30, "2027-02"],
    ]
    assert rolled["periods"]["funding"].tolist() == [50_000 - 1500 - 10 * 2 - 30 * 460, 7]
    assert rolled["caseloads"][["camp", "period", "until"]].to_numpy().tolist() == [
        ["North camp", "2027-02", "2027-03"]
    ]
    longer = analysis.roll_forward(solve(rolled.with_settings(budget=1e6)).plan, add_month=True)
    assert longer["periods"]["name"].tolist() == ["2027-03", "2027-04"]
    assert longer["caseloads"]["until"].tolist() == ["2027-04"]
    assert longer.settings.name == "Two camps on paper, from March 2027"


@tries(30)
@given(seeds)
def test_the_rest_of_a_plan_still_works_after_rolling_forward(seed):
    plan = solve(random_months(seed, tightness=0.05), time_limit=60).plan
    if plan and len(plan.periods) > 1:
        rolled = analysis.roll_forward(plan)
        assert not errors(validate(rolled))
        assert oracle.least_cost(rolled) <= plan.spending["cost"].iloc[1:].sum() * (1 + 1e-6) + 1e-4


@pytest.fixture(scope="module")
def depot_closed_in_february(tiny):
    return with_tables(analysis.plan_by_month(tiny, "2027-01", 3), site_changes="site,open,period;Depot,no,2027-02")


def february_shortfall(scenario):
    plan = solve(scenario, goal="best-coverage").plan.during("2027-02")
    assert plan.coverage == plan.mean_coverage == 0
    return analysis.pipeline(plan).set_index("commodity")["shortfall"].to_dict()


def test_a_month_with_no_food_lacks_the_usual_basket(depot_closed_in_february):
    # 4,000 people for 28 days, at 500 g and 100 g. The market's cheap maize is too little to change that.
    assert february_shortfall(depot_closed_in_february) == pytest.approx({"Maize": 56, "Beans": 11.2})


def test_a_month_with_no_food_has_a_shortfall_even_if_no_full_ration_exists(depot_closed_in_february):
    capped = with_tables(depot_closed_in_february, commodities="name,price_per_mt,max_g;Maize,400,300;Beans,900,100")
    # The caps give two thirds of the energy, so a full ration is 450 g and 150 g.
    assert february_shortfall(capped) == pytest.approx({"Maize": 50.4, "Beans": 16.8})


def test_a_month_with_no_food_is_no_plain_saving(tiny, depot_closed_in_february):
    scenarios = analysis.plan_by_month(tiny, "2027-01", 3), depot_closed_in_february
    comparison = analysis.compare(*(solve(each, goal="best-coverage") for each in scenarios))
    assert "leaves 4,000 people without food in February 2027" in comparison_finding(comparison, "It", "today")
    assert analysis.funding_curve(scenarios[1])["left_out"][0] == "North camp and South camp in February 2027"


def test_a_ration_with_all_its_energy_that_can_never_be_full_lacks_no_tonnes_but_is_short(tiny):
    # 600 g of maize give all the energy and 48 g of the 60 g of protein.
    plan = solve(
        with_tables(tiny, commodities="name,price_per_mt,max_g;Maize,400,600;Beans,900,0"), goal="best-coverage"
    ).plan
    report = analysis.pipeline(plan)
    assert lines(report, "distribution", "shortfall") == [[24], [0]]
    assert pipeline_findings.break_finding(plan, report, "").endswith("The plan is short: some minimums not met.")
