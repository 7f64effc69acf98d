"""Grants, rents and minimum orders beyond the solve, on the quarter: 4,900 a month for North and 15,000 for South."""

import pytest
from hypothesis import given

from tests.support import oracle
from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import random_policies
from tests.support.tables import with_cell, with_tables
from wfp_core import analysis, load, save, solve, validate
from wfp_core.analysis.flexibility import buying_ahead, earmark_costs, money_that_lasts
from wfp_core.analysis.funding import terms_of
from wfp_core.reports import findings, nourishment
from wfp_core.reports.funding_findings import funding_finding
from wfp_core.reports.grant_findings import earmark_finding, rent_finding
from wfp_core.reports.pipeline_findings import spending_finding
from wfp_core.scenario.editing import edit_table
from wfp_core.scenario.ending_early import ending_after
from wfp_core.solver.control import Watch


@pytest.fixture
def no_stores(quarter):
    return with_tables(
        quarter.with_settings(format=3),
        hubs="name,handling_cost_per_mt;Depot,10",
        camps="name,people;North camp,1000;South camp,3000",
    )


@pytest.fixture
def lapsing(no_stores):
    return with_tables(no_stores, grants="name,amount,last;Early,30000,2027-01;Core,50000,")


@pytest.fixture
def tied(no_stores):
    """South needs 45,000, and only 36,000 may be spent there."""
    return with_tables(
        no_stores,
        grants="name,amount;North only,30000;Core,36000",
        earmarks="grant,kind,name;North only,camp,North camp",
    )


def test_money_that_lapses_is_named(lapsing):
    plan = solve(lapsing).plan
    assert plan.grants[["spent", "left", "lapses"]].to_numpy().ravel() == pytest.approx(
        [19_900, 10_100, 10_100, 39_800, 10_200, 0]
    )
    assert spending_finding(plan) == (
        "The plan spends 59,700 USD of 80,000 USD in grants. "
        "Money lapses unspent: 10,100 USD of Early after January 2027."
    )


def test_buying_ahead_spares_money_that_lasts(quarter):
    """Early's other 10,100 buy February's food: a tonne costs 460 + 2 in store, and 30 or 40 more to a camp."""
    plan = solve(with_tables(quarter, grants="name,amount,last;Early,30000,2027-01;Core,50000,")).plan
    ahead = solve(buying_ahead(plan)).plan
    assert ahead.grants["lapses"].sum() == 0
    assert money_that_lasts(ahead) - money_that_lasts(plan) == pytest.approx(10_100 * 500 / 502)
    assert buying_ahead(ahead) is None


def test_an_earmark_costs_food_in_a_shortage(tied):
    """South's 3,000 people get 36 parts in 45, and would get all."""
    table = earmark_costs(solve(tied, goal="fair-shares"), Watch())
    assert table[["grant", "more_people_fed"]].to_numpy().tolist() == [["North only", 600]]
    assert "enough food for 600 people" in earmark_finding(table, "USD")


def test_an_earmark_costs_money_in_a_full_plan(no_stores):
    """A tonne from the farm costs 100 more, and all 120 t must come from there."""
    scenario = with_tables(
        no_stores,
        suppliers="name;Port;Farm",
        routes="from,to,cost_per_mt;Port,Depot,50;Farm,Depot,150;Depot,North camp,30;Depot,South camp,40",
        grants="name,amount;Local,90000",
        earmarks="grant,kind,name;Local,supplier,Farm",
    )
    told = earmark_finding(earmark_costs(solve(scenario), Watch()), "USD")
    assert told == "Freeing Local of its earmarks would save 12,000 USD."


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.zip", "folder"])
def test_grants_are_saved_and_read_again(tied, tmp_path, name):
    save(tied, tmp_path / name)
    assert load(tmp_path / name) == tied


def test_rolling_forward_carries_each_balance(lapsing, tied):
    assert analysis.roll_forward(solve(lapsing).plan)["grants"]["amount"].tolist() == [0, 50_000]
    rolled = analysis.roll_forward(solve(with_cell(tied, "grants", 1, "amount", 50_000)).plan)
    assert rolled["grants"]["amount"].tolist() == [30_000 - 4_900, 50_000 - 15_000]
    assert solve(rolled).total_cost == pytest.approx(2 * 19_900)


