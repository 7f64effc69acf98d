"""Rolling forward with reserves, dates, the full cost and rules. The camps eat 40 t a month, which cost 19,900."""

import pytest
from hypothesis import given

from tests.support import oracle
from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import random_policies
from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import solve, validate
from wfp_core.analysis import roll_forward
from wfp_core.reports.rolling_findings import rolling_notes
from wfp_core.scenario.problems import errors


@pytest.fixture(scope="module")
def base(quarter):
    return quarter.in_format(3)


@pytest.fixture(scope="module")
def with_a_mill(base):
    """It is local, and sells at 500 in January and 600 later. The port sells at 400."""
    scenario = with_tables(
        base,
        suppliers="name,origin,capacity_mt;Port,international,;Mill,local,30",
        price_changes="supplier,commodity,price_per_mt,period,until;Mill,Maize,500,2027-01,;"
        "Mill,Maize,600,2027-02,2027-03",
    )
    return with_rows(scenario, "routes", "from,to,cost_per_mt;Mill,Depot,50")


def rows(scenario, table, *columns):
    return scenario[table][list(columns)].to_numpy().tolist()


def test_dates_follow_stock_and_shipments_and_what_has_expired_is_written_off(base):
    # South camp is a month away. Its 30 t for February leave in January, and are the oldest that will last.
    scenario = with_tables(
        with_cell(base, "routes", 2, "lead_periods", 1),
        stocks="site,commodity,mt,use_by;South camp,Maize,34,2027-01;Depot,Maize,25,2027-02;Depot,Maize,40,2027-08;"
        "Depot,Maize,45,2028-01",
    )
    plan = solve(scenario).plan
    held = roll_forward(plan)["stocks"].groupby(["site", "period", "use_by"])["mt"].sum().round(4)
    assert held.to_dict() == {
        ("Depot", "", "2027-08"): 25,
        ("Depot", "", "2028-01"): 45,
        ("South camp", "2027-02", "2027-02"): 15,
        ("South camp", "2027-02", "2027-08"): 15,
    }
    assert rolling_notes(plan, add_month=False) == [
        "Stock that is past its date after January 2027 is written off: 4 tonnes of Maize at South camp."
    ]


def test_committed_money_is_in_full_cost(base):
    scenario = with_tables(
        base.with_settings(other_cost_per_mt=20, direct_support=0.1, budget=100_000),
        offers="supplier,commodity,price_per_mt,lead_periods;Port,Maize,400,1",
        stocks="site,commodity,mt;Depot,Maize,40",
        periods="name,days,fixed_cost;2027-01,10,1000;2027-02,10,1000;2027-03,10,1000",
    )
    rolled = roll_forward(solve(with_cell(scenario, "camps", 0, "distribution_cost_per_mt", 7)).plan)
    assert rolled.settings.budget == pytest.approx(100_000 - 1.1 * (1500 + 70 + 1000 + 40 * (460 + 20)))


def test_a_rule_in_tonnes_carries_what_is_left_to_do(with_a_mill):
    plan = solve(with_tables(with_a_mill, rules="name,measure,supplier,min,max;Contract,bought,Mill,50,70")).plan
    assert rows(roll_forward(plan), "rules", "min", "max") == [[20, 40]]
    assert rows(roll_forward(plan, add_month=True), "rules", "period", "until") == [["2027-02", "2027-03"]]
    assert rolling_notes(plan, add_month=True) == [
        "For its remaining months, “Contract” becomes at least 20 tonnes and at most 40 tonnes.",
        "A total in tonnes keeps its own months, so the added month is not under “Contract”.",
    ]


def test_a_share_becomes_what_the_later_months_must_reach_and_starts_afresh_in_an_added_month(with_a_mill):
    # Of 48 t in 120, January buys 30 in 40. That leaves 18 in 80.
    plan = solve(with_tables(with_a_mill, rules="name,measure,origin,min,unit;Local,bought,local,0.4,share")).plan
    assert rows(roll_forward(plan, add_month=True), "rules", "min", "period", "until") == [
        [0.225, "2027-02", "2027-03"],
        [0.4, "2027-04", ""],
    ]
    assert "“Local” becomes at least 22.5%" in rolling_notes(plan, add_month=False)[0]


def test_an_added_month_has_the_last_ones_figures_and_monthly_rules(with_a_mill):
    scenario = with_tables(
        with_a_mill,
        periods="name,days,fixed_cost,reserve_days,funding;2027-01,10,5,,900000;2027-02,10,7,3,1",
        price_changes="commodity",
        rules="name,measure,supplier,min,each_period,period,until;Monthly,bought,Mill,5,yes,2027-01,2027-02",
        ration_shares="ration,target,period;General,0.7,2027-02",
    )
    rolled = roll_forward(solve(scenario).plan, add_month=True)
    assert rows(rolled, "periods", "name", "fixed_cost", "reserve_days") == [["2027-02", 7, 3], ["2027-03", 7, 3]]
    assert rows(rolled, "rules", "min", "period", "until") == [[5, "2027-02", "2027-03"]]
    assert rows(rolled, "ration_shares", "target", "period", "until") == [[0.7, "2027-02", "2027-03"]]


def test_a_ration_that_has_ended_leaves_no_priority_behind(base):
    scenario = with_tables(
        base,
        caseloads="camp,ration,people,period;North camp,Children,100,2027-01",
        ration_shares="ration,priority;Children,1;General,2",
    )
    assert rows(roll_forward(solve(scenario).plan), "ration_shares", "ration") == [["General"]]


@tries(200)
@given(seeds)
def test_the_rest_of_any_plan_still_works(seed):
    plan = solve(random_policies(seed, tightness=0.02)).plan
    if plan and len(plan.periods) > 1:
        rolled = roll_forward(plan)
        assert not errors(validate(rolled))
        assert oracle.least_cost(rolled) <= plan.spending["cost"].iloc[1:].sum() * (1 + 1e-6) + 1e-4
