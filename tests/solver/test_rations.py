"""Priorities, fair shares, whole rations and cash, on examples that can be checked on paper."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import analysis, load, save, solve, validate
from wfp_core.plan.audit import audit

any_formulation = pytest.mark.parametrize("formulation", ["arc", "path", "auto"])
MARKET = "camp,commodity,price_per_mt,capacity_mt;South camp,Beans,800,2"


def grams(plan):
    return pytest.approx(plan.ration.set_index("commodity")["grams"].to_dict())


def with_protein(tiny, priority):
    return with_cell(tiny.in_format_2(), "nutrients", 1, "priority", priority)


@any_formulation
def test_a_reported_minimum_is_not_enforced(tiny, formulation):
    plan = solve(with_protein(tiny, "reported"), formulation).plan
    assert grams(plan) == {"Maize": 600}
    assert plan.is_full


@any_formulation
def test_an_important_minimum_gives_way_to_energy(tiny, formulation):
    # 24 t of maize alone cost 10,380. Each gram of beans in its place adds 20.
    plan = solve(with_protein(tiny, "important"), formulation, goal="best-coverage", budget=11_380).plan
    assert grams(plan) == {"Maize": 550, "Beans": 50}
    assert (plan.coverage, plan.is_full) == (1, False)


@any_formulation
def test_a_thin_road_holds_down_only_its_own_camp(tiny, formulation):
    thin = with_cell(tiny, "routes", 2, "capacity_mt", 1.5)
    assert solve(thin, formulation, goal="best-coverage").plan.camp_shares["share"].tolist() == pytest.approx(
        [0.25] * 2
    )
    result = solve(thin, formulation, goal="fair-shares")
    assert result.plan.camp_shares["share"].tolist() == pytest.approx([0.25, 1])
    [short] = analysis.shortages(result).to_dict("records")
    assert (short["camps"], short["kcal"]) == (("North camp",), pytest.approx(525))
    assert "Depot → North camp" in short["why"]


@pytest.mark.parametrize(("capacity", "baskets"), [(None, 1), (5.4, 1), (1.5, 2)])
def test_a_short_budget_splits_only_what_a_road_holds_lower_still(tiny, capacity, baskets):
    plan = solve(with_cell(tiny, "routes", 2, "capacity_mt", capacity), goal="fair-shares", budget=6000).plan
    assert len(plan.baskets) == baskets
    assert plan.total_cost == pytest.approx(6000)


def test_the_goal_is_saved_with_the_scenario(tiny, tmp_path):
    save(tiny.with_settings(goal="fair-shares", budget=4410), tmp_path / "a.xlsx")
    scenario = load(tmp_path / "a.xlsx")
    assert (scenario.version, solve(scenario).plan.coverage) == (1, pytest.approx(0.4))
    assert solve(scenario, goal="least-cost").status == "infeasible"


@any_formulation
@pytest.mark.parametrize(
    ("settings", "portion", "ration"),
    [
        ({"max_foods": 1}, None, {"Maize": 750}),
        ({"step_g": 40}, None, {"Maize": 560, "Beans": 80}),
        ({"format": 2}, 110, {"Maize": 490, "Beans": 110}),
        ({"format": 2}, 300, {"Maize": 750}),
    ],
)
def test_whole_rations(tiny, formulation, settings, portion, ration):
    scenario = with_cell(tiny.with_settings(**settings), "commodities", 1, "portion_g", portion)
    assert grams(solve(scenario, formulation).plan) == ration


def test_too_few_foods_is_named_and_mended(tiny):
    capped = with_cell(with_cell(tiny, "commodities", 0, "max_g", 500), "commodities", 1, "max_g", 200)
    diagnosis = analysis.diagnose(solve(capped.with_settings(max_foods=1)))
    assert diagnosis.mends == ("Allow 2 foods.",)
    assert solve(diagnosis.mended).total_cost == pytest.approx(12_380)


def test_a_basket_in_use_need_not_be_in_steps(tiny):
    assert grams(solve(analysis.hold_ration(tiny.with_settings(step_g=5), {"Maize": 333})).plan) == {"Maize": 333}


def test_marginal_values_hold_a_whole_ration_as_it_is(tiny):
    result = solve(tiny.with_settings(step_g=40))
    assert analysis.bottlenecks(result)["saving_per_mt"].tolist() == [pytest.approx(130)]
    assert analysis.limit_costs(result)["saving_per_unit"].tolist() == pytest.approx(
        analysis.limit_costs(solve(tiny))["saving_per_unit"].tolist()
    )


@any_formulation
def test_cash_where_it_is_cheaper(tiny, formulation):
    # A tonne of beans costs 1,000 in kind at South camp, and 800 × 1.1 by cash.
    result = solve(with_tables(tiny, retail_prices=MARKET).with_settings(cash_fee=0.1), formulation)
    assert result.total_cost == pytest.approx(12_380 - 2 * 120)
    south = analysis.transfers(result.plan).iloc[1]
    assert south[["in_kind_mt", "cash_mt", "transfer_per_person", "cash"]].tolist() == pytest.approx(
        [16, 2, 1600 / 3000, 1760]
    )
    assert analysis.flip_prices(result)["flip_price_per_mt"].tolist() == [pytest.approx(1000 / 1.1)]
    assert analysis.pipeline(result.plan)["distribution"].sum() == pytest.approx(22)


def test_in_format_1_the_new_settings_do_nothing_and_say_so(tiny):
    scenario = with_tables(tiny, settings="setting,value;format,1;days,10;max_foods,1")
    assert "has no effect" in str(validate(scenario)[0])
    assert solve(scenario).total_cost == solve(scenario.in_format_2()).total_cost == pytest.approx(12_380)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda tiny: tiny.with_settings(max_foods=1), "portions"),
        (lambda tiny: tiny.with_settings(step_g=40), "portions"),
        (lambda tiny: with_cell(tiny.in_format_2(), "commodities", 1, "portion_g", 110), "portions"),
        (lambda tiny: with_cell(with_protein(tiny, "important"), "nutrients", 1, "min_per_day", 61), "nutrient"),
    ],
)
def test_the_audit_checks_portions_and_priorities(tiny, change, words):
    [failure] = audit(replace(solve(tiny).plan.proposal, scenario=change(tiny))).failures
    assert words in failure


@pytest.mark.parametrize(("column", "value"), [("capacity_mt", 1), ("camp", "North camp")])
def test_the_audit_checks_cash(tiny, column, value):
    proposal = solve(with_tables(tiny, retail_prices=MARKET)).plan.proposal
    changed = with_cell(proposal.scenario, "retail_prices", 0, column, value)
    assert any("Cash" in failure for failure in audit(replace(proposal, scenario=changed)).failures)
    assert np.isfinite(audit(proposal).cost.cash)
