"""The diagnosis, marginal values and studies, with periods and several rations."""

import itertools
import time

import pytest
from hypothesis import given

from tests.support import oracle
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import seeds
from tests.support.tables import with_cell, with_rows, with_tables
from wfp_core import analysis, solve, validate
from wfp_core.analysis.diagnosis.mend import CUT_SHORT, sizing
from wfp_core.charts.funding import funding
from wfp_core.reports import summary
from wfp_core.reports.funding_findings import funding_finding
from wfp_core.reports.nourishment import shortfalls
from wfp_core.scenario.caseloads import caseloads_of
from wfp_core.scenario.money import without_money_limits
from wfp_core.scenario.portions import without_portions
from wfp_core.scenario.problems import errors
from wfp_core.solver.run import Options, find_plan

BASE = 3 * 19_900
RAINS = "from,to,period,until,open;Depot,North camp,2027-02,2027-03,no"


def explained(scenario):
    diagnosis = analysis.diagnose(solve(scenario))
    assert oracle.least_cost(diagnosis.mended) is not None
    return " ".join(diagnosis.causes + diagnosis.mends)


def test_a_store_too_small_for_the_rains(quarter):
    assert explained(with_tables(quarter, route_changes=RAINS)) == (
        "The store at North camp is too small: it must hold 20 tonnes at the end of January 2027 to last the time "
        "after, and has room for 15 tonnes. Raise the storage at North camp from 15 to 20 tonnes."
    )


def test_no_store_at_all(quarter):
    text = explained(with_tables(quarter, route_changes=RAINS.replace("North", "South")))
    assert text.startswith(
        "No open route brings food to South camp (3,000 people) in February to March 2027. There is no store at South camp"
    )
    assert text.endswith("Raise the storage at South camp from 0 to 60 tonnes.")


def test_an_order_that_cannot_arrive_in_time(quarter):
    late = with_cell(quarter, "suppliers", 0, "lead_periods", 1)
    text = explained(late)
    assert "(4,000 people) in January 2027. An order cannot arrive at Depot in time." in text
    assert text.endswith("Have 40 tonnes more of Maize at Depot in January 2027, from a loan or an earlier order.")
    short = explained(with_tables(late, stocks="site,commodity,mt;Depot,Maize,25"))
    assert short.startswith(
        "The stock of Maize at Depot runs out in January 2027: it is short by 15 tonnes, and no order can bring more"
    )


def test_a_capacity_is_raised_only_in_its_month(quarter):
    assert explained(with_tables(quarter, route_changes="from,to,period,capacity_mt;Depot,South camp,2027-02,20")) == (
        "The route Depot → South camp is short by 10 tonnes in February 2027. "
        "Raise the capacity of the route Depot → South camp from 20 to 30 tonnes in February 2027."
    )


def funded(quarter, *amounts):
    return quarter.replace(periods=quarter["periods"].assign(funding=amounts))


def test_funding_that_comes_too_late(quarter):
    assert explained(funded(quarter, 30_000, 0, 40_000)) == (
        "The funding comes too late: it runs out in February 2027, and by February 2027 a full ration needs 9,800 USD "
        "more than has arrived. Bring funding forward: 9,800 USD by February 2027."
    )
    assert explained(funded(quarter, 50_000, 0, 0)) == (
        "The funding runs out in March 2027: by March 2027 a full ration needs 9,700 USD more than has arrived. "
        "Find more funding: 9,700 USD by March 2027."
    )


def test_a_need_for_funding_that_eases_later_is_given_with_its_peak(quarter):
    # 19,900, 39,800 and 59,700 are spent by the ends of the months, against 15,000, 15,000 and 58,000.
    assert analysis.diagnose(solve(funded(quarter, 15_000, 0, 43_000))).mends == (
        "Find more funding: 4,900 USD by January 2027, rising to 24,800 USD by February 2027. "
        "Only 1,700 USD of it is new money, and the rest can be brought forward.",
    )


