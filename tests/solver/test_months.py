"""One test for each rule that format 2 adds, on the quarter that can be checked on paper."""

import pytest

from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import Scenario, solve

pytestmark = pytest.mark.parametrize("formulation", ["arc", "path", "auto"])
BASE = 3 * 19_900
RAIN = "from,to,period,open;Depot,North camp,2027-02,no"


def plan_of(scenario, formulation, **options):
    result = solve(scenario, formulation, **options)
    assert result.status == "optimal", result.explanation
    return result.plan


def shares(plan):
    return pytest.approx(plan.baskets["share"].tolist(), abs=1e-6)


@pytest.mark.parametrize(
    ("tables", "extra"),
    [
        ({}, 0),
        ({"caseloads": "camp,people,period,until;North camp,2000,2027-02,2027-03"}, 20 * 490),
        ({"stocks": "site,commodity,mt;Depot,Maize,20;Depot,Maize,30"}, -50 * 460 + 10 * 2),
        ({"stocks": "site,commodity,mt,period;South camp,Maize,99,2027-02"}, -30 * 500),
        ({"route_changes": RAIN}, 10 * 5),
        ({"route_changes": "from,to,period,cost_per_mt;Port,Depot,2027-01,60"}, 40 * 10),
        ({"route_changes": "from,to,period,capacity_mt;Port,Depot,2027-03,25"}, 15 * 2),
        ({"site_changes": "site,period,open;Port,2027-03,no"}, 40 * 2),
        ({"site_changes": "site,period,capacity_mt;Depot,2027-02,30"}, 10 * 2),
        ({"price_changes": "commodity,period,price_per_mt;Maize,2027-01,300"}, -120 * 100 + (80 + 40) * 2),
        (
            {"price_changes": "supplier,commodity,period,price_per_mt,capacity_mt;Port,Maize,2027-01,300,50"},
            -50 * 100 + 10 * 2,
        ),
    ],
)
def test_each_table(quarter, formulation, tables, extra):
    assert plan_of(with_tables(quarter, **tables), formulation).total_cost == pytest.approx(BASE + extra)


def test_an_order_takes_its_own_months_price_and_arrives_after_both_leads(quarter, formulation):
    scenario = with_cell(with_cell(quarter, "suppliers", 0, "lead_periods", 1), "routes", 0, "lead_periods", 1)
    scenario = with_tables(
        scenario,
        stocks="site,commodity,mt;Depot,Maize,80",
        price_changes="commodity,period,price_per_mt;Maize,2027-01,300",
    )
    plan = plan_of(scenario, formulation)
    assert plan.purchases[["period", "arrives", "mt", "cost"]].to_numpy().tolist() == [
        ["2027-01", "2027-03", pytest.approx(40), pytest.approx(12_000)]
    ]
    paid = plan.spending[["procurement", "transport", "handling", "storage"]].to_numpy().round(6).tolist()
    assert paid == [[12_000, 1500, 0, 80], [0, 3500, 0, 0], [0, 1500, 400, 0]]


def test_a_closed_hub_keeps_its_stock(quarter, formulation):
    scenario = with_rows(quarter, "routes", "from,to,cost_per_mt;Port,North camp,900;Port,South camp,900")
    scenario = with_tables(
        scenario, stocks="site,commodity,mt;Depot,Maize,80", site_changes="site,period,open;Depot,2027-01,no"
    )
    assert plan_of(scenario, formulation).total_cost == pytest.approx(40 * 1300 + 2 * 1500 + 120 * 2)


def test_stock_works_in_one_period_and_the_rest_is_reported(tiny, formulation):
    plan = plan_of(with_tables(tiny, stocks="site,commodity,mt;Depot,Beans,30"), formulation)
    assert plan.total_cost == pytest.approx(6 * 30 + 18 * 40)
    assert plan.unused_stock[["site", "commodity", "mt"]].to_numpy().tolist() == [["Depot", "Beans", pytest.approx(6)]]


