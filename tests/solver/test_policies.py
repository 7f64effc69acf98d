"""Each part of format 3, on paper. In `quarter` the camps eat 10 and 30 t in each of three 10-day periods, for 59,700.

A tonne costs 460 at the depot, and 2 to keep there for a period.
"""

import pytest

from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core.scenario.tables import GOALS
from wfp_core.solver.run import Options, find_plan


@pytest.fixture(params=["arc", "path", "auto"])
def solved(request):
    return lambda scenario, goal="least-cost": find_plan(scenario, Options(request.param, goal))


@pytest.fixture
def base(quarter):
    return quarter.in_format(3)


@pytest.fixture
def two_suppliers(base):
    """The local mill is dearer by 100."""
    scenario = with_tables(
        base,
        suppliers="name,origin;Port,international;Mill,local",
        offers="supplier,commodity,price_per_mt;Mill,Maize,500",
    )
    return with_rows(scenario, "routes", "from,to,cost_per_mt;Mill,Depot,50")


def near(values):
    return pytest.approx(values, abs=1e-5)


def test_a_reserve_is_built_kept_and_left_at_the_end(solved, base):
    plan = solved(base.with_settings(reserve_days=5)).plan
    assert plan.total_cost == near(59_700 + 20 * 460 + 3 * 20 * 2)
    assert plan.reserves[["mt", "gap_mt", "days"]].to_numpy().ravel() == near([20, 0, 5] * 3)
    assert plan.cost_by("camp").set_index("camp")["mt"]["Closing reserve"] == near(20)


def test_a_thin_first_month_misses_the_reserve_and_still_has_a_plan(solved, base):
    plan = solved(with_cell(base, "suppliers", 0, "capacity_mt", 50).with_settings(reserve_days=5)).plan
    assert plan.reserves["gap_mt"].tolist() == near([10, 0, 0])
    assert plan.total_cost == near(59_700 + 20 * 460 + 50 * 2)


@pytest.mark.parametrize("goal", GOALS)
def test_the_reserve_gives_way_to_the_budget_before_the_ration_does(solved, base, goal):
    plan = solved(base.with_settings(reserve_days=5, budget=59_700 + 40 * 2 + 10 * 462), goal).plan
    assert plan.is_full
    assert plan.reserves["mt"].tolist() == near([20, 20, 10])


def test_what_a_full_ration_needs_leaves_the_reserve_out(solved, base):
    result = solved(base.with_settings(reserve_days=5, budget=50_000))
    assert (result.status, result.needed) == ("infeasible", near(59_700))


def test_a_light_weight_keeps_only_the_reserve_that_is_eaten_later(solved, base):
    # A missing tonne weighs 40. Keeping one costs 2, but one that is left at the end costs 462.
    plan = solved(base.with_settings(reserve_days=5, reserve_weight=0.1)).plan
    assert plan.reserves["mt"].tolist() == near([20, 20, 0])


def test_a_camp_keeps_its_own_reserve_on_top_of_the_hubs(solved, base):
    scenario = with_cell(with_cell(base, "camps", 0, "reserve_days", 5), "periods", 2, "reserve_days", 1)
    plan = solved(scenario).plan
    assert plan.during("2027-03").closing_stocks.set_index("site")["mt"].to_dict() == near(
        {"Depot": 4, "North camp": 5}
    )
    assert plan.total_cost == near(59_700 + 4 * 462 + 5 * 490 + 3 * 5 * 5)


def test_food_bought_with_cash_needs_no_reserve_and_has_no_loss(solved, base):
    scenario = with_tables(base, retail_prices="camp,commodity,price_per_mt,capacity_mt;South camp,Maize,100,30")
    plan = solved(with_cell(scenario, "commodities", 0, "loss", 0.2).with_settings(reserve_days=4)).plan
    assert plan.cash["mt"].tolist() == near([30] * 3)
    assert plan.reserves["mt"].tolist() == near([5] * 3)
    assert (plan.tonnage.handed_out, plan.tonnage.lost, plan.tonnage.ordered) == near((30, 7.5, 42.5))