def test_every_peak_in_the_need_for_funding_is_given(quarter):
    assert analysis.diagnose(solve(funded(quarter, 15_000, 30_000, 5_000))).mends == (
        "Find more funding: 4,900 USD by January 2027, and 9,700 USD in all by March 2027.",
    )


def with_biscuits(quarter, storage_mt):
    """North camp needs 20 t of maize in store for the rains, or 10 t of biscuits. The budget is for maize."""
    return with_tables(
        with_cell(quarter, "camps", 0, "storage_mt", storage_mt),
        route_changes=RAINS,
        commodities="name,price_per_mt;Maize,400;Biscuits,4000",
        nutrition="commodity,Energy;Maize,210;Biscuits,420",
    ).with_settings(budget=BASE + (20 + 10) * 5)


@pytest.mark.parametrize("goal", ["least-cost", "best-coverage", "fair-shares"])
def test_the_smallest_store_is_not_chosen_if_it_forces_a_ration_too_dear(quarter, goal):
    diagnosis = analysis.diagnose(solve(with_biscuits(quarter, 5), goal=goal))
    assert [cause.partition(" at the end")[0] for cause in diagnosis.causes] == [
        "The store at North camp is too small: it must hold 10 tonnes"
    ]
    assert diagnosis.mends == ("Raise the storage at North camp from 5 to 20 tonnes.",)


def test_more_room_beats_more_money(quarter):
    diagnosis = analysis.diagnose(solve(with_biscuits(quarter, 10)))
    assert (
        diagnosis.earliest == "The storage at North camp is not enough for any full ration that the money can pay for."
    )
    assert "more than the budget" in diagnosis.causes[1]
    assert diagnosis.mends == ("Raise the storage at North camp from 10 to 20 tonnes.",)


def test_a_new_store_beats_more_money(quarter):
    # An airlift in February costs 610 more a tonne than the road, and a store without a rent costs nothing.
    scenario = with_tables(
        with_rows(quarter, "routes", "from,to,cost_per_mt;Port,South camp,710"),
        route_changes="from,to,period,open;Depot,South camp,2027-02,no",
    )
    assert analysis.diagnose(solve(scenario, budget=BASE)).mends == (
        "Raise the storage at South camp from 0 to 30 tonnes.",
    )


def test_free_stock_does_not_stand_in_for_money(quarter):
    late = with_tables(with_cell(quarter, "suppliers", 0, "lead_periods", 1), stocks="site,commodity,mt;Depot,Maize,25")
    # January's 40 t are free at the depot, and cost 1,500 to deliver. The other two months cost 19,900 each.
    assert analysis.diagnose(solve(late, budget=30_000)).mends == (
        "Have 15 tonnes more of Maize at Depot in January 2027, from a loan or an earlier order.",
        "Raise the budget to 41,300 USD.",
    )


@pytest.mark.parametrize(("start", "camp"), [("Abéché hub", "Daguessa"), ("Goz Beïda hub", "Djabal")])
def test_a_closed_road_in_the_year_needs_a_store_and_no_money(year, start, camp):
    diagnosis = analysis.diagnose(find_plan(analysis.close(year, routes=[(start, camp)]), Options()))
    assert [f"store at {camp}" in cause for cause in diagnosis.causes] == [True]
    assert [mend.partition(" from ")[0] for mend in diagnosis.mends] == [f"Raise the storage at {camp}"]
    assert find_plan(diagnosis.mended, Options(gap=0.9)).plan.is_full


def test_a_search_that_is_cut_short_says_so_and_does_not_depend_on_the_clock(year, monkeypatch):
    scenario = analysis.close(year, routes=[("Abéché hub", "Daguessa")])
    results = [find_plan(scenario, Options()) for _ in range(2)]
    monkeypatch.setattr(sizing, "SETTLE_AFTER", 0.0)
    idle = analysis.diagnose(results[0])
    monkeypatch.setattr(time, "perf_counter", itertools.count(step=1000.0).__next__)
    assert analysis.diagnose(results[1]) == idle
    assert "it must hold at least" in idle.earliest
    assert idle.mends[-1] == CUT_SHORT


