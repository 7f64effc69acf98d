"""The funding curve, what-ifs, the stress test and comparisons."""

import math

import pytest

from tests.support import oracle
from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import analysis, solve
from wfp_core.analysis import parallel, stress
from wfp_core.reports.comparison_findings import comparison_finding
from wfp_core.solver.control import Stopped, Watch

BASE = 12_380


def test_funding_curve(chad):
    curve = analysis.funding_curve(chad.with_settings(budget=9e6))
    assert curve[curve["is_today"]]["budget"].tolist() == [9e6]
    assert curve.iloc[-1][["budget", "coverage"]].tolist() == pytest.approx([oracle.least_cost(chad), 1])
    for budget, share in curve[["budget", "coverage"]].to_numpy()[1::3]:
        assert share == pytest.approx(oracle.best_coverage(chad.with_settings(budget=budget)).share)


def test_funding_curve_ends_where_capacity_does(tiny):
    assert analysis.funding_curve(with_cell(tiny, "hubs", 0, "capacity_mt", 18))["coverage"].max() == pytest.approx(
        18 / 24
    )


@pytest.mark.parametrize(
    ("change", "arguments", "cost"),
    [
        (analysis.close, (["Market"],), BASE + 12 * 130),
        (analysis.close, ([], [("Market", "Depot")]), BASE + 12 * 130),
        (analysis.scale_prices, (1.1,), BASE + 1040),
        (analysis.scale_prices, (1.1, ["Beans"]), BASE + 360),
        (analysis.scale_prices, (1.1, None, ["Port"]), BASE + 680),
        (analysis.scale_prices, (1.1, ["Maize"], ["Market"]), BASE + 360),
        (analysis.scale_transport, (2,), BASE + 1740),
        (analysis.scale_transport, (2, [("Depot", "North camp")]), BASE + 180),
        (analysis.scale_people, (2, ["North camp"]), BASE + 5 * 490 + 990),
        (analysis.ban, (["Beans"],), 12 * 330 + 18 * 460 + 30 * 37.5),
        (analysis.hold_ration, ({"Maize": 400, "Beans": 50},), 12 * 330 + 4 * 460 + 2 * 960 + 18 * 37.5),
    ],
)
def test_what_if(tiny, change, arguments, cost):
    assert solve(change(tiny, *arguments)).total_cost == pytest.approx(cost)


def test_a_poor_basket_is_measured_against_the_real_requirements(tiny):
    basket = {"Maize": 400, "Beans": 50}
    assert analysis.basket_nutrition(tiny, basket)["shortfall"].tolist() == pytest.approx([2100 - 1575, 60 - 42])
    plan = solve(analysis.hold_ration(tiny, basket)).plan
    assert (plan.coverage, plan.is_full) == (pytest.approx(42 / 60), False)


def test_what_if_refuses_unknown_names_and_negative_factors(tiny):
    with pytest.raises(ValueError, match="no supplier or hub 'Prot'"):
        analysis.close(tiny, ["Prot"])
    with pytest.raises(ValueError, match="0 or more"):
        analysis.scale_people(tiny, -1)


def test_stress_test_on_paper(tiny):
    losses = analysis.stress_test(solve(with_rows(tiny, "hubs", "name;Idle"))).set_index("name")
    assert losses["people_cut_off"].tolist() == [4000, 3000, 0, 0, 1000, 0, 0]
    assert losses.loc["Port", "ration_lost"] == pytest.approx(0.5)  # 12 t of maize is 300 g each, or 1,050 kcal
    assert math.isnan(losses.loc["Port", "extra_cost"])
    assert losses.loc["Market", "extra_cost"] == pytest.approx(12 * 130)


def test_stress_test_counts_the_hungry_by_energy(tiny):
    """Without the port nobody has pulses, so every share is 0. Only South camp, whose road carries half, eats less."""
    two_sources = with_tables(
        tiny,
        hubs="name",
        suppliers="name,offers_only;Port,no;Market,yes",
        offers="supplier,commodity,price_per_mt;Market,Maize,300",
        commodities="name,price_per_mt,min_g;Maize,400,;Beans,900,100",
        nutrients="name,unit,min_per_day;Energy,kcal,2100",
        nutrition="commodity,Energy;Maize,350;Beans,350",
        routes="from,to,cost_per_mt,capacity_mt;Port,North camp,1,;Port,South camp,1,;"
        "Market,North camp,1,;Market,South camp,1,9",
    )
    port = analysis.stress_test(solve(two_sources), ["suppliers"]).set_index("name").loc["Port"]
    assert port[["people_short", "person_days_lost", "coverage"]].tolist() == [3000, 3000 * 10 / 2, 0]


def test_stress_test_in_parallel(chad, monkeypatch):
    monkeypatch.setattr(parallel, "WORTH_MORE_PROCESSES", 1)
    result = solve(chad)
    losses = analysis.stress_test(result, ["suppliers", "hubs"])
    assert len(losses) == result.plan.purchases["supplier"].nunique() + (result.plan.hubs["mt"] > 0).sum()
    for loss in losses.itertuples():
        expected = oracle.best_coverage(analysis.close(chad, [loss.site]))
        assert loss.people_cut_off == chad["camps"].set_index("name")["people"][expected.camps_left_out].sum()
        assert loss.people_cut_off or loss.coverage >= expected.share - 1e-6
        assert math.isnan(loss.extra_cost) or loss.extra_cost == pytest.approx(expected.cost - result.total_cost, abs=1)


def test_stress_test_can_be_cancelled(tiny, chad):
    watch = Watch()
    watch.cancel()
    for scenario in (tiny, chad):
        with pytest.raises(Stopped):
            stress.run_stress_test(solve(scenario), ["suppliers", "routes"], watch)


def test_comparison(tiny):
    comparison = analysis.compare(solve(tiny), solve(with_rows(analysis.close(tiny, ["Market"]), "hubs", "name;New")))
    assert comparison.cautions == ()
    assert comparison.cost_change == pytest.approx({"procurement": 1200, "transport": 360, "handling": 0})
    assert comparison.flow_changes.set_index("from")["change_mt"].to_dict() == pytest.approx(
        {"Market": -12, "Port": 12}
    )
    assert comparison.input_changes.to_numpy().tolist() == [
        ["suppliers", "Market", "open", "yes", "no"],
        ["hubs", "New", "", "absent", "added"],
    ]


def test_a_new_setting_is_listed_with_its_value(tiny):
    changes = analysis.compare(solve(tiny), solve(tiny.with_settings(budget=20_000))).input_changes
    assert changes.to_numpy().tolist() == [["settings", "budget", "value", "", "20000"]]


def test_a_plan_is_described_where_there_was_none(tiny):
    short = tiny.with_settings(budget=4410)  # 12 t of the market's maize, at 367.50 delivered
    none, shared = solve(short), solve(short, goal="best-coverage")
    assert comparison_finding(analysis.compare(none, shared), "It", "today's") == (
        "It costs 4,410 USD and gives 1,050 kcal a day (50% of the need), where before there was no plan."
    )
    assert comparison_finding(analysis.compare(shared, none), "It", "today's") == "It has no plan."


def test_periods_and_currencies_are_not_mixed(tiny):
    longer, euros = (
        analysis.compare(solve(tiny), solve(tiny.with_settings(**change)))
        for change in ({"days": 20}, {"currency": "EUR"})
    )
    assert (longer.cost_change, longer.flow_changes, euros.cost_change) == (None, None, None)
    assert "10 days and 20 days" in longer.cautions[0]
    assert "USD and EUR" in euros.cautions[0]
