"""Food that best coverage leaves unused, on a network small enough for paper.

North camp has 1,000 people and South camp 3,000. A month is 10 days, and every food gives 2.1 kcal a gram, so a full
ration is 1,000 g a day: 10 t a month for North camp and 30 t for South camp.
"""

import pytest

from tests.support.reading import Pages, html_text
from tests.support.tables import with_cell, with_tables
from wfp_core import save, solve
from wfp_core.analysis import diagnose
from wfp_core.analysis.funding import funding_curve, lies_above
from wfp_core.analysis.idle_food import find_faults
from wfp_core.analysis.intake import intake_of
from wfp_core.cli import main
from wfp_core.reports.funding_findings import funding_finding
from wfp_core.reports.idle_food_findings import fair_shares_finding, fault_finding, idle_food_notes
from wfp_core.reports.story import Story
from wfp_core.solver.control import Stopped, Watch


@pytest.fixture(scope="module")
def stocked(quarter):
    """All 120 t that are needed lie in the depot, and nothing can be bought."""
    return with_tables(
        quarter,
        suppliers="name,open;Port,no",
        hubs="name,storage_mt;Depot,200",
        camps="name,people;North camp,1000;South camp,3000",
        stocks="site,commodity,mt;Depot,Maize,120",
    )


@pytest.fixture(scope="module")
def thin_road(stocked):
    """North camp can get a quarter of its food."""
    return with_cell(stocked, "routes", 1, "capacity_mt", 2.5)


def both(scenario):
    return solve(scenario, goal="best-coverage"), solve(scenario, goal="fair-shares").plan


def faults_of(result, fair):
    return [
        ([rule.name or rule.kind for rule in fault.rules], round(fault.intake.mean, 4))
        for fault in find_faults(result, fair, Watch())
    ]


def test_one_basket_for_all_camps(thin_road):
    result, fair = both(thin_road)
    assert idle_food_notes(result) == [
        "Best coverage leaves 90 tonnes of stock unused, with 4,000 people short of food. "
        "Plan for fair shares to see whether it can reach them."
    ]
    # 7.5 t at 30 and 22.5 t at 40, against 7.5 t and 90 t.
    assert fair_shares_finding(result.plan, fair) == (
        "Under fair shares people would get on average 1,706 kcal a day instead of 525 kcal a day, and the worst off "
        "525 kcal a day, as now. It would hand out 97.5 tonnes instead of 30 tonnes, putting 67.5 tonnes of the unused "
        "stock to use, and cost 3,825 USD instead of 1,125 USD."
    )
    assert fault_finding(result.plan, find_faults(result, fair, Watch())) == (
        "What holds food back is one basket for all camps: without that, best coverage gives on average 1,706 kcal a "
        "day."
    )


def test_a_setting_that_changes_nothing_is_not_blamed(thin_road):
    innocent = with_cell(thin_road, "commodities", 0, "min_g", 100).with_settings(steady_ration=True)
    assert faults_of(*both(innocent)) == [(["one basket"], 0.8125)]


def test_rations_with_limits_of_their_own_are_split_too(thin_road):
    schools = with_tables(
        thin_road,
        caseloads="camp,people,ration,period;South camp,1000,School,;South camp,2000,,2027-02",
        ration_limits="ration,kind,name,min;School,nutrient,Energy,210;School,commodity,Maize,100",
    )
    # Of 14,000 person-months, North camp's 3,000 get a quarter and the rest get all.
    assert faults_of(*both(schools)) == [(["one basket"], round((750 + 11_000) / 14_000, 4))]


def test_a_cut_off_camp_or_a_short_budget_holds_nothing_back(stocked, quarter):
    cut_off = solve(with_tables(stocked, route_changes="from,to,open;Depot,North camp,no"), goal="best-coverage")
    assert cut_off.plan.unused_stock["mt"].sum() == pytest.approx(30)
    assert idle_food_notes(cut_off) == []
    result, fair = both(quarter.with_settings(budget=30_000))
    assert (idle_food_notes(result), faults_of(result, fair)) == ([], [])
    assert fair_shares_finding(result.plan, fair) == "Fair shares would not give people noticeably more."


