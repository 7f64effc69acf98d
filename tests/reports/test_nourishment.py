"""Answers that a nutritionist or a field officer would accept."""

import pytest

from tests.support.tables import with_cell, with_tables
from wfp_core import Scenario, analysis, solve, validate
from wfp_core.files import reference
from wfp_core.reports import findings, nourishment, summary
from wfp_core.reports.cautions import ration_cautions

USUAL = {
    "Maize": 420,
    "Split peas": 60,
    "Fortified vegetable oil": 25,
    "Super Cereal": 50,
    "Sugar": 15,
    "Iodised salt": 5,
}


@pytest.fixture(scope="module")
def planned(default_example):
    return solve(default_example)


def test_the_default_ration_can_be_handed_out(planned):
    grams = planned.plan.ration["grams"]
    assert len(grams) <= 7
    assert (grams % 5 == 0).all()
    assert (planned.warnings, ration_cautions(planned.plan)) == ((), [])


def test_an_ordinary_basket_is_headlined_by_its_energy(default_example):
    plan = solve(analysis.hold_ration(default_example, USUAL)).plan
    kcal = 4.2 * 365 + 0.6 * 352 + 0.25 * 884 + 0.5 * 380 + 0.15 * 387
    assert f"{kcal:,.0f} kcal a day" in summary.headline(plan)
    assert "Calcium" in nourishment.nutrition_finding(plan)


def test_a_funding_cut_spares_energy(chad):
    alike = chad.replace(
        nutrients=chad["nutrients"].assign(priority=chad["nutrients"]["priority"].replace("important", ""))
    )
    budget = 0.65 * solve(chad).total_cost
    before, after = (
        solve(each, goal="fair-shares", budget=budget).plan for each in (alike, analysis.protect_energy(alike))
    )
    assert after.kcal > before.kcal > 0.65 * 2100
    assert len(after.baskets) == 1


def test_one_thin_road_starves_nobody_else(default_example):
    row = default_example["routes"]["to"].tolist().index("Daguessa")
    result = solve(with_cell(default_example, "routes", row, "capacity_mt", 10), goal="fair-shares")
    assert result.plan.camp_shares.query("share < 1")["camp"].tolist() == ["Daguessa"]
    assert "12,000 people in Daguessa" in nourishment.shortfalls(result)[0]
    assert "Goz Beïda hub → Daguessa" in nourishment.shortfalls(result)[0]


def test_losing_a_road_loses_only_its_own_camps_food(planned):
    losses = analysis.stress_test(planned, ["routes"]).set_index("name")
    assert losses.loc["Goz Beïda hub → Daguessa", "person_days_lost"] == 12_000 * 30
    assert losses.loc["Goz Beïda hub → Daguessa", "mean_coverage"] == pytest.approx(1 - 12 / 900)
    assert losses.loc["Goz Beïda hub → Moyo", "people_short"] == 11_000
    assert losses["person_days_lost"].is_monotonic_decreasing


def test_a_camp_that_is_out_for_one_month_can_still_lose_the_others(quarter):
    scenario = with_tables(quarter, route_changes="from,to,open,period;Depot,South camp,no,2027-03")
    losses = analysis.stress_test(solve(scenario, goal="fair-shares"), ["routes"]).set_index("name")
    loss = losses.loc["Depot → South camp"]
    assert (loss["person_days_lost"], loss["short_in"]) == (60_000, "January to February 2027")
    assert "3,000 people cannot be reached" in findings.loss_effect(loss, "USD")


def test_a_ration_that_people_would_not_eat_is_warned_of(chad):
    [caution] = ration_cautions(solve(analysis.hold_ration(chad, {"Fortified vegetable oil": 106, "Beans": 1.5})).plan)
    for words in ("106 g of oils", "no cereal", "only 1.5 g of Beans"):
        assert words in caution


@pytest.mark.parametrize("name", reference.ready_rations())
def test_each_ready_ration_has_a_plan_and_no_warning(tiny, name):
    scenario = reference.with_ration(
        Scenario({table: tiny[table] for table in ("suppliers", "hubs", "camps", "routes")}), name
    )
    scenario = scenario.replace(
        commodities=scenario["commodities"].assign(price_per_mt=600), camps=scenario["camps"].assign(ration=name)
    )
    assert validate(scenario) == ()
    assert ration_cautions(solve(scenario).plan) == []
