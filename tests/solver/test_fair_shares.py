"""A missing food never withholds another: on paper, and on random shortages with months."""

import pytest
from hypothesis import given

from tests.support import oracle
from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.shortages import random_shortage
from tests.support.tables import with_cell, with_tables
from wfp_core import analysis
from wfp_core.solver.control import Effort
from wfp_core.solver.formulations.integer import IntegerChoices
from wfp_core.solver.formulations.integer.one_at_a_time import OneAtATime
from wfp_core.solver.goals import whole_shares
from wfp_core.solver.run import Options, find_plan

FORMULATIONS = ("arc", "path", "auto")
any_formulation = pytest.mark.parametrize("formulation", FORMULATIONS)


def fair(scenario, formulation="auto"):
    result = find_plan(scenario, Options(formulation, "fair-shares"))
    assert result.plan, result.explanation
    return result


def by_camp(plan, column):
    return plan.camp_shares.groupby("camp")[column].agg(lambda cells: cells.round(6).tolist()).to_dict()


@pytest.fixture
def two_foods(quarter):
    """A full ration is 900 g of maize and 100 g of beans, at 210 kcal each. North camp eats 1 t of beans a month."""
    return with_tables(
        quarter,
        commodities="name,price_per_mt,min_g;Maize,400,;Beans,900,100",
        nutrition="commodity,Energy;Maize,210;Beans,210",
    ).with_settings(steady_ration=True)


@pytest.fixture
def late_beans(two_foods):
    """Beans are on sale from February. Only South camp has some for January."""
    return with_tables(
        with_cell(two_foods, "commodities", 1, "price_per_mt", None),
        price_changes="commodity,price_per_mt,period,until;Beans,900,2027-02,2027-03",
        stocks="site,commodity,mt;South camp,Beans,3",
    )


@any_formulation
def test_a_late_food_takes_nothing_else_from_anyone(late_beans, formulation):
    assert find_plan(late_beans, Options(formulation, "best-coverage")).plan.coverage == 0
    result = fair(late_beans, formulation)
    assert by_camp(result.plan, "energy") == {"North camp": [1, 1, 1], "South camp": [1, 1, 1]}
    assert by_camp(result.plan, "share") == {"North camp": [0, 1, 1], "South camp": [1, 1, 1]}
    assert len(result.plan.baskets["basket"].unique()) == 2
    [short] = analysis.shortages(result).to_dict("records")
    assert (short["camps"], short["when"]) == (("North camp",), "January 2027")


@any_formulation
def test_a_scarce_food_is_shared_evenly_while_energy_is_made_up(two_foods, formulation):
    # 6 t of beans are half of the 12 t that three months need.
    scarce = with_tables(
        with_cell(two_foods, "commodities", 1, "price_per_mt", None), stocks="site,commodity,mt;Depot,Beans,6"
    )
    plan = fair(scarce, formulation).plan
    assert plan.camp_shares["energy"].tolist() == pytest.approx([1] * 6)
    assert plan.camp_shares["share"].tolist() == pytest.approx([0.5] * 6)


def test_one_camp_without_a_food_leaves_the_others_an_even_share_of_it(late_beans):
    scarce = with_tables(late_beans, price_changes="commodity", stocks="site,commodity,mt;South camp,Beans,4.5")
    plan = fair(with_cell(scarce, "camps", 1, "storage_mt", 50)).plan
    assert by_camp(plan, "share") == {"North camp": [0, 0, 0], "South camp": [0.5, 0.5, 0.5]}
    assert plan.camp_shares["energy"].tolist() == pytest.approx([1] * 6)


def test_those_who_lack_a_food_are_levelled_with_the_others_by_energy(late_beans):
    # In January 17 t of maize and South camp's 3 t of beans are half of the 40 t needed.
    plan = fair(with_tables(late_beans, site_changes="site,capacity_mt,period;Depot,17,2027-01")).plan
    assert plan.during("2027-01").camp_shares["energy"].tolist() == pytest.approx([0.5, 0.5])


def test_a_lack_of_room_keeps_the_whole_basket(two_foods):
    denser = with_tables(two_foods, nutrition="commodity,Energy;Maize,225;Beans,75")
    plan = fair(with_cell(denser, "routes", 1, "capacity_mt", 5)).plan
    assert by_camp(plan, "share") == by_camp(plan, "energy") == {"North camp": [0.5] * 3, "South camp": [1] * 3}


def test_a_fixed_basket_gives_way_too(late_beans):
    plan = fair(analysis.hold_ration(late_beans, {"Maize": 900, "Beans": 100})).plan
    assert by_camp(plan, "energy") == {"North camp": [0.9, 1, 1], "South camp": [1, 1, 1]}


def test_with_no_energy_in_the_tables_the_other_foods_are_still_given(late_beans):
    unknown = with_tables(late_beans, nutrients="name,min_per_day;Iron,1", nutrition="commodity,Iron;Maize,1;Beans,1")
    plan = fair(analysis.hold_ration(unknown, {"Maize": 900, "Beans": 100})).plan
    assert plan.during("2027-01").tonnes == pytest.approx(9 + 30)


def test_a_steady_ration_gives_way_to_late_funding(quarter):
    funded = with_tables(quarter, periods="name,days,funding;2027-01,10,9950;2027-02,10,39800;2027-03,10,0")
    plan = fair(funded.with_settings(steady_ration=True)).plan
    assert by_camp(plan, "share") == {"North camp": [0.5, 1, 1], "South camp": [0.5, 1, 1]}


def test_a_short_budget_alone_keeps_one_steady_basket(two_foods):
    assert fair(two_foods.with_settings(budget=30_000)).plan.baskets["basket"].nunique() == 1


