"""Use-by dates and losses in the pipeline, the dispatch lists and the summary. The camps eat 10 and 30 t a month."""

import numpy as np
import pytest
from hypothesis import given

from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import random_policies
from tests.support.reading import Pages, workbook_text
from tests.support.tables import with_cell, with_tables
from wfp_core import analysis, solve
from wfp_core.analysis.extra_room import extra_room
from wfp_core.reports.dispatch_workbook import dispatch_bytes, site_notes
from wfp_core.reports.month_tables import pipeline_table
from wfp_core.reports.stock_findings import unused_finding
from wfp_core.reports.story import Story

EXPIRES = "20 tonnes of stock will expire uneaten: Maize at Depot (use by February 2027)."


def stocked(scenario, rows):
    return with_tables(scenario.in_format(3), stocks=f"site,commodity,mt,use_by;{rows}")


def lines(plan, site=None):
    return {line: row for _, line, *row in pipeline_table(analysis.pipeline(plan, site)).flat.round(5).to_numpy()}


@pytest.fixture(scope="module")
def too_much(quarter):
    return solve(stocked(quarter, "Depot,Maize,100,2027-02"))


def test_expired_stock_leaves_the_store(too_much):
    plan = too_much.plan
    shown = lines(plan)
    assert [shown[line] for line in ("Expired", "Closing stock", "of which unused stock")] == [
        [0, 20, 0],
        [60, 0, 0],
        [20, 0, 0],
    ]
    assert "Losses" not in shown
    assert (plan.tonnage.expired, plan.tonnage.unused, plan.tonnage.in_store) == pytest.approx((20, 0, 0))


def test_what_expires_is_named_and_not_called_unused_in_store(too_much):
    assert unused_finding(too_much.plan) == EXPIRES
    assert EXPIRES in Story(too_much).summary
    assert site_notes(too_much.plan) == {
        "Depot": "Stock expires uneaten at Depot, and is on no list: 20 tonnes of Maize (use by February 2027)."
    }
    pages = Pages(too_much.scenario)
    assert EXPIRES in pages.open("pipeline")
    assert "uses all the stock" not in pages.choose("Show", "Stock")


def test_room_is_priced_for_stock_that_would_expire(quarter):
    # South camp could eat 30 t in February, at 500 each, if it had a store. The last 10 t expire even then.
    result = solve(stocked(quarter, "South camp,Maize,70,2027-02"))
    assert extra_room(result).saving == pytest.approx(30 * 500)


def test_losses_are_a_line_only_where_there_are_any(quarter):
    plan = solve(with_cell(quarter.with_settings(reserve_days=5), "commodities", 0, "loss", 0.2)).plan
    shown = lines(plan)
    assert [shown[line] for line in ("Arrivals", "Handed out", "Losses", "Closing stock")] == [
        [75, 50, 50],
        [40] * 3,
        [10] * 3,
        [25] * 3,
    ]
    assert {"Losses", "Expired"}.isdisjoint([*lines(plan, "Depot"), *lines(solve(quarter).plan)])


def test_the_reason_for_unused_stock_leaves_out_costs_that_it_would_not_spare(quarter):
    # Keeping a tonne at North camp costs 600, and a new one 490. Distribution and staff are paid either way.
    scenario = with_tables(
        quarter.with_settings(direct_support=0.3, reserve_days=1),
        camps="name,people,storage_mt,storage_cost_per_mt,distribution_cost_per_mt;North camp,1000,50,600,200;"
        "South camp,3000,,,",
        periods="name,days,fixed_cost;2027-01,10,9000;2027-02,10,9000",
        stocks="site,commodity,mt;North camp,Maize,15",
    )
    assert solve(scenario).plan.unused_stock[["mt", "why"]].to_numpy().tolist() == [[pytest.approx(5), "dearer"]]