def test_stock_is_not_eaten_after_its_date(solved, base):
    plan = solved(with_tables(base, stocks="site,commodity,mt,use_by;Depot,Maize,100,2027-02")).plan
    assert plan.total_cost == near(3 * 1500 + 40 * 2 + 40 * 460)
    assert plan.unused_stock[["mt", "use_by", "why"]].to_numpy().tolist() == [[near(20), "2027-02", "expires"]]


@pytest.mark.parametrize(("use_by", "used"), [("2026-12", 0), ("2027-01", 40), ("2027-03", 120), ("2028-06", 120)])
def test_a_date_may_lie_outside_the_plan(solved, base, use_by, used):
    plan = solved(with_tables(base, stocks=f"site,commodity,mt,use_by;Depot,Maize,130,{use_by}")).plan
    assert plan.tonnage.from_stock == near(used)


def test_the_earliest_date_goes_first(solved, base):
    stocks = "site,commodity,mt,use_by;Depot,Maize,70,;Depot,Maize,40,2027-03;Depot,Maize,40,2027-02"
    plan = solved(with_tables(base, stocks=stocks)).plan
    shipped = plan.proposal.shipped
    assert set(zip(shipped.leaves.tolist(), shipped.use_by.tolist(), strict=True)) == {(0, 1), (1, 2), (2, 3)}
    assert plan.unused_stock[["mt", "use_by"]].to_numpy().tolist() == [[near(30), ""]]


def test_food_of_two_dates_may_pass_on_the_road(solved, base):
    """Only the depot has a store, and only the shed reaches the camps. The depot's own stock must go at once."""
    scenario = with_tables(
        base,
        periods="name,days;2027-01,10;2027-02,10",
        hubs="name,storage_mt;Depot,100;Shed,",
        camps="name,people;South camp,3000",
        routes="from,to,cost_per_mt;Depot,Shed,1;Shed,Depot,1;Shed,South camp,1",
        stocks="site,commodity,mt,use_by;Depot,Maize,30,2027-01;Shed,Maize,30,",
    )
    plan = solved(scenario).plan
    assert plan.total_cost == near(5 * 30)
    assert plan.paths["path"].tolist() == ["Depot > Shed > South camp", "Shed > Depot > Shed > South camp"]


def test_an_offers_lead_replaces_its_suppliers(solved, base):
    slow = with_cell(base, "suppliers", 0, "lead_periods", 1)
    assert solved(slow).status == "infeasible"
    quick = with_tables(slow, offers="supplier,commodity,price_per_mt,lead_periods;Port,Maize,400,0")
    assert solved(quick).plan.purchases["period"].tolist() == ["2027-01", "2027-02", "2027-03"]


def test_the_full_cost(solved, base):
    scenario = with_cell(base, "camps", 0, "distribution_cost_per_mt", 5)
    scenario = scenario.replace(periods=scenario["periods"].assign(fixed_cost=1000))
    plan = solved(scenario.with_settings(other_cost_per_mt=10, direct_support=0.05, indirect_support=0.07)).plan
    added = {"other": 1200, "distribution": 150, "fixed": 3000, "direct_support": 3202.5, "indirect_support": 4707.675}
    assert plan.cost_parts == near({"procurement": 48_000, "transport": 10_500, "handling": 1200, "storage": 0} | added)
    # North camp has a quarter of the tonnes, and so of the fixed costs.
    assert plan.camps["cost"][0] == near((30 * (490 + 10 + 5) + 750) * 1.1235)
    assert plan.spending["cost"].tolist() == near([64_050 * 1.1235 / 3] * 3)


def test_door_to_door_rates_bear_the_full_cost(tiny):
    rates = "path,cost_per_mt;Port > Depot > North camp,100;Port > Depot > South camp,100"
    scenario = with_cell(with_tables(tiny.in_format(3), paths=rates), "camps", 0, "distribution_cost_per_mt", 5)
    plan = find_plan(scenario.with_settings(other_cost_per_mt=10, direct_support=0.1), Options()).plan
    expected = (20 * 400 + 4 * 900 + 24 * (100 + 10 + 10) + 6 * 5) * 1.1
    assert (plan.total_cost, plan.cost_by("camp")["cost"].sum()) == near((expected, expected))


