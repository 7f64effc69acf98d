"""Causes and mends in format 3, on paper. See `quarter` and tests/support/rules.py."""

from dataclasses import replace

import pytest

from tests.support.rules import LOCAL, with_mill
from tests.support.tables import with_cell, with_tables
from wfp_core import solve
from wfp_core.analysis import diagnose, shortages
from wfp_core.analysis.rules.rule import Rule, with_rules
from wfp_core.scenario.tables import GOALS

THE_RULE = "The rule “Local” (at least 30% of tonnes from local suppliers) cannot be met with a full ration"


def told(scenario, goal="least-cost"):
    diagnosis = diagnose(solve(scenario, goal=goal))
    assert solve(diagnosis.mended, goal=goal).plan.meets_targets
    return list(diagnosis.causes), list(diagnosis.mends)


@pytest.mark.parametrize("goal", GOALS)
def test_a_rule_that_a_capacity_defeats_is_eased_to_what_can_be_had(quarter, goal):
    # The mill sells 24 t of the 120, and 30% is 36 t.
    [cause], mends = told(with_mill(quarter, LOCAL, capacity=8), goal)
    assert cause.startswith(
        f"{THE_RULE} within the capacities. With this rule alone: The supplier Mill is short by 12 t"
    )
    assert mends == ["Lower the minimum of the rule “Local” from 30% to 20%."]


def test_a_rule_that_the_budget_defeats(quarter):
    # 1,500 to spare buys 15 t at the mill, and 36 t would take 3,600.
    assert told(with_mill(quarter, LOCAL).with_settings(budget=61_200)) == (
        [
            f"{THE_RULE} within the money. With this rule alone: A full ration costs 63,300 USD, which is 2,100 USD "
            "more than the budget of 61,200 USD."
        ],
        ["Lower the minimum of the rule “Local” from 30% to 12.5%."],
    )


def test_only_the_rules_in_conflict_are_named(quarter):
    rules = LOCAL, Rule("Mill", supplier="Mill", max=30, unit="mt"), Rule("Port", supplier="Port", max=0.9)
    assert told(with_mill(quarter, *rules)) == (
        [
            "The rules “Local” (at least 30% of tonnes from local suppliers) and “Mill” (at most 30 tonnes from Mill) "
            "cannot both be met with a full ration, whatever the capacities and the money."
        ],
        ["Lower the minimum of the rule “Local” from 30% to 25%."],
    )


def test_a_maximum_in_tonnes_is_raised(quarter):
    _, mends = told(with_mill(quarter, Rule("Port", supplier="Port", max=50, unit="mt"), capacity=8))
    assert mends == ["Raise the maximum of the rule “Port” from 50 tonnes to 96 tonnes."]


@pytest.mark.parametrize("goal", GOALS)
def test_a_minimum_in_tonnes_can_leave_every_goal_with_no_plan(quarter, goal):
    scenario = with_mill(quarter, Rule("Contract", supplier="Mill", min=10, unit="mt", each_period=True), capacity=8)
    assert solve(scenario, goal=goal).plan is None
    assert told(scenario, goal)[1] == ["Lower the minimum of the rule “Contract” from 10 tonnes to 8 tonnes."]


def test_a_rule_on_an_origin_that_nobody_has_says_so(quarter):
    [cause], _ = told(with_rules(quarter, [LOCAL]))
    assert cause == f"{THE_RULE}, whatever the capacities and the money. No supplier is marked local."


def test_a_rule_is_not_eased_to_make_up_for_a_budget_that_is_short_anyway(quarter):
    assert told(with_mill(quarter, LOCAL).with_settings(budget=50_000)) == (
        ["A full ration costs 63,300 USD, which is 13,300 USD more than the budget of 50,000 USD."],
        ["Raise the budget to 63,300 USD."],
    )


def test_a_rule_and_the_budget_are_both_mended(quarter):
    causes, mends = told(with_mill(quarter, LOCAL, capacity=8).with_settings(budget=50_000))
    assert causes[0].startswith(f"{THE_RULE} within the capacities.")
    assert causes[1:] == ["A full ration costs at least 9,700 USD more than the budget of 50,000 USD."]
    assert mends == ["Raise the budget to 62,100 USD.", "Lower the minimum of the rule “Local” from 30% to 20%."]


def test_a_rule_hidden_by_a_thin_road_is_named_too(quarter):
    causes, mends = told(with_cell(with_rules(quarter, [LOCAL]), "routes", 2, "capacity_mt", 20))
    assert causes[0].startswith("The route Depot → South camp is short by at least 30 tonnes")
    assert causes[1].startswith(f"{THE_RULE}, whatever the capacities and the money, even once the rest is mended.")
    assert mends[1:] == ["Lower the minimum of the rule “Local” from 30% to 0%."]


