"""What holds of every diagnosis, on random shortages with months. HiGHS is the judge."""

import random
import re

import numpy as np
import pytest
from hypothesis import given

from tests.support import oracle
from tests.support.effort import tries
from tests.support.months import random_months
from tests.support.networks import seeds
from tests.support.rations import with_cash, with_portions
from wfp_core import validate
from wfp_core.analysis import diagnose
from wfp_core.analysis.diagnosis.change import applied
from wfp_core.analysis.diagnosis.mend import CUT_SHORT
from wfp_core.scenario.money import without_money_limits
from wfp_core.scenario.problems import errors
from wfp_core.scenario.tables import TABLES
from wfp_core.solver.run import Options, find_plan

FUNDING_CLAIM = r"by (P\d) a full ration needs (?:at least )?([\d,.]+) USD"


def has_plan(scenario):
    cost, budget = oracle.least_cost(scenario), scenario.settings.budget
    return cost is not None and (budget is None or cost <= budget * (1 + 1e-9))


def without_limits(scenario, *tables, column="capacity_mt"):
    return scenario.replace(**{table: scenario[table].assign(**{column: np.nan}) for table in tables})


def with_all_the_room(scenario):
    hubs = scenario["site_changes"]["site"].isin(scenario["hubs"]["name"])
    changes = scenario["site_changes"].assign(capacity_mt=scenario["site_changes"]["capacity_mt"].mask(hubs))
    stores = {table: scenario[table].assign(storage_mt=1e9) for table in ("hubs", "camps")}
    return without_limits(scenario.replace(site_changes=changes, **stores), "hubs", "routes", "route_changes")


def with_all_the_supply(scenario):
    return without_limits(scenario, "suppliers", "site_changes", "offers", "price_changes", "retail_prices")


def with_tight_money(scenario, draw):
    """A little more or less than a full plan would cost with no capacities, as a budget or as funding."""
    cost = oracle.least_cost(with_all_the_supply(with_all_the_room(without_money_limits(scenario))))
    if not cost:
        return scenario
    money = cost * draw.choice([0.8, 1.001, 1.02, 1.2])
    if not scenario.has_periods or draw.random() < 0.3:
        return scenario.with_settings(budget=money)
    parts = np.array([1.0, *(draw.choice([0, 0, 1]) for _ in range(scenario.size("periods") - 1))])
    return scenario.replace(periods=scenario["periods"].assign(funding=money * parts / parts.sum()))


def shortage(seed, change=lambda scenario, seed: scenario):
    """The first scenario from this seed on that has no plan, though some food could get through."""
    while True:
        draw, scenario = random.Random(seed), random_months(seed, tightness=0.4)
        scenario = change(with_cash(scenario, seed) if draw.random() < 0.2 else scenario, seed)
        scenario = with_tight_money(scenario, draw) if draw.random() < 0.7 else scenario
        if scenario.has_periods and not errors(validate(scenario)):
            result = find_plan(scenario, Options())
            if result.status == "infeasible" and not diagnose(result).causes[-1].startswith(
                ("Add routes", "No food has")
            ):
                return result
        seed += 1_000_003


def check_mend(result):
    scenario, diagnosis = result.scenario, diagnose(result)
    changes = diagnosis._changes
    assert not has_plan(scenario)
    assert diagnosis.causes != result.explanation
    assert CUT_SHORT not in diagnosis.mends
    assert not errors(validate(diagnosis.mended))
    assert has_plan(diagnosis.mended)
    assert find_plan(diagnosis.mended, Options()).total_cost == pytest.approx(
        oracle.least_cost(diagnosis.mended), 1e-6, 1e-6
    )
    for change in changes:
        assert not has_plan(applied(scenario, [other for other in changes if other is not change])), change.text


def check_money(result):
    scenario, diagnosis = result.scenario, diagnose(result)
    is_blamed = any(re.search("funding|budget", cause) for cause in diagnosis.causes)
    is_asked_for = any(change.is_money for change in diagnosis._changes)
    is_only_trouble = has_plan(without_money_limits(scenario))
    assert is_blamed == (is_only_trouble or is_asked_for)
    if is_only_trouble and (claim := re.search(FUNDING_CLAIM, " ".join(diagnosis.causes))):
        # With a little less than that up to the period, and no end of money after it, there is still no plan.
        last, lacking = scenario["periods"]["name"].tolist().index(claim[1]), float(claim[2].replace(",", ""))
        funding = np.zeros(scenario.size("periods"))
        funding[0] = scenario["periods"]["funding"][: last + 1].sum() + 0.99 * lacking - 0.01
        funding[last + 1 :] = 1e12
        assert oracle.least_cost(scenario.replace(periods=scenario["periods"].assign(funding=funding))) is None
    if is_asked_for:
        roomy = with_all_the_room(applied(scenario, [change for change in diagnosis._changes if not change.is_money]))
        assert not has_plan(roomy if is_only_trouble else with_all_the_supply(roomy))


def check_order(result, seed):
    scenario = result.scenario
    tables = {name: scenario[name].sample(frac=1, random_state=seed) for name in TABLES if name != "periods"}
    again = find_plan(scenario, Options()), find_plan(scenario.replace(**tables), Options())
    first = diagnose(result)
    for other in map(diagnose, again):
        assert (other.causes, other.mends, other.earliest) == (first.causes, first.mends, first.earliest)
        assert has_plan(other.mended)


@tries(60)
@given(seeds)
def test_each_mend_gives_a_plan_and_fails_without_any_one_of_its_parts(seed):
    check_mend(shortage(seed))


@tries(15)
@given(seeds)
def test_the_same_holds_with_whole_rations(seed):
    check_mend(shortage(seed, lambda scenario, seed: with_portions(scenario.with_settings(steady_ration=True), seed)))


@tries(50)
@given(seeds)
def test_money_is_asked_for_only_if_no_mend_exists_without(seed):
    check_money(shortage(seed))


@tries(15)
@given(seeds)
def test_the_same_tables_give_the_same_diagnosis_in_any_order(seed):
    check_order(shortage(seed), seed)
