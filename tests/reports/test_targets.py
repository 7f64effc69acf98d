"""A ration is short only of its target. In `quarter` a full one is 1,000 g, at 14,700 in the north and 45,000 south."""

import pytest

from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import analysis, solve
from wfp_core.analysis.idle_food import find_faults, hungry_people
from wfp_core.charts.camp_colours import bands_for
from wfp_core.charts.nutrition import nutrition
from wfp_core.reports import findings, nourishment, summary
from wfp_core.reports.camp_table import camp_table
from wfp_core.solver.control import Watch


@pytest.fixture(scope="module")
def planned(quarter):
    return with_tables(quarter, ration_shares="ration,target;General,0.6")


def legend(plan):
    bands = bands_for(plan, "share")
    return [bands.legend[band][0] for band in bands.band]


@pytest.mark.parametrize("goal", ["least-cost", "best-coverage", "fair-shares"])
def test_a_ration_at_its_target_is_as_planned(planned, goal):
    result = solve(planned, goal=goal)
    plan = result.plan
    assert (
        "35,820 USD gives 4,000 people in 2 camps 1,260 kcal a day (60% of the need; planned at 60%)"
        in summary.headline(plan)
    )
    assert (nourishment.shortfalls(result), len(analysis.shortages(result)), hungry_people(result)) == ([], 0, 0)
    assert nourishment.verdict(plan) == "No camp is short of its target: the ration is planned at 60%."
    assert nourishment.nutrition_finding(plan).endswith(
        "planned at 60%, and meets that share of every nutrient minimum."
    )
    assert plan.nutrition[["coverage", "target", "shortfall"]].iloc[0].tolist() == pytest.approx([0.6, 0.6, 0])
    assert [row[2] for row in camp_table(plan)[1:]] == ["Planned at 60%"] * 2
    assert legend(plan) == ["Smaller ration, as planned"] * 2
    assert "short" not in nutrition(plan).to_json()
    assert summary.assurance(result).startswith("No cheaper plan exists")
    assert not analysis.pipeline(plan)["shortfall"].any()


def test_a_ration_under_its_target_is_short_of_that(planned):
    result = solve(planned, goal="fair-shares", budget=0.45 * 59_700)
    assert nourishment.shortfalls(result)[0] == (
        "The 4,000 people in every camp get 945 kcal a day (45% of the need; short of the 60% target), because the "
        "money is short."
    )
    assert result.plan.nutrition["shortfall"].tolist() == pytest.approx([0.15 * 2100])
    assert nourishment.shortfall_tag(result.plan) == "Down to 45% of the energy need, against a target of 60%"
    assert analysis.pipeline(result.plan)["shortfall"].tolist() == pytest.approx([0.15 * 40] * 3)


def test_a_planned_ration_that_is_too_dear_is_not_called_full(planned):
    assert (
        solve(planned, budget=30_000).explanation[0].startswith("The planned ration costs 35,820 USD, which is 5,820")
    )


def test_those_left_out_lack_only_their_target_in_each_month(quarter):
    scenario = with_tables(
        quarter,
        ration_shares="ration,target,period;General,0.5,2027-02",
        route_changes="from,to,open;Depot,South camp,no",
    )
    plan = solve(scenario, goal="fair-shares").plan
    assert analysis.pipeline(plan)["shortfall"].tolist() == pytest.approx([30, 15, 30])
    assert nourishment.gaps(plan) == []


def test_a_small_planned_ration_does_not_hide_a_larger_one_that_is_short(quarter):
    scenario = with_tables(
        quarter,
        camps="name,people;North camp,1000;South camp,0",
        caseloads="camp,ration,people;North camp,Mothers,1000",
        ration_shares="ration,target,priority;General,0.3,1;Mothers,,2",
    )
    plan = solve(scenario, goal="fair-shares", budget=(0.3 + 0.7) * 14_700).plan
    assert (camp_table(plan)[1][2], legend(plan)) == ("70% of energy", ["50 to 80% of energy"])
    assert nourishment.shortfall_tag(plan) == "Down to 70% of the energy need"
    assert plan.worst_off.in_words == "630 kcal a day (30% of the need; planned at 30%)"


def test_a_group_that_gets_nothing_is_not_counted_as_fed(quarter):
    scenario = with_tables(
        with_cell(quarter, "camps", 0, "ration", "Mothers"), ration_shares="ration,priority;General,2"
    )
    plan = solve(scenario, goal="fair-shares", budget=7350).plan
    assert summary.key_figures(plan)["People fed"] == "1,000 of 4,000"
    assert "0% to 50% of their energy need" in summary.headline(plan)
    assert "those on General get no food" in nourishment.group_findings(plan)[0]


def test_a_minimum_costs_only_the_share_of_it_that_is_planned(planned):
    assert analysis.limit_costs(solve(planned))["saving_per_percent"].tolist() == pytest.approx([358.2])


def test_the_search_for_what_holds_food_back_keeps_the_targets(planned):
    thin = with_rows(planned, "route_changes", "from,to,capacity_mt;Depot,North camp,3")
    [fault] = find_faults(solve(thin, goal="best-coverage"), solve(thin, goal="fair-shares").plan, Watch())
    assert fault.intake.mean_kcal == pytest.approx((630 + 3 * 1260) / 4)


@pytest.mark.parametrize("minimum", ["60,mt", "0.5,share"])
def test_a_loss_that_makes_a_rule_impossible_names_it(quarter, minimum):
    scenario = with_tables(
        with_rows(quarter, "routes", "from,to,cost_per_mt;Mill,Depot,50"),
        suppliers="name;Port;Mill",
        offers="supplier,commodity,price_per_mt;Mill,Maize,500",
        rules=f"name,measure,supplier,min,unit,max;Cap,bought,Port,,mt,500;Contract,bought,Mill,{minimum},",
    )
    losses = analysis.stress_test(solve(scenario), ["suppliers"])
    assert findings.stress_finding(losses, "USD").endswith(
        "without it, “Contract” cannot be kept; with that set aside, the cost falls by 6,000 USD."
    )
    assert losses[["name", "people_short", "extra_cost"]].to_numpy().tolist() == [
        ["Mill", 0, pytest.approx(-6000)],
        ["Port", 0, pytest.approx(6000)],
    ]


def test_a_loss_that_takes_only_the_reserve_says_so(quarter):
    scenario = with_tables(
        with_rows(quarter, "routes", "from,to,cost_per_mt;Mill,Depot,60").with_settings(reserve_days=5),
        suppliers="name,capacity_mt;Port,40;Mill,",
    )
    losses = analysis.stress_test(solve(scenario), ["suppliers"])
    assert findings.stress_finding(losses, "USD").endswith(
        f"the cost falls by {20 * 470 + 3 * 20 * 2:,} USD, with up to 20 tonnes more missing from the reserve."
    )