def test_a_conflict_in_one_ration_is_mended_there(tiny):
    scenario = with_tables(
        tiny,
        caseloads="camp,ration,people;North camp,Schools,500",
        ration_limits="ration,kind,name,min,max;Schools,nutrient,Energy,700,;Schools,commodity,Beans,,100",
    )
    text = explained(scenario)
    assert text.startswith("For Schools: The ration needs 700 kcal of Energy a day, but can give at most 350 kcal.")
    assert text.endswith("Raise the maximum for Beans from 100 g to 200 g a day for Schools.")


@tries(30)
@given(seeds)
def test_applying_the_mend_always_gives_a_plan(seed):
    check_mend(seed)


def check_mend(seed):
    result = solve(random_months(seed, tightness=0.4))
    if result.status == "infeasible":
        mended = analysis.diagnose(result).mended
        if mended is None:  # only when feeding nobody would be the "mend"
            assert len(oracle.cut_off(result.scenario)) == len(
                set(zip(*map(vars(caseloads_of(result.scenario)).get, ("camp", "period")), strict=True))
            )
            return
        assert not errors(validate(mended))
        assert solve(mended).total_cost == pytest.approx(oracle.least_cost(mended), rel=1e-6, abs=1e-6)


@pytest.fixture(scope="module")
def airlift(quarter):
    return with_tables(with_rows(quarter, "routes", "from,to,cost_per_mt;Port,North camp,700"), route_changes=RAINS)


def test_a_bottleneck_names_its_month(airlift):
    found = analysis.bottlenecks(solve(airlift))
    # A tonne for March costs 1,100 by air, or 490 and two months in store.
    assert found.to_numpy().tolist() == [["stores", "North camp", "2027-01", 15, pytest.approx(1100 - 500), True]]


def test_marginals_of_the_year_against_highs(year):
    year = without_portions(year)
    result = solve(year)
    assert oracle.objective_of(result.plan) == pytest.approx(oracle.least_objective(year))
    top = analysis.bottlenecks(result).iloc[0]
    roomier = with_cell(
        year, "camps", year["camps"]["name"].tolist().index(top["name"]), "storage_mt", top["capacity_mt"] + 1
    )
    assert top["saving_per_mt"] == pytest.approx(result.total_cost - solve(roomier, "arc").total_cost, rel=1e-3)


def test_limits_and_camps_count_every_month_and_ration(quarter):
    scenario = with_tables(
        quarter,
        caseloads="camp,ration,people,period;North camp,Schools,1000,2027-02",
        ration_limits="ration,kind,name,min;Schools,commodity,Maize,100",
    )
    result = solve(scenario)
    savings = analysis.limit_costs(result).set_index("ration")["saving_per_percent"].to_dict()
    assert savings == pytest.approx({"General": BASE / 100, "Schools": 490 / 100})
    assert analysis.camp_costs(result).set_index("camp")["marginal_per_person_day"]["South camp"] == pytest.approx(0.5)


def test_a_food_enters_in_its_cheapest_month(quarter):
    scenario = with_tables(
        quarter,
        commodities="name,price_per_mt;Maize,400;Rice,600",
        nutrition="commodity,Energy;Maize,210;Rice,210",
        price_changes="commodity,period,price_per_mt;Rice,2027-02,450",
    )
    found = analysis.entry_prices(solve(scenario))
    assert found[["price_per_mt", "entry_price_per_mt"]].to_numpy().tolist() == [pytest.approx([450, 400])]


def test_late_funding_lies_under_the_curve(quarter):
    curve = analysis.funding_curve(funded(quarter, 19_900, 0, 50_000))
    assert funding_finding(curve, "USD") == (
        "Funding of 69,900 USD buys 50% of a full ration in the leanest month, as some of it comes too late; "
        "a full ration costs 59,700 USD."
    )
    assert funding(curve, "USD").layout.annotations[0].text.endswith("funding, as it arrives: 69,900 USD, 50%")


