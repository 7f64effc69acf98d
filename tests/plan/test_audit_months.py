"""Each rule that format 2 adds fails the audit when it is broken."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.tables import table, with_cell, with_tables
from wfp_core.plan.audit import audit
from wfp_core.plan.proposal import Proposal

# January brings in 40 t on top of 10 t of stock, and places February's 10 t at North camp.
FLOWS = (
    "from,to,period,mt;Port,Depot,0,40;Depot,North camp,0,20;Depot,South camp,0,30;"
    "Port,Depot,1,30;Depot,South camp,1,30;Port,Depot,2,40;Depot,North camp,2,10;Depot,South camp,2,30"
)
COST = 110 * 460 + 30 * 30 + 90 * 40 + 10 * 5


def rows(text):
    return table(text).astype({"period": int, "mt": float}).assign(commodity="Maize")


@pytest.fixture
def stocked(quarter):
    return with_tables(quarter, stocks="site,commodity,mt;Depot,Maize,10")


def proposal(scenario, flows=FLOWS, kept="North camp,0,10", taken="Depot,0,10"):
    stocks = rows(f"site,period,mt;{kept}"), rows(f"site,period,mt;{taken}")
    baskets, basket_of = np.full((3, 1), 1000.0), np.repeat([0, 1, 2], 2)
    return Proposal(scenario, "least-cost", baskets, np.ones(3), basket_of, rows(flows), *stocks, COST)


def assert_fails(proposed, words):
    assert any(words in failure for failure in audit(proposed).failures), audit(proposed)


def test_the_paper_plan_passes(stocked):
    assert audit(proposal(stocked)).passed
    assert audit(proposal(with_tables(stocked, route_changes="from,to,period,open;Depot,North camp,2027-02,no"))).passed


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"route_changes": "from,to,period,open;Depot,North camp,2027-03,no"}, "open, priced"),
        ({"site_changes": "site,period,open;Port,2027-02,no"}, "open, priced"),
        ({"site_changes": "site,period,open;Depot,2027-02,no"}, "open, priced"),
        ({"route_changes": "from,to,period,capacity_mt;Port,Depot,2027-02,29.9"}, "over capacity"),
        ({"site_changes": "site,period,capacity_mt;Port,2027-02,29.9"}, "over capacity"),
        ({"site_changes": "site,period,capacity_mt;Depot,2027-02,29.9"}, "over capacity"),
        ({"price_changes": "supplier,commodity,period,capacity_mt;Port,Maize,2027-02,29.9"}, "over capacity"),
        ({"price_changes": "commodity,period,price_per_mt;Maize,2027-02,401"}, "stated cost"),
        ({"price_changes": "supplier,commodity,period,price_per_mt;Port,Maize,2027-02,401"}, "stated cost"),
        ({"route_changes": "from,to,period,cost_per_mt;Port,Depot,2027-02,51"}, "stated cost"),
        ({"caseloads": "camp,period,people;North camp,2027-02,1001"}, "exactly its ration"),
        ({"periods": "name,days;2027-01,10;2027-02,11;2027-03,10"}, "exactly its ration"),
        ({"stocks": "site,commodity,mt;Depot,Maize,9.9"}, "more stock"),
        ({"stocks": "site,commodity,mt,period;Depot,Maize,10,2027-02"}, "more stock"),
        ({"periods": "name,days,funding;2027-01,10,20249;2027-02,10,1e6;2027-03,10,"}, "before it arrives"),
        ({"ration_limits": "ration,kind,name,min;General,commodity,Maize,1001"}, "food-group limits"),
        ({"ration_limits": "ration,kind,name,min;General,nutrient,Energy,1"}, "food-group limits"),
        (
            {"ration_limits": "ration,kind,name,min;General,commodity,Maize,;General,nutrient,Energy,2101"},
            "each nutrient",
        ),
    ],
)
def test_a_changed_table_fails(stocked, tables, words):
    assert_fails(proposal(with_tables(stocked, **tables)), words)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("camps", 0, "storage_mt", 9.9), "room"),
        (("camps", 0, "storage_mt", None), "room"),
        (("camps", 0, "storage_cost_per_mt", 6), "stated cost"),
        (("suppliers", 0, "lead_periods", 1), "from order to arrival"),
        (("routes", 0, "lead_periods", 1), "from order to arrival"),
    ],
)
def test_a_changed_cell_fails(stocked, change, words):
    assert_fails(proposal(with_cell(stocked, *change)), words)


def test_funding_to_the_last_unit_is_enough(stocked):
    funded = "name,days,funding;2027-01,10,20250;2027-02,10,1e6;2027-03,10,"
    assert audit(proposal(with_tables(stocked, periods=funded))).passed


def test_stock_that_is_not_carried_over(stocked):
    assert_fails(proposal(stocked, kept="North camp,0,9"), "exactly its ration")
    assert_fails(proposal(stocked, taken="Depot,0,9"), "hub sends on or keeps")


def test_food_cannot_be_used_before_it_arrives(stocked):
    early = FLOWS.replace("Port,Depot,1,30", "Port,Depot,0,30").replace(";Port,Depot,2,40", ";Port,Depot,1,40")
    late = with_tables(
        stocked, routes="from,to,cost_per_mt,lead_periods;Port,Depot,50,1;Depot,North camp,30,;Depot,South camp,40,"
    )
    assert_fails(proposal(late, early), "hub sends on or keeps")


def test_one_ration_is_the_same_for_all(stocked):
    uneven = replace(
        proposal(stocked), baskets=np.array([[1000.0], [1000.0], [1001.0]]), basket_of=np.array([0, 2, 1, 1, 1, 1])
    )
    assert_fails(uneven, "Everyone on one ration")


def test_a_steady_ration_does_not_change(stocked):
    changing = replace(
        proposal(stocked.with_settings(steady_ration=True)), baskets=np.array([[1000.0], [1000.0], [1001.0]])
    )
    assert_fails(changing, "same in every period")


def test_least_cost_leaves_nobody_out(stocked):
    without = proposal(stocked, FLOWS.replace("Port,Depot,1,30;Depot,South camp,1,30;", ""))
    assert_fails(replace(without, basket_of=np.array([0, 0, 1, -1, 2, 2])), "exactly its ration")