def test_a_rule_that_holds_a_shortage_down_is_named(quarter):
    result = solve(with_mill(quarter, LOCAL, capacity=8), goal="fair-shares")
    assert result.plan.coverage == pytest.approx(24 / 36)
    assert all("the rule “Local” allows no more" in why for why in shortages(result)["why"])


@pytest.mark.parametrize("goal", GOALS)
def test_fixed_costs_above_the_money(quarter, goal):
    scenario = with_cell(quarter.in_format(3), "periods", 0, "fixed_cost", 10_000)
    assert told(scenario.with_settings(budget=9_000, direct_support=0.1), goal) == (
        [
            "The fixed costs alone, with their support costs, come to 11,000 USD against a budget of 9,000 USD, so "
            "there is no plan under any goal.",
            "A full ration costs 76,670 USD, which is 67,670 USD more than the budget of 9,000 USD.",
        ],
        ["Raise the budget to 76,670 USD."],
    )


def test_stock_that_expires_too_soon(quarter):
    scenario = with_tables(
        quarter.in_format(3), suppliers="name,open;Port,no", stocks="site,commodity,mt,use_by;Depot,Maize,120,2027-02"
    )
    assert told(scenario) == (
        [
            "The stock of Maize at Depot runs out in March 2027: it is short by 40 tonnes, and no order can bring more "
            "in time. By then, the date has passed on 120 tonnes of that stock.",
            "Stock expires too soon: there would be a full plan if Maize at Depot (use by February 2027) kept longer.",
        ],
        ["Have 40 tonnes more of Maize at Depot in March 2027, from a loan or an earlier order."],
    )


def test_losses_count_in_what_a_road_must_carry(quarter):
    scenario = with_cell(
        with_cell(quarter.in_format(3), "commodities", 0, "loss", 0.25), "routes", 2, "capacity_mt", 30
    )
    assert told(scenario)[1] == [
        "Raise the capacity of the route Depot → South camp from 30 to 40 tonnes in January to March 2027."
    ]


def test_an_offers_own_lead_calls_for_an_earlier_order(quarter):
    scenario = with_tables(quarter.in_format(3), offers="supplier,commodity,price_per_mt,lead_periods;Port,Maize,400,1")
    [cause], mends = told(scenario)
    assert cause.endswith("in January 2027. An order cannot arrive at Depot in time.")
    assert mends == ["Have 40 tonnes more of Maize at Depot in January 2027, from a loan or an earlier order."]


def test_a_plan_that_meets_its_targets_has_no_cause(quarter):
    scenario = with_tables(
        with_cell(quarter, "routes", 2, "capacity_mt", 20), ration_shares="ration,target;General,0.6"
    )
    assert diagnose(solve(scenario)).causes == ()


def test_a_rations_limits_are_judged_at_its_target(quarter):
    # Half a ration is 500 g of maize.
    scenario = with_tables(quarter, ration_shares="ration,target;General,0.5")
    causes, mends = told(with_cell(scenario, "commodities", 0, "max_g", 400))
    assert causes[0].startswith("The target is 50% of a full ration. The ration needs 1,050 kcal of Energy a day, but")
    assert mends == ["Raise the maximum for Maize from 400 g to 500 g a day."]
    enough = with_cell(scenario, "commodities", 0, "max_g", 600).with_settings(budget=1_000)
    assert told(enough)[1] == ["Raise the budget to 29,850 USD."]


def test_a_camp_whose_target_is_nothing_is_not_cut_off(quarter):
    scenario = with_tables(
        quarter,
        route_changes="from,to,open,period;Depot,South camp,no,2027-02",
        ration_shares="ration,target,period;General,0,2027-02",
    )
    assert told(scenario.with_settings(budget=1_000))[1] == ["Raise the budget to 39,800 USD."]


@pytest.mark.parametrize("rules", [(), (LOCAL,), (replace(LOCAL, min=0.9),)])
@pytest.mark.parametrize("limits", [{"budget": 50_000}, {"budget": 61_000}])
def test_the_reserve_changes_no_cause_and_no_mend(quarter, rules, limits):
    scenario = with_cell(with_mill(quarter, *rules, capacity=30), "routes", 2, "capacity_mt", 25)
    scenario = scenario.with_settings(**limits)
    assert told(scenario.with_settings(reserve_days=5)) == told(scenario)