def test_a_shortfall_says_when(quarter):
    result = solve(funded(quarter, 19_900, 0, 50_000), goal="fair-shares")
    assert "from 1,050 to 2,100 kcal a day from January to March 2027" in summary.headline(result.plan)
    assert shortfalls(result)[0].endswith("in January to February 2027, because some of the money comes too late.")


@pytest.mark.parametrize(
    ("change", "arguments", "extra"),
    [
        (analysis.close, ([], [("Depot", "North camp")], ["2027-02"]), 10 * 5),
        (analysis.close, (["Port"], [], ["2027-03"]), 40 * 2),
        (analysis.scale_prices, (1.5, None, None, ["2027-01"]), 40 * 200),
        (analysis.scale_transport, (2, [("Depot", "South camp")], ["2027-01", "2027-03"]), 60 * 40),
        (analysis.scale_people, (2, ["North camp"], ["2027-02"]), 10 * 490),
    ],
)
def test_what_if_for_chosen_months(quarter, change, arguments, extra):
    assert solve(change(quarter, *arguments)).total_cost == pytest.approx(BASE + extra)


@tries(10)
@given(seeds)
def test_a_change_in_every_month_is_a_change_to_all(seed):
    scenario = without_money_limits(random_months(seed, 0.05)).replace(route_costs=random_months(0)["route_costs"][:0])
    scenario = scenario.replace(routes=scenario["routes"].fillna({"cost_per_mt": 9}))
    every, supplier = scenario["periods"]["name"].tolist() or None, scenario["suppliers"]["name"][:1].tolist()
    for change in (
        lambda **when: analysis.close(scenario, supplier, **when),
        lambda **when: analysis.scale_prices(scenario, 1.5, **when),
        lambda **when: analysis.scale_prices(scenario, 0.5, None, supplier, **when),
        lambda **when: analysis.scale_transport(scenario, 2, **when),
        lambda **when: analysis.scale_people(scenario, 0.5, **when),
    ):
        dated = change(periods=every)
        assert not errors(validate(dated))
        assert oracle.least_cost(dated) == pytest.approx(oracle.least_cost(change()))


def test_a_ban_reaches_rations_with_their_own_limits(tiny):
    limits = "ration,kind,name,min;General,nutrient,Energy,2100;General,commodity,Maize,10;General,commodity,Beans,"
    plan = solve(analysis.ban(with_tables(tiny, ration_limits=limits), ["Maize"])).plan
    assert plan.foods["commodity"].tolist() == ["Beans"]


def test_the_stress_test_says_when(airlift):
    losses = analysis.stress_test(solve(airlift), ["routes"]).set_index("name")
    assert losses.loc["Depot → South camp", ["people_cut_off", "short_in"]].tolist() == [3000, "January to March 2027"]
    assert losses.loc["Port → North camp", ["coverage", "short_in"]].tolist() == [
        pytest.approx(0.75),
        "February to March 2027",
    ]


def test_comparisons_count_storage_and_do_not_mix_months(quarter):
    wet = analysis.close(quarter, routes=[("Depot", "North camp")], periods=["2027-02"])
    comparison = analysis.compare(solve(quarter), solve(wet))
    assert comparison.cost_change == pytest.approx(
        {"procurement": 0, "transport": 0, "handling": 0, "storage": 50}, abs=1e-6
    )
    assert comparison.input_changes[["table", "after"]].to_numpy().tolist() == [["route_changes", "added"]]
    later = analysis.compare(solve(quarter), solve(analysis.roll_forward(solve(quarter).plan)))
    assert "January to March 2027, and February to March 2027" in later.cautions[0]


def test_a_free_store_is_not_filled_for_nothing(quarter):
    free = with_tables(quarter, hubs="name,storage_mt;Depot,1000", camps="name,people,storage_mt;North camp,1000,1000")
    plan = solve(with_tables(free, routes="from,to,cost_per_mt;Port,Depot,50;Depot,North camp,30")).plan
    assert plan.purchases["mt"].tolist() == pytest.approx([10, 10, 10])