def test_stock_that_only_one_camp_has_spares_money_for_all(quarter):
    """North camp lives on its own rice. So 22,500 buys half of South camp's 90 t at 500, and not 38% of everyone's."""
    scenario = with_tables(
        with_cell(quarter, "camps", 0, "storage_cost_per_mt", 0),
        commodities="name,price_per_mt;Maize,400;Rice,",
        nutrition="commodity,Energy;Maize,210;Rice,210",
        stocks="site,commodity,mt;North camp,Rice,15",
    )
    assert fair(scenario.with_settings(budget=22_500)).plan.camp_shares["energy"].tolist() == pytest.approx([0.5] * 6)


def energy_left_unused(plan):
    """By HiGHS: the most energy that any one caseload could gain, as a share of its need, if nobody loses a gram."""
    camps = plan.scenario["camps"]
    scenario = plan.scenario.replace(camps=camps.assign(ration=camps["name"])).with_settings(steady_ration=False)
    model = oracle.Model(scenario, enforced=())
    program = model.program
    if scenario.settings.budget is not None:
        program.at_most(model.cost, scenario.settings.budget)
    baskets = plan.baskets.set_index("basket")["grams"].to_dict()
    energy = model.book.amounts("nutrient", "Energy")
    hungry = {}
    for row in plan.camp_shares.itertuples():
        t = model.book.names.index(row.period)
        for food, grams in baskets.get(row.basket, {}).items():
            program.bounds["grams", row.camp, food, t] = (grams * (1 - 1e-9), None)
        if row.energy < 1:
            met = ("met", row.camp, t)
            program.bounds[met] = (0, 1)
            program.at_least(model.terms(row.camp, t, energy) | {met: -2100}, 0)
            hungry[met] = row.energy
    return max((-program.minimise({met: -1}) - now for met, now in hungry.items()), default=0)


@tries(60)
@given(seeds)
def test_no_usable_food_lies_unused_beside_hungry_people(seed):
    scenario = random_shortage(seed, with_money=seed % 4 == 0)
    result, alike = find_plan(scenario, Options(FORMULATIONS[seed % 3], "fair-shares")), oracle.best_coverage(scenario)
    assert result.status == ("optimal" if alike.shares else "infeasible"), result.explanation
    if result.plan:
        assert energy_left_unused(result.plan) < 1e-4
        assert result.plan.coverage >= alike.share - 1e-6
        assert all(grams > 1e-6 for basket in result.plan.baskets["grams"] for grams in basket.values())


def test_best_coverage_does_leave_food_unused(late_beans):
    """So the check above can fail."""
    capped = with_tables(late_beans, site_changes="site,capacity_mt,period;Depot,17,2027-01")
    assert energy_left_unused(find_plan(capped, Options(goal="best-coverage")).plan) > 0.4


@tries(25)
@given(seeds)
def test_a_steady_ration_lowers_nobodys_energy(seed):
    steady, free = (
        find_plan(random_shortage(seed).with_settings(steady_ration=each), Options(goal="fair-shares"))
        for each in (True, False)
    )
    assert steady.status == free.status
    if free.plan:
        lowest = [result.plan.camp_shares["energy"].clip(upper=1).min() for result in (steady, free)]
        assert lowest[0] == pytest.approx(lowest[1], abs=1e-4)


@tries(10)
@given(seeds)
def test_whole_rations_come_near_those_by_the_gram(seed):
    """A step of 5 g in each of five foods is under 5% of the energy."""
    scenario = random_shortage(seed)
    whole, by_the_gram = (
        find_plan(each, Options(goal="fair-shares")) for each in (scenario.with_settings(step_g=5), scenario)
    )
    assert bool(whole.plan) == bool(by_the_gram.plan), whole.explanation
    if whole.plan:
        energy = [
            result.plan.camp_shares.query("~is_left_out")["energy"].clip(upper=1) for result in (whole, by_the_gram)
        ]
        assert energy[0].min() >= energy[1].min() - 0.05
        assert (
            whole.plan.coverage
            >= find_plan(scenario.with_settings(step_g=5), Options(goal="best-coverage")).plan.coverage - 1e-5
        )


def test_many_whole_rations_end_on_the_cheaper_of_two_foods(two_foods, monkeypatch):
    """Here the shares are reached on beans at 900, where maize at 400 gives as much."""
    monkeypatch.setattr(whole_shares, "FEW_RATIONS", 0)
    monkeypatch.setattr(OneAtATime, "handing_out_the_rest", lambda _, grams: grams[:, ::-1].copy())
    thin = with_cell(with_cell(two_foods, "commodities", 1, "min_g", None), "routes", 1, "capacity_mt", 5)
    by_the_gram, whole = fair(thin), fair(thin.with_settings(step_g=5))
    assert set(whole.plan.ration["commodity"]) == {"Maize"}
    assert whole.total_cost == pytest.approx(by_the_gram.total_cost)


@pytest.mark.parametrize("goal", ["best-coverage", "fair-shares"])
def test_a_search_for_whole_rations_with_no_patience_still_has_a_plan(goal, monkeypatch):
    monkeypatch.setattr(IntegerChoices, "_allowance", lambda *_: (0.0, 0.0))
    result = find_plan(random_shortage(1).with_settings(step_g=5, max_foods=4), Options(goal=goal))
    assert result.status == "feasible", result.explanation
    assert result.plan.tonnes > 0


def test_every_solve_ends_within_its_effort(monkeypatch):
    def within(effort):
        monkeypatch.setattr("wfp_core.solver.run.usual_effort", lambda _: effort)
        return find_plan(random_shortage(1), Options(goal="fair-shares"))

    unbounded = Effort()
    assert within(unbounded).status == "optimal"
    result = within(Effort(stop_after=unbounded.spent / 2))
    assert (result.status, result.plan.tonnes > 0) == ("feasible", True)