def test_money_stays_limited_when_the_last_grant_lapses(quarter):
    scenario = with_tables(quarter, grants="name,amount,last;Early,90000,2027-01")
    rolled = analysis.roll_forward(solve(scenario).plan)
    assert rolled["grants"]["amount"].tolist() == [0]
    assert solve(rolled).status == "infeasible"


@pytest.mark.parametrize("goal", ["least-cost", "best-coverage", "fair-shares"])
def test_an_earmark_is_named_with_the_least_new_money_and_its_month(tied, goal):
    diagnosis = analysis.diagnose(solve(tied, goal=goal))
    assert diagnosis.causes == (
        "The grants cannot pay for a full ration: 9,001 USD more is needed. They hold 66,000 USD, but their earmarks "
        "or dates tie it. Freeing North only of them would be enough.",
    )
    assert diagnosis.mends == ("Find a grant of 9,001 USD with no earmarks, by March 2027.",)
    assert solve(diagnosis.mended).plan.is_full


def test_a_camp_that_no_grant_may_feed_is_not_said_to_be_cut_off(tied):
    result = solve(tied.replace(grants=tied["grants"].iloc[:1]), goal="fair-shares")
    assert nourishment.shortfalls(result)[0].startswith("No food that a grant may pay for can reach South camp")
    assert analysis.diagnose(result).mends == ("Find a grant of 45,001 USD with no earmarks, by January 2027.",)


def test_the_curve_is_for_free_money_and_today_is_under_it(tied):
    curve = analysis.funding_curve(tied)
    today = curve[curve["is_today"]].iloc[0]
    assert [today["budget"], today["coverage"]] == pytest.approx([66_000, 36 / 45])
    assert curve["budget"][curve["is_full"]].min() == pytest.approx(59_700)
    assert terms_of(curve).is_tied
    assert "as earmarks or dates tie some of it" in funding_finding(curve, "USD")


def test_a_minimum_order_that_cannot_be_eaten_is_named(no_stores):
    scenario = with_tables(no_stores, suppliers="name,min_order_mt,capacity_mt;Port,500,100")
    diagnosis = analysis.diagnose(solve(scenario))
    assert diagnosis.causes == ("The minimum order for Port leaves no way to give a full ration.",)
    assert solve(diagnosis.mended).total_cost == pytest.approx(59_700)


def test_a_rent_counts_towards_the_budget_that_is_asked_for(no_stores):
    scenario = with_tables(no_stores, hubs="name,handling_cost_per_mt,fixed_cost;Depot,10,1000")
    result = solve(scenario)
    assert rent_finding(result.plan) == "The plan pays rent for Depot."
    assert "not priced" in findings.main_bottleneck(result, result.plan)
    diagnosis = analysis.diagnose(solve(scenario.with_settings(budget=60_000)))
    assert diagnosis.causes == ("The budget cannot pay for a full ration, which costs 62,700 USD.",)
    assert diagnosis.mended.settings.budget == pytest.approx(62_700, abs=1)


def test_a_renamed_camp_keeps_its_earmark_and_a_deleted_one_frees_no_grant(tied):
    renamed = edit_table(tied, "camps", tied["camps"].replace("North camp", "Hill camp")).scenario
    assert renamed["earmarks"]["name"].tolist() == ["Hill camp"]
    deleted = edit_table(tied, "camps", tied["camps"].iloc[1:]).scenario
    assert [(each.table, each.column) for each in validate(deleted) if each.severity == "error"] == [
        ("earmarks", "name")
    ]


def test_ending_early_loses_the_grants_that_start_later(no_stores):
    scenario = with_tables(no_stores, grants="name,amount,first,last;Core,20000,,2027-03;Late,50000,2027-03,")
    assert ending_after(scenario, 20)["grants"]["amount"].tolist() == [20_000, 0]


@tries(8)
@given(seeds)
def test_a_mend_gives_a_plan_by_the_independent_solver(seed):
    while oracle.least_cost(scenario := random_policies(seed, always=["grants", "lumps"])) is not None:
        seed += 1
    diagnosis = analysis.diagnose(solve(scenario))
    assert diagnosis.causes
    assert diagnosis.mended is None or oracle.least_cost(diagnosis.mended) is not None
