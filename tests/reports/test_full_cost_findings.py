"""What is said of money once a plan has losses, a reserve or support costs. `quarter` costs 59,700 for 120 t."""

import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import solve
from wfp_core.analysis import compare, food_alone
from wfp_core.charts.cost_by import cost_by
from wfp_core.charts.style import alt_text
from wfp_core.charts.waterfall import waterfall
from wfp_core.reports import summary
from wfp_core.reports.camp_table import camp_table
from wfp_core.reports.cash_findings import saving_finding
from wfp_core.reports.comparison_findings import comparison_finding


def test_a_comparison_names_each_part_and_the_reserve_that_it_pays_for(quarter):
    comparison = compare(solve(quarter), solve(quarter.with_settings(reserve_days=5, direct_support=0.1)))
    change = {"procurement": 8000, "transport": 1000, "handling": 200, "storage": 120, "direct_support": 6902}
    assert comparison.cost_change == pytest.approx(change)
    assert "Direct support +6,902 USD" in alt_text(waterfall(59_700, change, ("A", "B"), "USD"))
    assert comparison_finding(comparison, "B", "A").endswith("and ends with 20 tonnes in reserve instead of 0.")


def test_the_closing_reserve_is_a_row_beside_the_camps(quarter):
    plan = solve(quarter.with_settings(reserve_days=5)).plan
    # With the storage mixed in, a tonne at the depot costs 460, 460.67 and 460.89 in the three months.
    assert [row[4] for row in camp_table(plan)[1:]] == ["45,047 USD", "14,716 USD", "9,258 USD"]
    assert "Closing reserve 9,258 USD" in alt_text(cost_by(plan, "camp"))


def test_the_local_share_of_the_food_eaten_is_told_from_that_of_the_orders(quarter):
    # Half of what is issued is lost, so the 60 t of stock and the 180 t ordered feed a quarter and three quarters.
    scenario = with_tables(
        quarter.in_format(3), suppliers="name,origin;Port,local", stocks="site,commodity,mt;Depot,Maize,60"
    )
    assert summary.sourcing_finding(solve(with_cell(scenario, "commodities", 0, "loss", 0.5)).plan) == (
        "75% of the food, by weight, is bought from local suppliers; 25% comes from stock. "
        "That is of the food eaten; the local share of the tonnes ordered is 100%."
    )


def test_cash_that_a_rule_asks_for_may_add_to_the_cost(quarter):
    markets = with_tables(quarter, retail_prices="camp,commodity,price_per_mt;South camp,Maize,600")
    plan = solve(with_tables(markets, rules="name,measure,min;Some cash,cash,10")).plan
    assert saving_finding(plan, solve(food_alone(markets))) == "Cash adds 1,000 USD (1.7%) against food alone."
