"""Sentences must not flatter a plan, or blame the wrong thing."""

import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import analysis, solve
from wfp_core.reports import findings, nourishment, summary
from wfp_core.reports.comparison_findings import comparison_finding
from wfp_core.reports.funding_findings import funding_finding


def bottleneck(scenario, **options):
    result = solve(scenario, goal="best-coverage", **options)
    return findings.main_bottleneck(result, result.plan)


def test_a_poor_basket_is_never_called_a_full_ration(tiny):
    result = solve(analysis.hold_ration(tiny, {"Maize": 300}))
    assert "1,050 kcal a day (50% of the need)" in summary.headline(result.plan)
    assert "protein 24 g (40%)" in nourishment.nutrition_finding(result.plan)
    assert "fixed at a basket" in findings.main_bottleneck(result, result.plan)


def test_the_budget_is_blamed_only_when_it_is_the_cause(tiny):
    assert "4,380 USD more than the budget" in bottleneck(tiny, budget=8000)
    capped = with_tables(
        tiny,
        commodities="name,price_per_mt,min_g;Maize,400,;Beans,,100",
        offers="supplier,commodity,price_per_mt,capacity_mt;Port,Beans,900,1",
    )
    assert bottleneck(capped, budget=8000).startswith("The offer of Beans from Port is short by 3 tonnes.")


def test_a_camp_that_limits_everyones_ration_is_named(chad):
    assert "foods that the ration needs cannot reach Moyo" in bottleneck(analysis.close(chad, ["Goz Beïda hub"]))


def test_a_capacity_of_zero_is_named(tiny):
    assert "Depot → North camp is short by 6 tonnes" in bottleneck(with_cell(tiny, "routes", 2, "capacity_mt", 0))


def test_a_missing_path_is_not_called_a_missing_route(tiny):
    explanation = solve(with_tables(tiny, paths="path,cost_per_mt;Port > Depot > South camp,1")).explanation
    assert explanation[0].startswith("No open path in the paths table brings food to North camp")


def test_what_is_left_out_is_said(tiny):
    before = with_cell(tiny, "nutrition", 0, "Protein", 0)
    after = with_cell(before, "commodities", 1, "price_per_mt", None)
    comparison = analysis.compare(*(solve(each, goal="best-coverage") for each in (before, after)))
    assert comparison_finding(comparison, "It", "before").endswith("and gives no Protein.")
    assert funding_finding(analysis.funding_curve(after), "USD").endswith("That leaves out Protein.")


def test_a_nutrient_with_no_minimum_does_not_raise_the_mean(tiny):
    plan = solve(with_cell(tiny, "nutrients", 1, "min_per_day", 0), goal="best-coverage", budget=4410).plan
    assert plan.mean_coverage == pytest.approx(0.5)
