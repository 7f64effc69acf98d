"""What holds of every diagnosis in format 3, on random shortages. HiGHS is the judge."""

import random
import re

import pytest
from hypothesis import given

from tests.analysis.test_mends import (
    FUNDING_CLAIM,
    check_order,
    has_plan,
    with_all_the_supply,
    with_tight_money,
    without_limits,
)
from tests.support import oracle
from tests.support.effort import tries
from tests.support.networks import seeds
from tests.support.policies import FEATURES, random_policies
from wfp_core import validate
from wfp_core.analysis import diagnose
from wfp_core.analysis.diagnosis.change import applied
from wfp_core.analysis.diagnosis.mend import CUT_SHORT
from wfp_core.scenario.money import without_money_limits
from wfp_core.scenario.problems import errors
from wfp_core.scenario.tables import GOALS
from wfp_core.solver.run import Options, find_plan


def only(scenario, names):
    rules = scenario["rules"]
    return scenario.replace(rules=rules[rules["name"].isin(names)])


def shortage(seed, features=FEATURES, *, of_rules=False):
    """The first scenario from this seed on that has no plan, though some food could get through."""
    while True:
        draw = random.Random(seed)
        scenario = random_policies(seed, 0.1 if of_rules else 0.3, features)
        seed += 1_000_003
        if errors(validate(scenario)) or (of_rules and not scenario.has("rules")):
            continue
        if scenario.has_periods and draw.random() < 0.5:
            funded = with_tight_money(only(scenario, []), draw)
            scenario = funded.replace(rules=scenario["rules"])
        if has_plan(scenario) or (of_rules and not has_plan(only(scenario, []))):
            continue
        result = find_plan(scenario, Options())
        assert result.status == "infeasible"
        if not any(cause.startswith(("Add routes", "No food has")) for cause in diagnose(result).causes):
            return result


def without_capacities(scenario):
    """No store is added, since that would be a new way for food."""
    stores = {name: scenario[name].assign(storage_mt=scenario[name]["storage_mt"] + 1e9) for name in ("hubs", "camps")}
    return with_all_the_supply(without_limits(scenario.replace(**stores), "hubs", "routes", "route_changes"))


def check_mend(result):
    scenario, diagnosis = result.scenario, diagnose(result)
    changes = diagnosis._changes
    assert diagnosis.causes != result.explanation
    assert CUT_SHORT not in diagnosis.mends
    assert not errors(validate(diagnosis.mended))
    assert has_plan(diagnosis.mended)
    assert find_plan(diagnosis.mended, Options()).plan.meets_targets
    for change in changes:
        assert not has_plan(applied(scenario, [other for other in changes if other is not change])), change.text
    assert not any("reserve" in line for line in diagnosis.causes + diagnosis.mends)
    if any(change.is_money for change in changes):
        assert any(re.search("funding|budget", cause) for cause in diagnosis.causes)
    if any(change.eases_rule for change in changes):
        assert any(cause.startswith("The rule") for cause in diagnosis.causes)


def check_causes(result):
    scenario = result.scenario
    for cause in (cause for cause in diagnose(result).causes if "once the rest is mended" not in cause):
        if cause.startswith("The rule"):
            check_conflict(scenario, cause)
        elif cause.startswith("Stock expires"):
            assert has_plan(scenario.replace(stocks=scenario["stocks"].assign(use_by="")))
        elif cause.startswith("The fixed costs"):
            assert oracle.best_coverage(scenario) is None
        elif claim := re.match(r"(?:A full|The planned) ration costs ([\d,.]+) USD, which", cause):
            cost = oracle.least_cost(without_money_limits(scenario))
            assert float(claim[1].replace(",", "")) == pytest.approx(cost, rel=1e-6, abs=0.51)
        elif claim := re.search(FUNDING_CLAIM, cause):
            last = scenario["periods"]["name"].tolist().index(claim[1])
            nearly = scenario["periods"]["funding"][: last + 1].sum() + 0.99 * float(claim[2].replace(",", "")) - 0.01
            funding = [max(nearly, 0), *[0] * last, *[1e12] * (scenario.size("periods") - last - 1)]
            assert oracle.least_cost(scenario.replace(periods=scenario["periods"].assign(funding=funding))) is None


def check_conflict(scenario, cause):
    """The rules that it names cannot be met on its terms, and any fewer can."""
    names = re.findall("“(.*?)”", cause)
    if "within the money" not in cause:
        scenario = without_money_limits(scenario)
    if "whatever the capacities" in cause:
        scenario = without_capacities(scenario)
    assert not has_plan(only(scenario, names))
    for name in names:
        assert has_plan(only(scenario, set(names) - {name}))


@tries(40)
@given(seeds)
def test_each_cause_is_true_and_each_part_of_the_mend_is_needed(seed):
    result = shortage(seed)
    check_causes(result)
    check_mend(result)


@tries(15)
@given(seeds)
def test_rules_that_are_the_only_trouble_are_eased_no_further_than_they_must_be(seed):
    result = shortage(seed, of_rules=True)
    check_causes(result)
    check_mend(result)
    mended = diagnose(result).mended
    for change in diagnose(result)._changes:
        [cell] = change.cells
        rules = mended["rules"]
        is_it = rules["name"] == cell.key[0]
        step = 0.001 if (rules["unit"][is_it] == "share").all() else 0.0101 * cell.value + 0.1
        rules.loc[is_it, cell.column] = cell.value + (step if cell.column == "min" else -step)
        assert not has_plan(mended.replace(rules=rules)), change.text


@tries(5)
@given(seeds)
def test_the_diagnosis_is_the_same_in_any_order_and_under_every_goal(seed):
    result = shortage(seed, of_rules=seed % 2 == 0)
    check_order(result, seed % 2**32)
    for goal in set(GOALS) - {"least-cost"}:
        other = diagnose(find_plan(result.scenario, Options(goal=goal)))
        assert (other.causes, other.mends) == (diagnose(result).causes, diagnose(result).mends)