@pytest.mark.parametrize("goal", GOALS)
def test_fixed_costs_are_paid_before_any_food(solved, base, goal):
    scenario = base.replace(periods=base["periods"].assign(fixed_cost=1000))
    assert solved(scenario.with_settings(budget=2999), goal).status == "infeasible"
    if goal != "least-cost":
        assert solved(scenario.with_settings(budget=3000 + 59_700 / 2), goal).plan.coverage == near(0.5)


@pytest.mark.parametrize(
    ("rule", "local"),
    [
        ("origin,min,unit;Local,bought,local,0.25,share", 30),
        ("supplier,max,unit;Spread,bought,Port,0.6,share", 48),
        ("supplier,min,each_period;Contract,bought,Mill,7,yes", 21),
        ("supplier,min,period,until;Contract,bought,Mill,7,2027-02,2027-03", 7),
        ("supplier,min,max;Contract,bought,Port,10,100", 20),
    ],
)
def test_a_rule_costs_the_dearer_tonnes_that_it_calls_for(solved, two_suppliers, rule, local):
    plan = solved(with_tables(two_suppliers, rules=f"name,measure,{rule}")).plan
    assert plan.total_cost == near(59_700 + 100 * local)
    assert (plan.rules["is_at_min"] | plan.rules["is_at_max"]).all()


def test_a_share_of_cash_is_of_what_is_eaten(solved, base):
    scenario = with_tables(
        with_cell(base, "commodities", 0, "loss", 0.2),
        retail_prices="camp,commodity,price_per_mt;South camp,Maize,100",
        rules="name,measure,max,unit;Ceiling,cash,0.25,share",
    )
    assert solved(scenario).plan.rules[["mt", "whole_mt", "amount"]].to_numpy().ravel() == near([30, 120, 0.25])


@pytest.mark.parametrize("goal", GOALS)
def test_a_minimum_that_nothing_counts_towards_leaves_no_plan(solved, two_suppliers, goal):
    closed = with_cell(two_suppliers, "suppliers", 1, "open", False)
    assert solved(with_tables(closed, rules="name,measure,supplier,min;Contract,bought,Mill,5"), goal).plan is None


def test_a_rule_holds_in_a_shortage(solved, two_suppliers):
    scenario = with_cell(two_suppliers, "suppliers", 1, "capacity_mt", 10)
    scenario = with_tables(scenario, rules="name,measure,origin,min,unit;Local,bought,local,0.5,share")
    for goal in GOALS[1:]:
        assert solved(scenario, goal).plan.camp_shares["share"].tolist() == near([0.5] * 6)


def test_a_decided_ration_is_planned_and_is_not_full(solved, base):
    plan = solved(with_tables(base, ration_shares="ration,target,period;General,0.7,2027-02")).plan
    assert plan.baskets["share"].tolist() == [1, 0.7, 1]
    assert plan.total_cost == near(19_900 * 2.7)
    assert (plan.is_full, plan.meets_targets) == (False, True)


@pytest.mark.parametrize("goal", GOALS[1:])
@pytest.mark.parametrize(
    ("mothers", "general"),
    [(0.2, 0.2), (0.3, 0.45), (0.6, 0.5), (1, 0.7)],
    ids=["floors", "one floor", "first", "second"],
)
def test_floors_come_first_and_then_each_priority(solved, base, goal, mothers, general):
    scenario = with_tables(
        with_cell(base, "camps", 0, "ration", "Mothers"),
        ration_shares="ration,target,floor,priority;Mothers,,0.3,1;General,0.8,0.5,2",
    )
    plan = solved(scenario.with_settings(budget=3 * (4900 * mothers + 15_000 * general)), goal).plan
    assert plan.camp_shares["share"].tolist() == near([general] * 3 + [mothers] * 3)