def test_the_funding_curve_understates_fair_shares_only_where_food_is_held_back(thin_road, quarter):
    for scenario, is_above in ((thin_road, True), (quarter.with_settings(budget=30_000), False), (quarter, False)):
        assert lies_above(solve(scenario, goal="fair-shares").plan, funding_curve(scenario)) == is_above


def test_only_best_coverage_is_remarked_on(thin_road):
    assert [idle_food_notes(solve(thin_road, goal=goal)) for goal in ("least-cost", "fair-shares")] == [[], []]


def test_those_left_out_count_in_the_intake(stocked):
    plan = solve(with_tables(stocked, route_changes="from,to,open;Depot,North camp,no"), goal="best-coverage").plan
    assert intake_of(plan) == pytest.approx((0, 0.75, 0, 1575))


def test_the_command_line_names_the_setting_and_the_gain(thin_road, tmp_path, capsys):
    save(thin_road, tmp_path / "thin.zip")
    arguments = ["solve", str(tmp_path / "thin.zip"), "--goal", "best-coverage"]
    assert main(arguments) == 0
    fault, gain = capsys.readouterr().out.splitlines()[-2:]
    assert fault.startswith("Best coverage leaves 90 tonnes of stock unused, with 4,000 people short of food. What ")
    assert "one basket for all camps" in fault
    assert "on average 1,706 kcal a day instead of 525" in gain
    assert main([*arguments, "--time-limit", "900"]) == 0
    assert capsys.readouterr().out.endswith("Plan for fair shares to see whether it can reach them.\n")


def test_food_held_back_is_told_of_though_no_stock_is_unused(quarter, tmp_path, capsys):
    save(with_cell(quarter, "routes", 1, "capacity_mt", 2.5), tmp_path / "thin.zip")
    arguments = [str(tmp_path / "thin.zip"), "--goal", "best-coverage"]
    gain = "on average 1,706 kcal a day instead of 525"
    assert main(["solve", *arguments]) == 0
    fault, gained = capsys.readouterr().out.splitlines()[-2:]
    assert fault.startswith("Best coverage holds back food that could reach hungry people. What holds food back is one")
    assert gain in gained
    for limit, words in (([], gain), (["--time-limit", "900"], "A plan for fair shares may feed people better.")):
        assert main(["report", arguments[0], str(tmp_path / "brief.html"), *arguments[1:], *limit]) == 0
        assert words in html_text((tmp_path / "brief.html").read_text("utf-8"))


def test_nothing_is_said_of_fair_shares_where_only_money_is_short(quarter, tmp_path, capsys):
    save(quarter.with_settings(budget=30_000, goal="best-coverage"), tmp_path / "poor.zip")
    assert main(["solve", str(tmp_path / "poor.zip")]) == 0
    assert capsys.readouterr().out.splitlines()[-1].startswith("Solved in")
    assert main(["report", str(tmp_path / "poor.zip"), str(tmp_path / "brief.html")]) == 0
    assert "Best coverage holds" not in (brief := html_text((tmp_path / "brief.html").read_text("utf-8")))
    assert "may feed people better" not in brief


def test_the_funding_headline_leads_with_a_plan_that_lies_above_the_curve(thin_road):
    # One basket moves 7.5 t at 30 and 22.5 t at 40. Fair shares moves 7.5 t and 90 t.
    one_basket = (
        "With one basket for all camps, no budget buys more than 25% of a full ration in the leanest month, "
        "which costs 1,125 USD."
    )
    own = (
        "Under fair shares, 3,825 USD gives people on average 1,706 kcal a day, and the worst off 525 kcal a day "
        "(25% of the need)."
    )
    curve = funding_curve(thin_road)
    assert funding_finding(curve, "USD") == one_basket
    story = Story(solve(thin_road, goal="fair-shares"), funding_curve=curve)
    assert story.messages(600, 400)[-1].title == f"{own} {one_basket}"
    assert f"{own} {one_basket}" in Pages(thin_road.with_settings(goal="fair-shares")).open("funding")