def test_dispatch_lists_send_the_oldest_first_even_past_the_plans_end(quarter):
    scenario = stocked(quarter, "Depot,Maize,30,2028-06;Depot,Maize,25,2027-09;Depot,Maize,30,2027-02")
    plan = solve(with_cell(scenario, "commodities", 0, "pack_kg", 50)).plan
    dispatch = analysis.dispatch_lists(plan)
    sent = dispatch.shipments.query("`from` == 'Depot'")
    assert sent.groupby(["period", "use_by"])["packs"].sum().to_dict() == {
        ("2027-01", "2027-02"): 600,
        ("2027-01", "2027-09"): 200,
        ("2027-02", "2027-09"): 300,
        ("2027-02", "2028-06"): 500,
        ("2027-03", "2028-06"): 100,
        ("2027-03", ""): 700,
    }
    for _, load in sent.groupby(["period", "to"]):
        assert load["use_by"].replace("", "9999").is_monotonic_increasing
    assert "Maize | June 2028" in workbook_text(dispatch_bytes(dispatch, plan))
    assert "use_by" not in analysis.dispatch_lists(solve(quarter).plan).shipments


def sent_from_the_depot(scenario):
    sent = analysis.dispatch_lists(solve(scenario).plan).shipments.query("`from` == 'Depot'")
    return sent[["period", "to", "use_by", "mt"]].to_numpy().tolist()


def test_an_older_lot_is_not_held_back_while_a_newer_one_fills_a_camps_reserve(quarter):
    scenario = stocked(quarter, "Depot,Maize,20,2027-02;Depot,Maize,20,2028-06")
    sent = sent_from_the_depot(
        with_tables(scenario, camps="name,people,storage_mt,reserve_days;North camp,1000,10,10;South camp,0,,")
    )
    assert [(period, date, mt) for period, _, date, mt in sent] == [
        ("2027-01", "2027-02", 20),
        ("2027-02", "2028-06", 10),
        ("2027-03", "2028-06", 10),
    ]


def test_the_oldest_stays_behind_if_it_would_expire_on_a_slow_road(quarter):
    # South camp is two months away, so only North camp can eat the lot that lasts until February.
    stocks = "South camp,Maize,60,;Depot,Maize,20,2027-02;Depot,Maize,40,2028-06"
    scenario = with_cell(
        with_cell(stocked(quarter, stocks), "routes", 2, "lead_periods", 2), "camps", 1, "storage_mt", 30
    )
    assert [row for row in sent_from_the_depot(scenario) if row[1] == "South camp"] == [
        ["2027-01", "South camp", "2028-06", 30]
    ]


@tries(50)
@given(seeds)
def test_every_pipeline_and_dispatch_list_balances(seed):
    scenario = random_policies(seed, features=("reserve", "losses", "dates", "cash"))
    if not (plan := solve(scenario, goal="best-coverage").plan):
        return
    for site in (None, *scenario.names(("hubs", "camps")).iloc[[0, -1]]):
        report = analysis.pipeline(plan, site)
        leaving = report.filter(["dispatches", "distribution", "lost"]).sum(axis=1)
        change = report["arrivals"] - leaving
        close = {"atol": 1e-5 * (1 + (report["opening_held"] + report["arrivals"]).sum())}
        assert np.allclose(report["opening_stock"] + change - report["unused"], report["closing_stock"], **close)
        assert np.allclose(report["opening_held"] + change - report.get("expired", 0), report["closing_held"], **close)
    tonnage = plan.tonnage
    assert tonnage.ordered + scenario["stocks"]["mt"].sum() == pytest.approx(
        tonnage.handed_out + tonnage.lost + tonnage.expired + tonnage.unused + tonnage.closing_reserve, rel=1e-5
    )
    assert bool(unused_finding(plan)) == bool(len(plan.unused_stock))
    sent = analysis.dispatch_lists(plan).shipments
    if "use_by" in sent:
        assert sent.query("use_by != '' and arrives > use_by").empty
