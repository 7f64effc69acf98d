"""The donor budget, on paper and in random scenarios."""

import pytest
from hypothesis import given

from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import random_policies
from tests.support.tables import with_cell, with_tables
from wfp_core import solve
from wfp_core.reports import summary
from wfp_core.reports.budget_findings import stock_value_finding
from wfp_core.reports.budget_tables import budget_tables


def assert_adds_up(plan):
    budget = plan.donor_budget
    total = pytest.approx(budget.total.to_dict(), rel=1e-6, abs=1e-6)
    assert budget.total["total"] == pytest.approx(plan.total_cost)
    assert sum(budget.total[line.id] for line in budget.lines if not line.is_sum) == pytest.approx(plan.total_cost)
    assert budget.by_period.sum(axis=1).to_dict() == total
    assert (budget.by_ration.sum(axis=1) + budget.closing_reserve + budget.unshared).to_dict() == total


def test_on_paper(quarter):
    # Each month 40 t are eaten and 10 t lost, and the plan ends with 25 t at the depot: 175 t in all.
    scenario = with_tables(
        quarter.with_settings(direct_support=0.05, indirect_support=0.07, other_cost_per_mt=20, reserve_days=5),
        periods="name,days,fixed_cost;2027-01,10,1000;2027-02,10,1000;2027-03,10,1000",
        camps="name,people,distribution_cost_per_mt;North camp,1000,8;South camp,3000,12",
        commodities="name,price_per_mt,loss;Maize,400,0.2",
    )
    plan = solve(scenario).plan
    budget = plan.donor_budget
    lines = {
        "food": 175 * 400,
        "transport": 175 * 50 + 37.5 * 30 + 112.5 * 40,
        "storage_and_handling": 175 * 10 + 3 * 25 * 2,
        "distribution": 37.5 * 8 + 112.5 * 12,
        "other": 175 * 20,
        "fixed": 3000,
    }
    operational = sum(lines.values())
    sums = {"operational": 1, "direct_support": 0.05, "direct": 1.05, "indirect_support": 0.0735, "total": 1.1235}
    assert budget.total.to_dict() == pytest.approx(lines | {line: by * operational for line, by in sums.items()})
    assert budget.by_period.loc["food"].tolist() == pytest.approx([75 * 400, 50 * 400, 50 * 400])
    assert budget.closing_reserve["food"] == pytest.approx(25 * 400)
    assert budget.per_person["total"] == pytest.approx(1.1235 * operational / 4000)
    assert plan.camps["mt"].tolist() == pytest.approx([30, 90])
    assert_adds_up(plan)


def test_rations_in_one_camp_share_each_food_by_what_they_eat(quarter):
    scenario = with_tables(
        quarter.with_settings(direct_support=0.1),
        caseloads="camp,ration,people;North camp,General,1000;North camp,Half,1000;South camp,General,3000",
        ration_limits="ration,kind,name,min;Half,commodity,Maize,500",
    )
    budget = solve(scenario).plan.donor_budget
    assert budget.by_ration.loc["total"].to_dict() == pytest.approx({"General": 1.1 * 59_700, "Half": 1.1 * 15 * 490})
    assert budget.per_person_by_ration["Half"] == pytest.approx(1.1 * 15 * 490 / 1000)


def test_door_to_door_paths_with_losses(tiny):
    paths = "path,cost_per_mt;Port > Depot > North camp,70;Port > Depot > South camp,90"
    plan = solve(
        with_cell(with_tables(tiny.with_settings(direct_support=0.1), paths=paths), "commodities", 0, "loss", 0.1)
    ).plan
    assert plan.camps["mt"].sum() == pytest.approx(plan.tonnage.handed_out)
    assert_adds_up(plan)


def test_a_plan_that_feeds_nobody_still_has_its_fixed_costs(quarter):
    scenario = with_cell(quarter.in_format(3), "periods", 0, "fixed_cost", 500)
    plan = solve(scenario, goal="best-coverage", budget=500).plan
    assert plan.donor_budget.unshared["total"] == 500
    assert summary.dearest_food_finding(plan) == "No food costs anything."
    assert_adds_up(plan)


def test_a_subtotal_that_would_repeat_a_line_is_left_out(tiny):
    lines = solve(tiny.with_settings(indirect_support=0.07)).plan.donor_budget.lines
    assert [line.id for line in lines if line.is_sum] == ["operational", "total"]
    assert budget_tables(solve(tiny).plan) == []


def test_stock_is_valued_beside_the_budget(quarter):
    scenario = with_tables(
        quarter,
        commodities="name,price_per_mt,min_g;Maize,400,;Oil,1500,10;Salt,,5",
        nutrition="commodity,Energy;Maize,210;Oil,0;Salt,0",
        offers="supplier,commodity,price_per_mt;Port,Maize,350",
        stocks="site,commodity,mt;Depot,Maize,40;Depot,Oil,1.2;Depot,Salt,0.6",
    )
    plan = solve(scenario).plan
    assert plan.donor_budget.total["food"] == pytest.approx(80 * 350)
    assert plan.donor_budget.stock.value == pytest.approx(40 * 350 + 1.2 * 1500)
    assert stock_value_finding(plan) == (
        "The plan also uses 41.8 tonnes of stock, worth 15,800 USD, which is not in the total. It is valued at the "
        "mean price that this plan pays for each food, or for Oil at the lowest price quoted, without transport. "
        "That leaves out Salt, for which no price is given."
    )


@tries(30)
@given(seeds)
def test_every_breakdown_adds_up(seed):
    if plan := solve(random_policies(seed), goal="best-coverage").plan:
        assert_adds_up(plan)
        assert plan.camps["mt"].sum() == pytest.approx(plan.tonnes, rel=1e-6, abs=1e-6)
        by_month = sum(plan.during(period).total_cost for period in plan.periods or [None])
        rest = plan.donor_budget.closing_reserve["total"] + plan.donor_budget.unshared["total"]
        assert not plan.periods or by_month + rest == pytest.approx(plan.total_cost, rel=1e-6, abs=1e-6)
