"""One test for each rule of the model, on the example that can be checked on paper.

Its plan: 500 g of maize and 100 g of beans, so 20 t and 4 t. The market sells its 12 t of maize, and the port the rest.
"""

import pytest

from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import Scenario, ScenarioError, solve
from wfp_core.solver import finishing, run
from wfp_core.solver.control import Watch
from wfp_core.solver.programs import glop

pytestmark = pytest.mark.parametrize("formulation", ["arc", "path", "auto"])
BASE = 12_380


def cost(scenario, formulation, **options):
    result = solve(scenario, formulation, **options)
    assert result.status == "optimal", result.explanation
    return pytest.approx(result.total_cost, rel=1e-9)


def test_paper_example(tiny, formulation):
    plan = solve(tiny, formulation).plan
    assert plan.ration.set_index("commodity")["grams"].to_dict() == pytest.approx({"Maize": 500, "Beans": 100})
    assert plan.cost.procurement == pytest.approx(12 * 300 + 8 * 400 + 4 * 900)
    assert plan.cost.transport == pytest.approx(12 * 20 + 12 * 50 + 6 * 30 + 18 * 40)
    assert plan.cost.handling == pytest.approx(24 * 10)


def test_published_benchmark(formulation):
    """FormulationBench p20 (henryrobbins/formulation-bench, MIT) publishes 277,388.603."""
    per_tonne = {
        "S1,T1": (1050, 1290, 1100),
        "S1,T2": (1030, 1030, 1250),
        "T1,B1": (1580, 1640, 1620),
        "T1,B2": (1560, 1690, 1510),
        "T2,B1": (1570, 1650, 1590),
        "T2,B2": (1660, 1570, 1610),
    }
    costs = [
        f"{ends},{food},{rate}" for ends, rates in per_tonne.items() for food, rate in zip("abc", rates, strict=True)
    ]
    scenario = with_tables(
        Scenario(),
        settings="setting,value;days,1",
        suppliers="name;S1",
        hubs="name;T1;T2",
        camps="name,people;B1,29328;B2,30247",
        routes=";".join(["from,to", *per_tonne]),
        route_costs=";".join(["from,to,commodity,cost_per_mt", *costs]),
        commodities="name,price_per_mt;a,860;b,1240;c,1370",
        nutrients="name,min_per_day;E,2500;P,56;Fe,14",
        nutrition="commodity,E,P,Fe;a,340.18208,7.62123,0.48494;b,324.7963,15.06741,1.16645;c,403.57063,7.2166,0.76052",
    )
    assert solve(scenario, formulation).total_cost == pytest.approx(277_388.603, abs=5e-4)


@pytest.mark.parametrize(
    ("change", "extra"),
    [
        (("offers", 0, "capacity_mt", None), 30 * (330 + 37.5) - BASE),  # 750 g of maize alone
        (("offers", 0, "capacity_mt", 0), 12 * 130),
        (("suppliers", 1, "capacity_mt", 10), 2 * 130),
        (("routes", 1, "capacity_mt", 7), 5 * 130),
        (("suppliers", 1, "open", "no"), 12 * 130),
        (("routes", 1, "open", "no"), 12 * 130),
        (("suppliers", 1, "offers_only", "no"), -4 * 30),
        (("commodities", 1, "min_g", 150), 2 * 500),
        (("commodities", 0, "max_g", 450), 2 * 500),
    ],
)
def test_limits(tiny, formulation, change, extra):
    assert cost(with_cell(tiny, *change), formulation) == BASE + extra


def test_food_group_limit(tiny, formulation):
    grouped = with_tables(with_cell(tiny, "commodities", 1, "group", "Pulses"), food_groups="name,min_g;Pulses,150")
    assert cost(grouped, formulation) == BASE + 2 * 500


def test_nutrient_maximum(tiny, formulation):
    scenario = with_cell(with_cell(tiny, "commodities", 1, "min_g", 150), "nutrients", 1, "max_per_day", 65)
    assert solve(scenario, formulation).status == "infeasible"  # 450 g and 150 g hold 66 g of protein


