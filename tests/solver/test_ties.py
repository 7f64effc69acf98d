"""The same tables give the same plan, and nearly the same tables nearly the same."""

import pytest
from hypothesis import given

from benchmarks.scenarios import generate
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import seeds
from tests.support.shortages import random_shortage
from tests.support.tables import with_tables
from wfp_core import analysis
from wfp_core.scenario.portions import without_portions
from wfp_core.scenario.tables import GOALS, TABLES
from wfp_core.solver.run import Options, find_plan


def shuffled(scenario, seed):
    tables = (table for table in TABLES if table != "periods" and scenario.has(table))
    return scenario.replace(**{table: scenario[table].sample(frac=1, random_state=seed) for table in tables})


def moved(first, second):
    """The tonnes by which two plans' shipments differ."""
    keys = first.flows.columns.drop("mt").tolist()
    before, after = (plan.flows.set_index(keys)["mt"] for plan in (first, second))
    return before.sub(after, fill_value=0).abs().sum()


@pytest.mark.parametrize("make", [random_months, random_shortage])
@tries(40)
@given(seed=seeds)
def test_shuffled_rows_give_the_same_plan(make, seed):
    scenario = make(seed).with_settings(max_foods=4 if seed % 7 == 0 else None)
    options = Options(goal="fair-shares" if make is random_shortage else list(GOALS)[seed % 3])
    first, second = (find_plan(each, options) for each in (scenario, shuffled(scenario, seed)))
    assert first.status == second.status
    if first.plan:
        assert moved(first.plan, second.plan) == 0


@tries(60)
@given(seeds)
def test_every_formulation_gives_the_same_flows(seed):
    scenario = random_months(seed)
    plans = [find_plan(scenario, Options(each)).plan for each in ("auto", "arc", "path")]
    for other in plans[1:] if plans[0] else ():
        assert moved(plans[0], other) <= 1e-6 * plans[0].tonnes
    assert len({plan is None for plan in plans}) == 1


@pytest.mark.parametrize("seed", [1, 2])
def test_a_warm_solve_gives_the_cold_plan(seed):
    scenario = generate("town", seed, capacitated=True, periods=4)
    earlier = find_plan(analysis.scale_people(scenario, 0.8), Options())
    warm, cold = find_plan(scenario, Options(), start=earlier.start), find_plan(scenario, Options())
    assert "earlier plan" in warm.method
    assert moved(warm.plan, cold.plan) < 1e-4


def test_a_few_more_people_move_little_more_than_their_own_food(year):
    """100 people eat about 20 t a year, which goes over two or three legs, and may push as much again elsewhere."""
    scenario = without_portions(year)
    camps = scenario["camps"]
    before = find_plan(scenario, Options()).plan
    for row in (0, len(camps) - 1):
        grown = scenario.replace(camps=camps.assign(people=camps["people"] + 100 * (camps.index == row)))
        assert moved(before, find_plan(grown, Options()).plan) < 300


@pytest.mark.parametrize("formulation", ["arc", "path", "auto"])
def test_of_equal_plans_the_one_with_least_in_store_and_fewest_legs_is_taken(quarter, formulation):
    """Storage is free, and the direct road to South camp costs what the way through the depot does."""
    scenario = with_tables(
        quarter,
        hubs="name,handling_cost_per_mt,storage_mt;Depot,10,100",
        routes="from,to,cost_per_mt;Port,Depot,50;Depot,North camp,30;Depot,South camp,40;Port,South camp,100",
    )
    plan = find_plan(scenario, Options(formulation)).plan
    assert plan.closing_stocks.empty
    assert plan.flows.query("to == 'South camp'")["from"].tolist() == ["Port"] * 3


def test_free_food_is_not_handed_out_beyond_the_need(quarter):
    plan = find_plan(
        with_tables(quarter, stocks="site,commodity,mt;South camp,Maize,500;North camp,Maize,500"), Options()
    ).plan
    assert plan.camp_shares["energy"].tolist() == pytest.approx([1] * 6)
