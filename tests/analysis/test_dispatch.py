"""Dispatch lists balance in whole packs, and leave no camp short."""

import io

import openpyxl
import pytest
from hypothesis import given

from tests.support.awkward import awkward
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import random_scenario, seeds
from tests.support.rations import with_cash
from tests.support.tables import with_cell, with_tables
from wfp_core import analysis, solve
from wfp_core.reports.dispatch_workbook import dispatch_bytes, rounding_finding


def packed(scenario, kg):
    scenario = scenario.in_format_2()
    return scenario.replace(commodities=scenario["commodities"].assign(pack_kg=kg))


def test_on_paper(tiny):
    dispatch = analysis.dispatch_lists(solve(with_cell(packed(tiny, 90), "routes", 2, "truck_mt", 4)).plan, 6)
    north = dispatch.shipments.query("to == 'North camp'")
    # 5 t and 1 t are 55.6 and 11.1 bags; South camp's 15 t and 3 t are 166.7 and 33.3.
    assert north["packs"].tolist() == [56, 12]
    assert north["trucks"].dropna().tolist() == [2]
    assert dispatch.extra_mt == pytest.approx((56 + 12 + 167 + 34) * 0.09 - 24)
    assert dispatch.receipts.iloc[0][["kg_per_person", "kg_per_household"]].tolist() == pytest.approx([5, 30])


def test_stock_that_whole_packs_would_overdraw_is_named(tiny):
    closed = analysis.close(
        with_tables(tiny, stocks="site,commodity,mt;Depot,Maize,20;Depot,Beans,4"), ["Port", "Market"]
    )
    lacking = analysis.dispatch_lists(solve(packed(closed, 90)).plan).stock_lacking
    assert lacking["mt"].tolist() == pytest.approx([46 * 0.09 - 4, 223 * 0.09 - 20])


@tries(25)
@given(seeds)
def test_every_hub_balances_in_one_period(seed):
    if plan := solve(packed(random_scenario(seed), 25), goal="fair-shares").plan:
        packs = analysis.dispatch_lists(plan).shipments
        arriving, leaving = (packs.groupby([end, "commodity"])["packs"].sum() for end in ("to", "from"))
        hubs = set(plan.scenario["hubs"]["name"])
        assert {k: n for k, n in arriving.items() if k[0] in hubs} == {k: n for k, n in leaving.items() if k[0] in hubs}
        for camp, food, mt in plan.deliveries.to_numpy():
            assert -1e-6 < arriving.get((camp, food), 0) * 0.025 - mt < 0.025


@tries(25)
@given(seeds)
def test_no_site_runs_out_in_any_month(seed):
    if plan := solve(packed(with_cash(random_months(seed), seed), 25), goal="fair-shares").plan:
        dispatch, order = analysis.dispatch_lists(plan), list(plan.periods or [""])
        sent, handed = dispatch.shipments, dispatch.receipts.eval("mt = people * kg_per_person / 1000")
        changes = [
            *sent[["to", "commodity", "arrives", "mt"]].to_numpy(),
            *sent.eval("mt = -mt")[["from", "commodity", "period", "mt"]].to_numpy(),
            *handed.eval("mt = -mt")[["camp", "commodity", "period", "mt"]].to_numpy(),
            *plan.scenario["stocks"]
            .replace({"period": {"": order[0]}})[["site", "commodity", "period", "mt"]]
            .to_numpy(),
            *dispatch.stock_lacking.assign(period=order[0])[["site", "commodity", "period", "mt"]].to_numpy(),
        ]
        for site, food, period, _ in changes:
            so_far = [mt for s, f, p, mt in changes if (s, f) == (site, food) and order.index(p) <= order.index(period)]
            assert sum(so_far) > -1e-5 or site in plan.scenario["suppliers"]["name"].tolist()


def test_workbook_has_a_printable_sheet_for_each_site(chad):
    plan = solve(awkward(chad)).plan
    book = openpyxl.load_workbook(io.BytesIO(dispatch_bytes(analysis.dispatch_lists(plan), plan)))
    assert len(book.sheetnames) == len({*plan.flows["from"], *plan.flows["to"]})
    assert {sheet.print_title_rows for sheet in book} == {"$1:$3"}
    assert book["=1+1"]["A1"].data_type == "s"


def test_loose_food_is_not_said_to_be_in_packs(quarter):
    # North camp's 10 t a month take 10.30928 t with the loss, and South camp's 30 t take 30.92784 t.
    plan = solve(with_tables(quarter.in_format(3), commodities="name,price_per_mt,loss;Maize,400,0.03")).plan
    assert "whole kilograms add 0.00266 tonnes" in rounding_finding(analysis.dispatch_lists(plan), plan)