def test_full_hub_sends_food_the_dearer_way(tiny, formulation):
    scenario = with_cell(
        with_rows(tiny, "routes", "from,to,cost_per_mt;Port,South camp,125"), "hubs", 0, "capacity_mt", 20
    )
    assert cost(scenario, formulation) == BASE + 4 * (125 - 100)


def test_blank_route_cost_is_no_free_ride(tiny, formulation):
    scenario = with_rows(tiny, "routes", "from,to,cost_per_mt;Port,South camp,")
    scenario = with_tables(scenario, route_costs="from,to,commodity,cost_per_mt;Port,South camp,Beans,70")
    assert cost(scenario, formulation) == BASE - 3 * (100 - 70)


def test_paths_table_sets_the_paths_and_rates(tiny, formulation):
    rates = "Port > Depot > North camp,,10;Port>Depot>South camp,,20;Port>Depot>South camp,Beans,5"
    result = solve(with_tables(tiny, paths=f"path,commodity,cost_per_mt;{rates}"), formulation)
    if formulation == "arc":
        assert result.total_cost == pytest.approx(BASE)
        assert "uses route costs" in str(result.warnings[-1])
    else:
        assert result.total_cost == pytest.approx(20 * 400 + 4 * 900 + 240 + 6 * 10 + 15 * 20 + 3 * 5)
        assert result.plan.cost_by("camp")["transport"].tolist() == pytest.approx([315, 60])


def test_paths_without_route_costs(tiny, formulation):
    scenario = with_tables(
        tiny,
        routes="from,to;Port,Depot;Depot,North camp;Depot,South camp",
        paths="path,cost_per_mt;Port > Depot > North camp,0;Port > Depot > South camp,0",
    )
    result = solve(scenario, formulation)
    if formulation == "arc":
        assert "needs a cost for each route" in result.explanation[0]
    else:
        assert result.total_cost == pytest.approx(20 * 400 + 4 * 900 + 240)


def test_budget_says_by_how_much(tiny, formulation):
    result = solve(tiny, formulation, budget=12_000)
    assert result.status == "infeasible"
    assert "380 USD more than the budget" in result.explanation[0]
    assert cost(tiny, formulation, budget=BASE) == BASE


def test_time_limit_is_a_result(tiny, formulation):
    result = solve(tiny, formulation, time_limit=0)
    assert (result.status, result.plan) == ("time_limit", None)
    assert "time limit" in result.explanation[0]


def test_cancelled_solve_is_a_result(tiny, formulation):
    watch = Watch()
    watch.cancel()
    assert "cancelled" in run.find_plan(tiny, run.Options(formulation), watch).explanation[0]


def test_solver_failure_is_a_result(tiny, formulation, monkeypatch):
    monkeypatch.setattr(glop, "_run", lambda *_: None)
    result = solve(tiny, formulation)
    assert (result.status, result.plan) == ("failed", None)
    assert "The solver failed" in result.explanation[0]


def test_plan_that_fails_the_audit_is_withheld(tiny, formulation, monkeypatch):
    propose = finishing.propose

    def short_measure(*arguments):
        proposal = propose(*arguments)
        proposal.flows["mt"] *= 0.99
        return proposal

    monkeypatch.setattr(finishing, "propose", short_measure)
    result = solve(tiny, formulation)
    assert (result.status, result.plan) == ("failed", None)
    assert "audit" in result.explanation[0]


def test_invalid_scenario_is_refused(tiny, formulation):
    with pytest.raises(ScenarioError, match="camps, row 2, column people"):
        solve(with_cell(tiny, "camps", 0, "people", -1), formulation)


@pytest.mark.parametrize(("people", "money"), [(1e-3, 1), (1e4, 1), (1, 1e6), (1, 1e-4), (1e4, 1e6)])
def test_scale_does_not_change_the_answer(tiny, formulation, people, money):
    scaled = {"camps": {"people": people}, "offers": {"capacity_mt": people, "price_per_mt": money}}
    scaled |= {"routes": {"cost_per_mt": money}, "commodities": {"price_per_mt": money}}
    scaled |= {"hubs": {"handling_cost_per_mt": money}}
    tables = {
        name: tiny[name].assign(**{c: tiny[name][c] * by for c, by in how.items()}) for name, how in scaled.items()
    }
    assert cost(tiny.replace(**tables), formulation) == BASE * people * money