def test_the_cause_is_the_one_ration_where_each_month_could_have_its_own(stocked):
    """January has only the maize in stock, which nothing can store. Beans come from February on."""
    two_foods = with_tables(
        stocked,
        commodities="name;Maize;Beans",
        nutrition="commodity,Energy;Maize,210;Beans,210",
        suppliers="name,lead_periods;Port,1",
        offers="supplier,commodity,price_per_mt;Port,Beans,100",
        hubs="name;Depot",
        stocks="site,commodity,mt;Depot,Maize,40",
    )
    assert solve(two_foods).status == "optimal"
    cause = diagnose(solve(two_foods.with_settings(steady_ration=True))).causes[0]
    assert cause.startswith("The ration must be the same in every camp and month, but not all its foods can reach ")


def test_the_search_can_be_cancelled(thin_road):
    result, fair = both(thin_road)
    watch = Watch()
    watch.cancel()
    with pytest.raises(Stopped):
        find_faults(result, fair, watch)
    assert fault_finding(result.plan, ()) == "No setting could be shown to be at fault."


def test_a_steady_ration_spreads_one_lean_month(stocked):
    late = with_tables(stocked, stocks="site,commodity,mt,period;Depot,Maize,10,2027-01;Depot,Maize,80,2027-02")
    assert faults_of(*both(late.with_settings(steady_ration=True))) == [(["steady ration"], 90 / 120)]


def test_each_setting_that_is_enough_alone_is_named(stocked):
    rains = with_tables(stocked, route_changes="from,to,capacity_mt,period;Depot,North camp,2.5,2027-02")
    assert faults_of(*both(rains.with_settings(steady_ration=True))) == [
        (["one basket"], (7.5 + 90) / 120),
        (["steady ration"], (40 + 10 + 40) / 120),
    ]


def test_coarse_steps_are_blamed_before_the_road(stocked):
    """The road carries 900 g a person, which steps of 500 g cut to 500."""
    coarse = with_cell(stocked, "routes", 1, "capacity_mt", 9).with_settings(step_g=500)
    assert faults_of(*both(coarse)) == [(["portions"], 0.9)]


def test_settings_that_hold_food_back_only_together_are_named_together(stocked):
    """Each month one camp's road carries a quarter of its food, so neither change alone lifts anyone."""
    roads = (
        "from,to,capacity_mt,period;"
        "Depot,North camp,2.5,2027-01;Depot,South camp,7.5,2027-02;Depot,North camp,2.5,2027-03"
    )
    result, fair = both(with_tables(stocked, route_changes=roads).with_settings(steady_ration=True))
    assert faults_of(result, fair) == [(["steady ration", "one basket"], (32.5 + 17.5 + 32.5) / 120)]
    assert "the Steady ration setting together with one basket for all camps: without" in fault_finding(
        result.plan, find_faults(result, fair, Watch())
    )


def test_the_minimum_of_a_food_that_runs_out_is_named_and_no_other(stocked):
    """Only January has pulses. Best coverage gives it a full ration, and leaves too little maize for the rest."""
    few_beans = with_tables(
        stocked,
        commodities="name,group;Maize,Cereals;Beans,Pulses",
        food_groups="name,min_g;Cereals,400;Pulses,100",
        nutrition="commodity,Energy;Maize,210;Beans,210",
        stocks="site,commodity,mt;Depot,Maize,56;North camp,Beans,1;South camp,Beans,3",
    )
    result, fair = both(few_beans)
    assert faults_of(result, fair) == [(["Pulses"], 60 / 120)]
    assert "is the minimum for Pulses:" in fault_finding(result.plan, find_faults(result, fair, Watch()))
