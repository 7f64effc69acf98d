"""Marginal values under support costs, losses, rules and reserves, against arithmetic and finite differences.

In `full`, support costs multiply everything by 1.05 × 1.07, and a fifth of the maize is lost.
"""

import json

import numpy as np
import pytest

from tests.support import oracle
from tests.support.policies import random_policies
from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import solve
from wfp_core.analysis import bottlenecks, camp_costs, entry_prices, flip_prices, limit_costs, transfers
from wfp_core.analysis.marginals import sensitivity
from wfp_core.reports import findings
from wfp_core.reports.console import as_json

MARKUP = 1.05 * 1.07


@pytest.fixture(scope="module")
def full(quarter):
    scenario = with_tables(
        quarter.with_settings(direct_support=0.05, indirect_support=0.07, other_cost_per_mt=20),
        periods="name,days,fixed_cost;2027-01,10,1000;2027-02,10,1000;2027-03,10,1000",
        camps="name,people,distribution_cost_per_mt;North camp,1000,8;South camp,3000,12",
        suppliers="name,offers_only;Port,no;Market,yes",
        offers="supplier,commodity,price_per_mt,capacity_mt;Market,Maize,300,10",
        commodities="name,price_per_mt,loss;Maize,400,0.2;Rice,900,0.1",
        nutrition="commodity,Energy;Maize,210;Rice,210",
    )
    return with_rows(scenario, "routes", "from,to,cost_per_mt;Market,Depot,50")


@pytest.fixture(scope="module")
def cases(full):
    reserve = full.with_settings(reserve_days=5)
    return {
        "no reserve": full,
        "met": reserve,
        "thin supply": with_cell(reserve, "suppliers", 0, "capacity_mt", 50),
        "small store": with_cell(reserve, "hubs", 0, "storage_mt", 15),
        "light weight": reserve.with_settings(reserve_weight=0.3),
        "tight budget": reserve.with_settings(budget=oracle.least_cost(full) + 5000),
    }


CASES = ["no reserve", "met", "thin supply", "small store", "light weight", "tight budget"]


def money_in(scenario):
    """What HiGHS's best plan costs, without the weight of its missing reserve."""
    weight = scenario.settings.reserve_weight
    usual, heavier = (oracle.least_objective(scenario.with_settings(reserve_weight=weight * by)) for by in (1, 1.0001))
    return usual - (heavier - usual) / 0.0001


def raised(scenario, table, row, column, step):
    return with_cell(scenario, table, row, column, scenario[table][column][row] + step)


def saving(scenario, table, row, column, step):
    return (money_in(scenario) - money_in(raised(scenario, table, row, column, step))) / abs(step)


def test_a_saving_is_in_full_cost(full):
    assert bottlenecks(solve(full))["saving_per_mt"].tolist() == pytest.approx([100 * MARKUP] * 3)


@pytest.mark.parametrize("case", CASES)
def test_capacities(cases, case):
    scenario = cases[case]
    found = bottlenecks(solve(scenario)).groupby("table")["saving_per_mt"].sum()
    for kind, table, column in (("offers",) * 2 + ("capacity_mt",), ("suppliers",) * 2 + ("capacity_mt",)):
        expected = 0 if np.isnan(scenario[table][column][0]) else saving(scenario, table, 0, column, 0.1)
        assert found.get(kind, 0) == pytest.approx(expected, abs=0.01)
    assert found.get("stores", 0) == pytest.approx(saving(scenario, "hubs", 0, "storage_mt", 0.1), abs=0.01)


def test_room_that_fills_the_reserve_costs_money_and_says_so(cases):
    found = bottlenecks(solve(cases["small store"])).query("table == 'stores'").set_index("period")
    assert found["reserve_per_mt"].tolist() == pytest.approx([1] * 3)
    assert found["saving_per_mt"]["2027-03"] == pytest.approx(-(400 + 20 + 50 + 10 + 2) * MARKUP)
    assert "nearer its target, at a cost of" in findings.bottleneck_finding(found.reset_index(), "USD")


@pytest.mark.parametrize("case", CASES)
def test_a_ration_limit(cases, case):
    found = limit_costs(solve(cases[case]))["saving_per_unit"].tolist()
    assert found == pytest.approx([saving(cases[case], "nutrients", 0, "min_per_day", -1)], abs=0.01)


@pytest.mark.parametrize("case", ["no reserve", "met"])
def test_one_more_person(cases, case):
    found = camp_costs(solve(cases[case])).set_index("camp")["marginal_per_person_day"]
    for row, camp in enumerate(["North camp", "South camp"]):
        assert found[camp] == pytest.approx(-saving(cases[case], "camps", row, "people", 1) / 30, rel=1e-4)


@pytest.mark.parametrize("case", CASES[2:])
def test_one_more_person_has_no_figure_that_holds_the_reserve_s_weight(cases, case):
    assert camp_costs(solve(cases[case]))["marginal_per_person_day"].isna().all()