def test_stock_at_a_camp_counts_beside_door_to_door_paths(tiny, formulation):
    rates = "path,cost_per_mt;Port > Depot > North camp,80;Port > Depot > South camp,90"
    scenario = with_tables(
        with_cell(tiny, "suppliers", 1, "open", "no"), paths=rates, stocks="site,commodity,mt;North camp,Maize,5"
    )
    plan = plan_of(scenario, formulation)
    assert plan.total_cost == pytest.approx(12_380 + 12 * 130 - 5 * 490)
    assert plan.cost_by("camp")["mt"].sum() == pytest.approx(24)


def test_funding_holds_back_an_early_bargain(quarter, formulation):
    scenario = with_tables(quarter, price_changes="commodity,period,price_per_mt;Maize,2027-01,300")
    # January's own food costs 15,900. Each tonne bought ahead costs 362 there and then, and saves 98.
    scenario = with_cell(with_cell(scenario, "periods", 0, "funding", 15_900 + 3620), "periods", 1, "funding", 1e6)
    assert plan_of(scenario, formulation).total_cost == pytest.approx(BASE - 40 * 100 - 10 * 98)


def test_late_funding_is_shared_over_the_months_before_it(quarter, formulation):
    scenario = with_cell(with_cell(quarter, "periods", 0, "funding", 19_900), "periods", 2, "funding", 1e6)
    assert solve(scenario, formulation).status == "infeasible"
    assert shares(plan_of(scenario, formulation, goal="best-coverage")) == [0.5, 0.5, 1]


def test_a_camp_is_left_out_only_of_the_months_that_nothing_reaches_it(quarter, formulation):
    scenario = with_tables(quarter, route_changes="from,to,period,open;Depot,South camp,2027-02,no")
    plan = plan_of(scenario, formulation, goal="best-coverage")
    assert plan.camp_shares.query("share == 0")[["camp", "period"]].to_numpy().tolist() == [["South camp", "2027-02"]]
    assert plan.total_cost == pytest.approx(BASE - 30 * 500)
    assert [plan.during(period).is_full for period in plan.periods] == [True, False, True]


def test_a_steady_ration_gives_up_a_months_bargain(quarter, formulation):
    scenario = with_tables(
        with_cell(with_cell(quarter, "hubs", 0, "storage_mt", None), "camps", 0, "storage_mt", None),
        commodities="name,price_per_mt;Maize,400;Rice,500",
        nutrition="commodity,Energy;Maize,210;Rice,210",
        price_changes="commodity,period,price_per_mt;Rice,2027-02,300",
    )
    assert plan_of(scenario, formulation).total_cost == pytest.approx(BASE - 40 * 100)
    assert plan_of(scenario.with_settings(steady_ration=True), formulation).total_cost == pytest.approx(BASE)


def test_a_ration_with_its_own_limits_holds_only_what_they_name(tiny, formulation):
    scenario = with_tables(
        tiny,
        caseloads="camp,ration,people;North camp,Schools,500",
        ration_limits="ration,kind,name,min;Schools,nutrient,Energy,700;Schools,commodity,Beans,",
    )
    plan = plan_of(scenario, formulation)
    assert plan.baskets["grams"].tolist() == [
        pytest.approx({"Maize": 500, "Beans": 100}),
        pytest.approx({"Beans": 200}),
    ]
    assert plan.total_cost == pytest.approx(12_380 + 1 * 990)


def test_sailco(formulation):
    """Winston's Sailco problem, with boats as tonnes. IBMDecisionOptimization/docplex-examples publishes 78,450."""
    scenario = with_tables(
        Scenario().with_settings(format=2, days=1),
        periods="name;1;2;3;4",
        suppliers="name,capacity_mt;Regular,40;Overtime,",
        offers="supplier,commodity,price_per_mt;Regular,Boat,400;Overtime,Boat,450",
        hubs="name,storage_mt,storage_cost_per_mt;Yard,1000,20",
        camps="name,people;Buyers,0",
        caseloads="camp,period,people;Buyers,1,40000;Buyers,2,60000;Buyers,3,75000;Buyers,4,25000",
        stocks="site,commodity,mt;Yard,Boat,10",
        routes="from,to,cost_per_mt;Regular,Yard,0;Overtime,Yard,0;Yard,Buyers,0",
        commodities="name;Boat",
        nutrients="name,min_per_day;Weight,1000",
        nutrition="commodity,Weight;Boat,100",
    )
    assert plan_of(scenario, formulation).total_cost == pytest.approx(78_450)
