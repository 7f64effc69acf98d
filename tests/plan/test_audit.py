"""Each check of the audit fails when its rule is broken."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.tables import table, with_cell, with_rows, with_tables
from wfp_core.plan.audit import audit
from wfp_core.plan.proposal import Proposal

FLOWS = (
    "from,to,commodity,mt;Market,Depot,Maize,12;Port,Depot,Maize,8;Port,Depot,Beans,4;"
    "Depot,North camp,Maize,5;Depot,North camp,Beans,1;Depot,South camp,Maize,15;Depot,South camp,Beans,3"
)


def proposal(scenario, flows=FLOWS):
    nothing = table("site,commodity,period,mt")
    shipped = table(flows).astype({"mt": float}).assign(period=0)
    baskets, basket_of = np.array([[500.0, 100.0]]), np.zeros(2, int)
    return Proposal(scenario, "least-cost", baskets, np.ones(1), basket_of, shipped, nothing, nothing, 12_380)


def assert_fails(proposed, words):
    assert any(words in failure for failure in audit(proposed).failures), audit(proposed)


def test_the_paper_plan_passes(tiny):
    assert audit(proposal(tiny)).passed


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("routes", 0, "open", "no"), "open, priced"),
        (("hubs", 0, "open", "no"), "open, priced"),
        (("suppliers", 0, "open", "no"), "open, priced"),
        (("suppliers", 0, "offers_only", "yes"), "open, priced"),
        (("routes", 0, "cost_per_mt", None), "open, priced"),
        (("camps", 0, "people", 1001), "exactly its ration"),
        (("camps", 0, "people", 999), "exactly its ration"),
        (("suppliers", 0, "capacity_mt", 11.99), "capacity"),
        (("hubs", 0, "capacity_mt", 23.99), "capacity"),
        (("routes", 3, "capacity_mt", 17.99), "capacity"),
        (("offers", 0, "capacity_mt", 11.99), "capacity"),
        (("nutrients", 1, "min_per_day", 60.1), "nutrient"),
        (("nutrients", 1, "max_per_day", 59.9), "nutrient"),
        (("commodities", 0, "max_g", 499), "food-group limits"),
        (("commodities", 1, "min_g", 101), "food-group limits"),
        (("hubs", 0, "handling_cost_per_mt", 10.1), "stated cost"),
    ],
)
def test_a_changed_scenario_fails(tiny, change, words):
    assert_fails(proposal(with_cell(tiny, *change)), words)


def test_hub_that_keeps_food(tiny):
    assert_fails(proposal(tiny, FLOWS.replace("Port,Depot,Maize,8", "Port,Depot,Maize,9")), "hub sends on")


def test_route_that_does_not_exist(tiny):
    assert_fails(proposal(tiny, FLOWS + ";Port,North camp,Beans,0"), "open, priced")


def test_free_cycle(tiny):
    scenario = with_rows(with_cell(tiny, "hubs", 0, "handling_cost_per_mt", 0), "hubs", "name;Annex")
    scenario = with_rows(scenario, "routes", "from,to,cost_per_mt;Depot,Annex,0;Annex,Depot,0")
    assert_fails(proposal(scenario, FLOWS + ";Depot,Annex,Maize,1;Annex,Depot,Maize,1"), "circle")


def test_group_limit(tiny):
    scenario = with_tables(with_cell(tiny, "commodities", 1, "group", "Pulses"), food_groups="name,max_g;Pulses,99")
    assert_fails(proposal(scenario), "food-group limits")


def test_budget(tiny):
    assert_fails(proposal(tiny.with_settings(budget=12_379)), "budget")


def test_least_cost_may_not_lower_the_share(tiny):
    assert_fails(replace(proposal(tiny), shares=np.array([0.9])), "nutrient")


def test_flows_must_follow_the_rated_paths(tiny):
    scenario = with_tables(tiny, paths="path,cost_per_mt;Port > Depot > North camp,1")
    paths = table("path,commodity,mt;Port > Depot > North camp,Maize,5").astype({"mt": float})
    assert_fails(replace(proposal(scenario), rated_paths=paths), "listed paths")