def test_a_camp_that_the_missed_reserve_does_not_touch_keeps_its_figure(full):
    scenario = with_cell(full, "camps", 0, "reserve_days", 5)  # and it has no store
    found = camp_costs(solve(scenario)).set_index("camp")["marginal_per_person_day"]
    assert np.isnan(found["North camp"])
    assert found["South camp"] == pytest.approx((480 + 40 + 12) / 0.8 * MARKUP / 1000)


def test_an_entry_price_is_the_supplier_s_own(full):
    # To the average camp, a tonne costs 20 + 50 + 10 + 37.5 + 11 on top of its price.
    found = entry_prices(solve(full)).loc[0, ["price_per_mt", "entry_price_per_mt"]]
    assert found.tolist() == pytest.approx([900, (400 + 128.5) / 0.8 * 0.9 - 128.5])


@pytest.mark.parametrize("case", CASES)
def test_a_food_enters_at_its_entry_price(cases, case):
    scenario = cases[case]
    [entry] = entry_prices(solve(scenario))["entry_price_per_mt"]
    today = oracle.least_objective(scenario)
    above, below = (with_cell(scenario, "commodities", 1, "price_per_mt", entry + step) for step in (0.2, -0.2))
    assert oracle.least_objective(above) == pytest.approx(today, abs=1e-3)
    assert oracle.least_objective(below) < today - 0.01


def with_market(scenario, price=2000):
    market = f"camp,commodity,price_per_mt,period;South camp,Maize,{price},2027-03"
    return with_tables(scenario.with_settings(cash_fee=0.03), retail_prices=market)


def test_a_flip_price_and_a_transfer_are_the_market_s_own(full):
    found = flip_prices(solve(with_market(full)))[["price_per_mt", "flip_price_per_mt"]]
    assert found.to_numpy().tolist() == [pytest.approx([2000, (480 + 40 + 12) / 0.8 / 1.03])]
    paid = transfers(solve(with_market(full, 100)).plan).query("cash_mt > 0")
    assert paid[["transfer_per_person", "cash"]].to_numpy().tolist() == [pytest.approx([1, 3090])]


@pytest.mark.parametrize("case", ["no reserve", "met"])
def test_cash_takes_over_at_the_flip_price(cases, case):
    [flip] = flip_prices(solve(with_market(cases[case])))["flip_price_per_mt"]
    today, above, below = (
        oracle.least_objective(with_market(cases[case], at)) for at in (2000, flip + 0.2, flip - 0.2)
    )
    assert (above, below < today - 0.01) == (pytest.approx(today, abs=1e-3), True)


def test_a_flip_price_counts_what_a_rule_adds(full):
    markets = "camp,commodity,price_per_mt,period;North camp,Maize,500,2027-03;South camp,Maize,600,2027-03"
    scenario = with_tables(full, retail_prices=markets, rules="name,measure,max;Little cash,cash,4")
    found = flip_prices(solve(scenario)).set_index("camp")["flip_price_per_mt"]
    # South camp gets the cash once it saves more there than in North camp, to which a tonne costs 14 less.
    assert found["South camp"] == pytest.approx(500 + 14 / 0.8)


def test_no_flip_price_holds_the_reserve_s_weight(cases):
    assert flip_prices(solve(with_market(cases["small store"])))["flip_price_per_mt"].isna().all()


def test_a_large_plan_that_misses_its_reserve_says_that_there_is_no_figure(cases, monkeypatch):
    monkeypatch.setattr(sensitivity, "CONFIRMED_UP_TO_ARC_VARIABLES", 0)
    result = solve(cases["thin supply"])
    assert {row["saving_per_mt"] for row in json.loads(as_json(result))["bottlenecks"]} == {None}
    assert findings.bottleneck_finding(bottlenecks(result), "USD").endswith(findings.NO_MONEY_FIGURE)
    assert findings.limit_finding(limit_costs(result), "USD") == findings.NO_MONEY_FIGURE
    assert "not known" in findings.entry_finding(entry_prices(result), "USD")


def test_ration_limits_in_random_scenarios():
    compared = 0
    for seed in range(50):
        scenario = random_policies(seed, 0.0, ("reserve", "losses", "full_cost", "cash"))
        if not sensitivity.has_marginals(result := solve(scenario)) or scenario.has("ration_limits"):
            continue
        rows = scenario["nutrients"]["name"].tolist()
        found = limit_costs(result).query("table == 'nutrients' and limit == 'minimum'")
        for name, amount, per_unit in found[["name", "amount", "saving_per_unit"]].to_numpy():
            expected = saving(scenario, "nutrients", rows.index(name), "min_per_day", -1e-4 * amount)
            assert per_unit * amount == pytest.approx(expected * amount, abs=1e-3 * result.total_cost), seed
            compared += 1
        if compared > 8:
            break
    assert compared > 8
